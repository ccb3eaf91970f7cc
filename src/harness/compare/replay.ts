import type { Row } from './judge.js';
import type { ComparisonOptions } from './options.js';

/** A command line that a POSIX shell reads back as exactly these words. */
export function shellCommand(words: readonly string[]): string {
  const quoted = (word: string): string =>
    /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
  return words.map(quoted).join(' ');
}

/** The command that repeats the runs on one row's instance, under the same gates. One given in memory has none. */
export function replayCommand(
  { source, seed, repeat = 0 }: Pick<Row, 'source' | 'seed' | 'repeat'>,
  { engines, repeats, timeLimit, references, maxGap, maxMeanGap, baseline }: ComparisonOptions,
): string | undefined {
  if (source.length === 0) return undefined;
  const flags = {
    repeats,
    'time-limit': timeLimit,
    references,
    'max-gap': maxGap,
    'max-mean-gap': maxMeanGap,
    baseline,
  };
  return shellCommand([
    ...['haulbench', 'compare', ...source, '--seed', String(seed - repeat)],
    ...engines.flatMap((engine) => ['--engine', engine]),
    ...Object.entries(flags).flatMap(([name, value]) => (value === undefined ? [] : [`--${name}`, String(value)])),
  ]);
}
