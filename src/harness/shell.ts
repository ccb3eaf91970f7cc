// The commands that messages print for the user to run.
import { type ReadOptions, readArguments } from '../io/read-options.js';

/** A command line that a POSIX shell reads back as exactly these words. */
export function shellCommand(words: readonly string[]): string {
  const quoted = (word: string): string =>
    /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
  return words.map(quoted).join(' ');
}

/** The words that give a command this file, and have it read as it was. Joining paths drops a `./` before a dash. */
export function fileArguments(path: string, reading?: ReadOptions): string[] {
  return [path.replace(/^-/, './-'), ...readArguments(reading)];
}

/** Leaves out the flags without a value. */
export function flagArguments(flags: Record<string, string | number | undefined>): string[] {
  return Object.entries(flags).flatMap(([name, value]) => (value === undefined ? [] : [`--${name}`, String(value)]));
}
