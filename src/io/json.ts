import { InputError, messageOf } from '../model/errors.js';
import { decode } from './decode.js';
import { readBytes, writeAtomically } from './files.js';
import type { ReadOptions } from './read-options.js';
import { positionIn, requireSmallJson } from './size.js';

/** Node 20 gives only an offset into the text. */
function withLine(message: string, text: string): string {
  return message.replace(/\s+/g, ' ').replace(/(?: in JSON)? at position (\d+).*/, (_, offset: string) => {
    const { line, column } = positionIn(text, Number(offset));
    return ` at line ${line}, column ${column}`;
  });
}

export async function parseJson(bytes: Buffer, source: string, options?: ReadOptions): Promise<unknown> {
  const text = await decode(bytes, source, options);
  if (text.trim() === '') throw new InputError(`${source}: not valid JSON: the file is empty`);
  requireSmallJson(text, source);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${source}: not valid JSON: ${withLine(messageOf(error), text)}`);
  }
}

export async function readJson(path: string, options?: ReadOptions): Promise<unknown> {
  return parseJson(await readBytes(path), path, options);
}

/** JSON with a line for each row of a top-level list, so that a file reads and diffs like a table. */
export function formatJson(document: object): string {
  const table = (rows: unknown[], indent: string): string =>
    `[\n${rows.map((row) => `${indent}  ${JSON.stringify(row)}`).join(',\n')}\n${indent}]`;
  const field = ([key, value]: [string, unknown]): string => {
    const isTable = Array.isArray(value) && value.some((row) => typeof row === 'object');
    return `  ${JSON.stringify(key)}: ${isTable ? table(value, '  ') : JSON.stringify(value)}`;
  };
  if (Array.isArray(document)) return `${table(document, '')}\n`;
  const entries = Object.entries(document).filter(([, value]) => value !== undefined);
  return `{\n${entries.map(field).join(',\n')}\n}\n`;
}

export async function writeJson(path: string, document: object): Promise<void> {
  await writeAtomically(path, formatJson(document));
}
