import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { withRunner } from '../harness/run/runner.js';
import { isOnlyPolicy, requirePolicy } from '../harness/simulate/entrant.js';
import {
  type Failure,
  GIVES_A_PLAN,
  type HuntSettings,
  VERIFY_DEFAULTS,
  type Verification,
} from '../harness/verify/verification.js';
import { fileArguments, flagArguments, shellCommand } from '../harness/wording.js';
import { makeFolder } from '../io/files.js';
import { instancePaths, readUncertainInstance } from '../io/instances.js';
import { writeJson } from '../io/json.js';
import type { ReadOptions } from '../io/read-options.js';
import { requireWritable } from '../io/writable.js';
import { InputError } from '../model/errors.js';
import { isCertain, type UncertainInstance } from '../model/formats/instance.js';
import { parseUncertainInstance } from '../model/formats/instance-schema.js';
import { fields } from '../model/formats/schema-parts.js';
import { type Abortable, instanceOrPath, libraryCall, RULES, text, texts } from './rules.js';

/** The flags of `haulbench verify`, with the same defaults. */
export interface VerifyOptions extends Abortable, HuntSettings {
  /** Specs, as on the command line. The default is every built-in engine. */
  engines?: readonly string[];
  /** Specs to verify as policies for uncertain demand. With these, `engines` has no default. */
  policies?: readonly string[];
  /** Instances or their paths, to use in place of random ones. */
  instances?: readonly (UncertainInstance | string)[];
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

interface Loaded {
  instance: UncertainInstance;
  file?: string;
}

async function load(given: readonly (UncertainInstance | string)[], reading?: ReadOptions): Promise<Loaded[]> {
  const loaded = new Map<UncertainInstance | string, Loaded>();
  for (const entry of given) {
    if (typeof entry !== 'string') loaded.set(entry, { instance: parseUncertainInstance(entry, 'instance') });
    else
      for (const file of await instancePaths(entry))
        loaded.set(file, { instance: await readUncertainInstance(file, reading), file });
  }
  return [...loaded.values()];
}

/** A module with a `policy` and no `solve` is a policy, under whichever flag it is named. */
async function subjectsOf(options: VerifyOptions): Promise<{ engines: string[]; policies: string[] }> {
  const { engines, policies = [] } = options;
  if (engines === undefined && policies.length === 0) {
    return { engines: (await import('../engines/index.js')).ENGINES.map(({ name }) => name), policies: [] };
  }
  const sorted = { engines: [] as string[], policies: [...policies] };
  await withRunner(1, async (pool) => {
    for (const spec of engines ?? []) sorted[(await isOnlyPolicy(pool, spec)) ? 'policies' : 'engines'].push(spec);
    // Now, and not after the engines have had their turn.
    if (sorted.engines.length > 0) for (const spec of sorted.policies) await requirePolicy(pool, spec);
  });
  return { ...sorted, policies: [...new Set(sorted.policies)] };
}

function replayOf(source: string[], { engine, isPolicy }: Verification, options: VerifyOptions): string {
  const { seed = 1, timeLimit, maxGap } = options;
  const flags = isPolicy
    ? { policy: engine, seed, 'time-limit': timeLimit }
    : { engine, seed, 'time-limit': timeLimit, 'max-gap': maxGap };
  return shellCommand(['haulbench', 'verify', ...source, ...flagArguments(flags)]);
}

export async function runVerification(options: VerifyOptions, host: Host = {}): Promise<VerifyResult> {
  const { runs, seed = 1, timeLimit, maxGap, allTerms, out } = options;
  if (options.instances?.length && runs !== undefined)
    throw new InputError('--runs counts random cases; name no instance');
  const loaded = await load(options.instances ?? [], host.reading);
  const { engines, policies } = await subjectsOf(options);
  if (engines.length === 0 && maxGap !== undefined) {
    throw new InputError('--max-gap judges engines; a policy\'s gap is a mean, so use "haulbench simulate --max-gap"');
  }
  const uncertain = engines.length > 0 ? loaded.find(({ instance }) => !isCertain(instance)) : undefined;
  if (uncertain) {
    const advice = 'verify a --policy on it, or use "haulbench simulate"';
    throw new InputError(`${uncertain.file ?? 'instance'}: a load has a mean, so no engine can solve it; ${advice}`);
  }
  const known = loaded.map(({ instance }) => instance).filter(isCertain);
  if (out !== undefined) await makeFolder(out);
  await requireWritable(out, 'folder');

  let written = 0;
  const fileOf = async (instance: UncertainInstance): Promise<string | undefined> => {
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
    const { failure, held } = verification;
    const verdict: EngineVerdict = { ...verification, passed: failure === undefined && held[GIVES_A_PLAN] > 0 };
    const file = failure && (await fileOf(failure.instance));
    if (failure && file) {
      const source = fileArguments(file, loaded.some((own) => own.file === file) ? host.reading : undefined);
      verdict.failure = { ...failure, file, replay: replayOf(source, verification, options) };
    }
    verdicts.push(verdict);
    host.onVerdict?.(verdict, verdicts.length === engines.length + policies.length);
  };

  const settings = { runs, seed, timeLimit, allTerms, onProgress: host.onProgress, onVerified };
  if (engines.length > 0) {
    const hunt = await import('../harness/verify/verify.js');
    await hunt.verify({ ...settings, engines, maxGap, instances: known.length > 0 ? known : undefined });
  }
  if (policies.length > 0) {
    const { verifyPolicies } = await import('../harness/verify/policy/verify.js');
    const instances = loaded.length > 0 ? loaded.map(({ instance }) => instance) : undefined;
    await verifyPolicies({ ...settings, engines: policies, instances });
  }
  return { version: 1, passed: verdicts.every(({ passed }) => passed), seed, engines: verdicts };
}

export const VERIFY_RULES = {
  engines: texts.min(1).describe('an engine to test; may be repeated (default: every built-in engine)'),
  policies: texts.min(1).describe('a policy to test under uncertain demand; may be repeated'),
  runs: z
    .int()
    .min(1)
    .describe(
      `random cases for each engine (default: ${VERIFY_DEFAULTS.runs}, or as many as fit in ${VERIFY_DEFAULTS.seconds} s)`,
    ),
  seed: RULES.seed,
  timeLimit: RULES.timeLimit.describe(`hard limit in seconds for each run (default: ${VERIFY_DEFAULTS.timeLimit})`),
  maxGap: RULES.gap.describe('also fail on a gap above this percentage'),
  allTerms: z
    .boolean()
    .describe("give plug-ins the model's optional terms and large counts too, as built-in engines get"),
  out: text.describe('a folder for counterexample.json (default: the current one)'),
};

const optionsSchema = fields({ instances: z.array(instanceOrPath()), ...VERIFY_RULES }).partial();

/** Hunts for faults in engines, and shrinks them. A fault is a result; only bad input rejects, with an `InputError`. */
export function verify(options: VerifyOptions = {}): Promise<VerifyResult> {
  return libraryCall(optionsSchema, options, runVerification);
}
