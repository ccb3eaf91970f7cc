import { InputError, show } from '../../model/errors.js';
import type { UncertainInstance } from '../../model/formats/instance.js';
import { codeVersion } from '../../sandbox/code-version.js';
import { hashOf, hashOfInstance } from '../store/hash.js';
import type { ComparisonOptions } from './options.js';

export type Shard = NonNullable<ComparisonOptions['shard']>;

export function parseShard(text: string): Shard {
  const [index, count] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index < 1 || index > count) throw new InputError(`--shard: ${show(text)} must be I/N, with I from 1 to N`);
  return { index, count };
}

/** Instances are dealt in turn and whole, so that each shard can judge its own and gets some of every family. */
export function shareOf<T>(instances: readonly T[], { index, count }: Shard): T[] {
  return instances.filter((_, at) => at % count === index - 1);
}

/** The reverse of dealing. */
export function collected<T>(hands: readonly (readonly T[])[]): T[] {
  return hands[0].flatMap((_, turn) => hands.flatMap((hand) => hand.slice(turn, turn + 1)));
}

/** What tells the shards of one comparison from those of another, on whatever machines they ran. */
export function describeWhole(
  cases: readonly { instance: UncertainInstance }[],
  engines: readonly string[],
): NonNullable<ComparisonOptions['whole']> {
  const content = hashOf(cases.map(({ instance }) => hashOfInstance(instance)).join());
  return { instances: cases.length, content, code: engines.map((engine) => codeVersion(engine)) };
}
