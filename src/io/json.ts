import { InputError, messageOf } from '../model/errors.js';
import { readBytes, writeAtomically } from './files.js';

export async function readJson(path: string): Promise<unknown> {
  const text = new TextDecoder().decode(await readBytes(path));
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${path}: not valid JSON: ${messageOf(error)}`);
  }
}

/** JSON with a line for each row of a top-level list, so that a file reads and diffs like a table. */
export function formatJson(document: object): string {
  const field = ([key, value]: [string, unknown]): string => {
    const isTable = Array.isArray(value) && value.some((row) => typeof row === 'object');
    const rows = (): string => (value as unknown[]).map((row) => `    ${JSON.stringify(row)}`).join(',\n');
    return `  ${JSON.stringify(key)}: ${isTable ? `[\n${rows()}\n  ]` : JSON.stringify(value)}`;
  };
  if (Array.isArray(document)) return `[\n${document.map((row) => `  ${JSON.stringify(row)}`).join(',\n')}\n]\n`;
  const entries = Object.entries(document).filter(([, value]) => value !== undefined);
  return `{\n${entries.map(field).join(',\n')}\n}\n`;
}

export async function writeJson(path: string, document: object): Promise<void> {
  await writeAtomically(path, formatJson(document));
}
