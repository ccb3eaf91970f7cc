import type { Row } from './judge.js';

/** A command line that a POSIX shell reads back as exactly these words. */
export function shellCommand(words: readonly string[]): string {
  const quoted = (word: string): string =>
    /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
  return words.map(quoted).join(' ');
}

/** The command that repeats the runs on one row's instance. */
export function replayCommand(
  { source, seed }: Pick<Row, 'source' | 'seed'>,
  { engines, timeLimit }: { engines: readonly string[]; timeLimit?: number },
): string {
  return shellCommand([
    ...['haulbench', 'compare', ...source, '--seed', String(seed)],
    ...engines.flatMap((engine) => ['--engine', engine]),
    ...(timeLimit === undefined ? [] : ['--time-limit', String(timeLimit)]),
  ]);
}
