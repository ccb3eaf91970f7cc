import { type ReadOptions, readArguments } from '../../io/read-options.js';
import type { Row } from './judge.js';
import type { ComparisonOptions } from './options.js';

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

/** The command that repeats the runs on one row's instance, under the same gates. One given in memory has none. */
export function replayCommand(
  { source, seed, repeat = 0 }: Pick<Row, 'source' | 'seed' | 'repeat'>,
  { engines, repeats, timeLimit, references, maxGap, maxMeanGap, baseline }: ComparisonOptions,
): string | undefined {
  if (source.length === 0) return undefined;
  return shellCommand([
    ...['haulbench', 'compare', ...source, '--seed', String(seed - repeat)],
    ...engines.flatMap((engine) => ['--engine', engine]),
    ...flagArguments({ repeats, 'time-limit': timeLimit, references }),
    ...flagArguments({ 'max-gap': maxGap, 'max-mean-gap': maxMeanGap, baseline }),
  ]);
}
