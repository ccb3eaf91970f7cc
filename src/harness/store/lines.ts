import { readFile } from 'node:fs/promises';
import { fileError } from '../../io/files.js';

export interface Lines {
  /** Each line that is not blank, counted from 1. Its value is undefined if it is not JSON. */
  lines: { number: number; value: unknown }[];
  /** The length of the file without a torn last line. */
  wholeBytes: number;
  /** Whether the last line is whole but for its line break. */
  unterminated: boolean;
}

function parseOrUndefined(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Reads JSON Lines from bytes, since a long comparison can outgrow the longest string. */
export async function readLines(path: string): Promise<Lines> {
  const bytes = await readFile(path).catch((error: unknown) => {
    throw fileError(path, 'read', error);
  });
  const lines: Lines['lines'] = [];
  for (let start = 0, number = 1; start < bytes.length; number++) {
    const end = bytes.indexOf('\n', start);
    const text = bytes.toString('utf8', start, end < 0 ? bytes.length : end).trim();
    const value = parseOrUndefined(text);
    if (text !== '') lines.push({ number, value });
    if (end < 0) return { lines, wholeBytes: value ? bytes.length : start, unterminated: Boolean(value) };
    start = end + 1;
  }
  return { lines, wholeBytes: bytes.length, unterminated: false };
}
