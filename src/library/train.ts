import { statSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { SavedPolicy } from '../engines/adp/policy/saved-policy.js';
import type { Trained } from '../engines/adp/policy/train-policy.js';
import { restarted } from '../engines/adp/policy/transfer.js';
import { withRunner } from '../harness/run/runner.js';
import { readPolicyFor } from '../harness/simulate/policy-file.js';
import { trainInto } from '../harness/simulate/training.js';
import { isSameFile } from '../io/files.js';
import { readUncertainInstance } from '../io/instances.js';
import { emitWarning, type ReadOptions, type Warn } from '../io/read-options.js';
import { readScenarios } from '../io/scenarios.js';
import { requireWritable } from '../io/writable.js';
import { InputError } from '../model/errors.js';
import type { UncertainInstance } from '../model/formats/instance.js';
import { parseUncertainInstance } from '../model/formats/instance-schema.js';
import { fields } from '../model/formats/schema-parts.js';
import type { Scenario } from '../model/uncertain/scenario.js';
import type { Ending } from '../sandbox/pool.js';
import { type Abortable, instanceOrPath, libraryCall, READ_RULES, RULES, text } from './rules.js';

/** The flags of `haulbench train`, with the same defaults. */
export interface TrainOptions extends Abortable, Pick<ReadOptions, 'decimal' | 'encoding'> {
  /** An instance, or its path. */
  instance: UncertainInstance | string;
  /** A file for the policy, saved every few seconds. */
  out: string;
  /** A JSON or CSV file of scenarios to learn from. */
  scenarios?: string;
  iterations?: number;
  patience?: number;
  resume?: boolean;
  seed?: number;
  /** Seconds. */
  timeLimit?: number;
}

/** What `haulbench train --json` prints. */
export interface TrainResult extends Pick<SavedPolicy, 'iterations' | 'heldOut'>, Pick<Trained, 'stopped'> {
  version: 1;
  seconds: number;
}

export const TRAIN_RULES = {
  scenarios: text.describe('a JSON or CSV file of scenarios to learn from, in place of Poisson counts'),
  iterations: z
    .int()
    .min(1)
    .describe(
      'the most sampled passes in all (default: 500 to 4000, by the size of a period; with --patience no limit)',
    ),
  patience: z.int().min(1).describe('stop after this many checks on held-out scenarios without a new best'),
  resume: z.boolean().describe('go on from the policy in --out'),
  seed: RULES.seed.unwrap().describe("seed of all randomness (default: 1, or with --resume the file's)"),
  timeLimit: RULES.timeLimit.describe('hard limit in seconds'),
};

/** The policy in a file, which keeps to its own scenarios unless it is given others. */
async function resumed(
  path: string,
  instance: UncertainInstance,
  scenarios: Scenario[] | undefined,
  warn: Warn,
): Promise<SavedPolicy> {
  const policy = await readPolicyFor(path, instance, warn);
  if (scenarios === undefined || isDeepStrictEqual(scenarios, policy.scenarios)) return policy;
  warn(`${path}: the policy was not trained on these scenarios; its values are the start, and passes count afresh`);
  return restarted({ ...policy, scenarios });
}

/** @internal Left out of the published types, which must compile without those of Node. */
export async function runTraining(
  options: TrainOptions,
  warn: Warn,
  onCheckpoint?: (policy: SavedPolicy) => void,
): Promise<Ending<Trained>> {
  const { instance: source, out, iterations, patience, resume, seed, timeLimit = null, decimal, encoding } = options;
  if (typeof source === 'string' && (await isSameFile(source, out))) {
    throw new InputError(`${out}: this is the instance; choose another name for the policy`);
  }
  if (options.scenarios !== undefined && (await isSameFile(options.scenarios, out))) {
    throw new InputError(`${out}: this is the file of scenarios; choose another name for the policy`);
  }
  await requireWritable(out);
  const reading = { decimal, encoding, warn };
  const instance =
    typeof source === 'string'
      ? await readUncertainInstance(source, reading)
      : parseUncertainInstance(source, 'instance');
  const scenarios =
    options.scenarios === undefined ? undefined : await readScenarios(options.scenarios, instance, reading);
  const start = resume ? await resumed(out, instance, scenarios, warn) : { instance, seed: seed ?? 1, scenarios };
  if (seed !== undefined && seed !== start.seed) {
    throw new InputError(`${out}: the policy was trained with --seed ${start.seed}, and must go on with it`);
  }
  if (!resume && statSync(out, { throwIfNoEntry: false })?.isFile()) {
    warn(`${out} exists, and training will replace it; to go on from a policy there, use --resume`);
  }
  return withRunner(1, (pool) => trainInto(out, pool, { start, iterations, patience }, timeLimit, onCheckpoint));
}

export function trainResultOf({ policy, stopped }: Trained, seconds: number): TrainResult {
  return { version: 1, iterations: policy.iterations, heldOut: policy.heldOut, stopped, seconds };
}

const optionsSchema = fields({ ...TRAIN_RULES, ...READ_RULES })
  .partial()
  .extend({ instance: instanceOrPath(), out: text });

/** Learns the `adp` policy, and writes it to `out`. Rejects with an `InputError` on bad input, or an `Error` if training fails. */
export function train(options: TrainOptions): Promise<TrainResult> {
  return libraryCall(optionsSchema, options, async (valid) => {
    const ending = await runTraining(valid, emitWarning);
    if (ending.status !== 'done') throw new Error(`training failed: ${ending.message}`);
    return trainResultOf(ending.value, ending.seconds);
  });
}
