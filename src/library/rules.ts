import { availableParallelism } from 'node:os';
import { z } from 'zod';
import { NEEDS } from '../engines/needs.js';
import { DECIMAL_MARKS } from '../io/read-options.js';
import type { UncertainInstance } from '../model/formats/instance.js';
import { validate } from '../model/formats/validate.js';
import { withCaller } from '../sandbox/caller.js';

export const text = z.string().min(1);
export const texts = z.array(text);

const usualLimits = [...NEEDS].flatMap(([name, { timeLimit }]) => (timeLimit ? [`${timeLimit} for ${name}`] : []));

/** The options that several commands take: each one's range, here and on the command line, and its help. */
export const RULES = {
  count: z.int().min(1).max(1_000_000).describe('instances of each family (default: 1)'),
  by: texts.describe('sum up each value of this family or engine option apart; may be repeated'),
  seed: z
    .int()
    .min(0)
    .max(2 ** 48)
    .describe('seed of all randomness')
    .default(1),
  repeats: z.int().min(1).max(10_000),
  timeLimit: z
    .number()
    .positive()
    .describe(`hard limit in seconds for each run (default: ${usualLimits.join(', ')}, none for the others)`),
  jobs: z
    .int()
    .min(1)
    .max(256)
    .describe(`runs at a time (this machine has ${availableParallelism()} cores)`)
    .default(1),
  shard: text.describe('I/N: run only part I of N, for merge to join'),
  gap: z.number().min(0),
};

/** `compare` and `merge` take the same gates. */
export const GATE_RULES = {
  maxGap: RULES.gap.describe('fail if any gap is above this percentage'),
  maxMeanGap: RULES.gap.describe("fail if an engine's mean gap is above this"),
  baseline: text.describe('an earlier result folder; fail if any gap is worse than there'),
};

/** An instance in memory is validated when it is loaded, like one in a file. */
export const instanceOrPath = <Kind extends UncertainInstance>() =>
  z.custom<Kind | string>((value) => value !== undefined && value !== '', 'must be an instance or its path');

/** What an instance's files cannot say about themselves. */
export const READ_RULES = {
  decimal: z.enum(DECIMAL_MARKS).describe('point or comma: the decimal mark, where a number in a table is ambiguous'),
  encoding: text.describe('the code page of files that are not Unicode (default: windows-1252)'),
};

export interface Abortable {
  /** Ends the call and its processes. The call rejects with the signal's reason, and what it has stored stays. */
  signal?: AbortSignal;
}

const withSignal = z.looseObject({ signal: z.instanceof(AbortSignal, { error: 'must be an AbortSignal' }).optional() });

/** The way into every long call of the library: its options are validated, and its work heeds their `signal`. */
export async function libraryCall<Options, Result>(
  schema: z.ZodType<Options>,
  given: Abortable,
  work: (options: Options) => Promise<Result>,
): Promise<Result> {
  const { signal, ...rest } = validate(withSignal, given, 'options');
  const options = validate(schema, rest, 'options');
  return withCaller({ signal }, () => work(options));
}
