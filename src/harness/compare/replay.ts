import type { Gates } from './gate.js';
import type { Row } from './judge.js';

/** A command line that a POSIX shell reads back as exactly these words. */
export function shellCommand(words: readonly string[]): string {
  const quoted = (word: string): string =>
    /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
  return words.map(quoted).join(' ');
}

/** The command that repeats the runs on one row's instance, under the same gates. */
export function replayCommand(
  { source, seed }: Pick<Row, 'source' | 'seed'>,
  { engines, timeLimit, maxGap, maxMeanGap, baseline }: Gates & { engines: readonly string[]; timeLimit?: number },
): string {
  const flags = { 'time-limit': timeLimit, 'max-gap': maxGap, 'max-mean-gap': maxMeanGap, baseline };
  return shellCommand([
    ...['haulbench', 'compare', ...source, '--seed', String(seed)],
    ...engines.flatMap((engine) => ['--engine', engine]),
    ...Object.entries(flags).flatMap(([name, value]) => (value === undefined ? [] : [`--${name}`, String(value)])),
  ]);
}
