// How messages give times, gaps, an engine's own words, and commands for the user to run.
import { type ReadOptions, readArguments } from '../io/read-options.js';

/** A time as messages and tables give it. */
export function formatSeconds(seconds: number): string {
  if (seconds < 0.0009995) return `${Number((seconds * 1e6).toPrecision(3))} µs`;
  if (seconds < 0.9995) return `${Number((seconds * 1e3).toPrecision(3))} ms`;
  return `${seconds.toFixed(seconds < 100 ? 1 : 0)} s`;
}

export function percent(gap: number): string {
  return `${Number(gap.toPrecision(4))}%`;
}

const MOST_LETTERS = 500;

/** An engine's message may be a whole log. The results keep all of it, and a finding only its start. */
export function brief(message: string): string {
  return message.length > MOST_LETTERS ? `${message.slice(0, MOST_LETTERS)}…` : message;
}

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
