import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { shellCommand } from '../harness/compare/replay.js';
import type { Failure, Verification } from '../harness/verify/verify.js';
import { makeFolder } from '../io/files.js';
import { instancePaths, readInstance } from '../io/instances.js';
import { writeJson } from '../io/json.js';
import type { ReadOptions } from '../io/read-options.js';
import { InputError } from '../model/errors.js';
import { fields, validate } from '../model/formats/fields.js';
import type { Instance } from '../model/formats/instance.js';
import { parseInstance } from '../model/formats/instance-schema.js';
import { instanceList, RULES, text } from './rules.js';

/** The flags of `haulbench verify`, with the same defaults. */
export interface VerifyOptions {
  /** Specs, as on the command line. The default is every built-in engine. */
  engines?: readonly string[];
  /** Instances or their paths, to use in place of random ones. */
  instances?: readonly (Instance | string)[];
  /** Random cases for each engine. */
  runs?: number;
  seed?: number;
  /** Seconds for each run. */
  timeLimit?: number;
  /** A percentage. */
  maxGap?: number;
  /** A folder for counterexamples. Without one, the library writes no file. */
  out?: string;
}

export interface EngineVerdict extends Verification {
  /** An engine that declined every case, or ran out of time on each, has no failure and has not passed. */
  passed: boolean;
  failure?: Failure & { file?: string; replay?: string };
}

/** What `haulbench verify --json` prints. */
export interface VerifyResult {
  version: 1;
  passed: boolean;
  seed: number;
  engines: EngineVerdict[];
}

/** What the command line adds to a verification. */
interface Host {
  reading?: ReadOptions;
  /** Where a counterexample goes if there is no `out`. */
  folder?: string;
  onProgress?(engine: string, doing: string): void;
  onVerdict?(verdict: EngineVerdict, isLast: boolean): void;
}

async function load(
  given: readonly (Instance | string)[],
  reading?: ReadOptions,
): Promise<{ instance: Instance; file?: string }[]> {
  const loaded = new Map<Instance | string, { instance: Instance; file?: string }>();
  for (const entry of given) {
    if (typeof entry !== 'string') loaded.set(entry, { instance: parseInstance(entry) });
    else
      for (const file of await instancePaths(entry))
        loaded.set(file, { instance: await readInstance(file, reading), file });
  }
  return [...loaded.values()];
}

function replayOf(file: string, engine: string, { seed = 1, timeLimit, maxGap }: VerifyOptions): string {
  return shellCommand([
    ...['haulbench', 'verify', file.replace(/^-/, './-'), '--engine', engine, '--seed', String(seed)],
    ...(timeLimit === undefined ? [] : ['--time-limit', String(timeLimit)]),
    ...(maxGap === undefined ? [] : ['--max-gap', String(maxGap)]),
  ]);
}

export async function runVerification(options: VerifyOptions, host: Host = {}): Promise<VerifyResult> {
  const { runs, seed = 1, timeLimit, maxGap, out } = options;
  if (options.instances?.length && runs !== undefined)
    throw new InputError('--runs counts random cases; name no instance');
  const loaded = await load(options.instances ?? [], host.reading);
  if (out !== undefined) await makeFolder(out);
  const engines = options.engines ?? (await import('../engines/index.js')).ENGINES.map(({ name }) => name);
  const instances = loaded.length > 0 ? loaded.map(({ instance }) => instance) : undefined;

  let written = 0;
  const fileOf = async (instance: Instance): Promise<string | undefined> => {
    // A replay that finds nothing smaller leaves the files as they are.
    const source = loaded.find((known) => isDeepStrictEqual(known.instance, instance))?.file;
    const folder = out ?? (source === undefined ? host.folder : undefined);
    if (folder === undefined) return source;
    const file = join(folder, ++written === 1 ? 'counterexample.json' : `counterexample-${written}.json`);
    await writeJson(file, instance);
    return file;
  };
  const verdicts: EngineVerdict[] = [];
  const onVerified = async (verification: Verification): Promise<void> => {
    const { engine, failure, held } = verification;
    const verdict: EngineVerdict = { ...verification, passed: failure === undefined && held['gives a plan'] > 0 };
    const file = failure && (await fileOf(failure.instance));
    if (failure && file) verdict.failure = { ...failure, file, replay: replayOf(file, engine, options) };
    verdicts.push(verdict);
    host.onVerdict?.(verdict, verdicts.length === engines.length);
  };

  const hunt = await import('../harness/verify/verify.js');
  await hunt.verify({ engines, instances, runs, seed, timeLimit, maxGap, onProgress: host.onProgress, onVerified });
  return { version: 1, passed: verdicts.every(({ passed }) => passed), seed, engines: verdicts };
}

const optionsSchema = fields({
  engines: z.array(text).min(1),
  instances: instanceList,
  runs: RULES.runs,
  seed: RULES.seed,
  timeLimit: RULES.timeLimit,
  maxGap: RULES.gap,
  out: text,
}).partial();

/** Hunts for faults in engines, and shrinks them. A fault is a result; only bad input rejects, with an `InputError`. */
export async function verify(options: VerifyOptions = {}): Promise<VerifyResult> {
  return runVerification(validate(optionsSchema, options, 'options'));
}
