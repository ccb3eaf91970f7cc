import { z } from 'zod';
import { type Cell, Grid, requireOptions } from '../harness/compare/grid.js';
import { isFault } from '../harness/compare/judge.js';
import { describeWhole, parseShard } from '../harness/compare/shard.js';
import { withRunner } from '../harness/run/runner.js';
import { loadSimulatedCases, shareOfRuns, type UncertainCase } from '../harness/simulate/cases.js';
import { requirePolicy } from '../harness/simulate/entrant.js';
import {
  readSimulation,
  type SimulationOptions,
  type StoredSimulation,
  writeSimulation,
} from '../harness/simulate/folder.js';
import { againstBaseline, gateFailuresOf } from '../harness/simulate/gate.js';
import { HINDSIGHTS, type Hindsight, type SimulationRow } from '../harness/simulate/rows.js';
import { simulate as run, type Simulation } from '../harness/simulate/simulate.js';
import { type SimulationSummary, summariseSimulation } from '../harness/simulate/summary.js';
import { isOptimal } from '../harness/simulate/yardsticks.js';
import { hashOfValue } from '../harness/store/hash.js';
import { LAYOUTS } from '../harness/store/layout.js';
import type { Provenance } from '../harness/store/manifest.js';
import { type RunStore, withRunStore } from '../harness/store/run-store.js';
import { emitWarning, type Warn } from '../io/read-options.js';
import { requireWritable } from '../io/writable.js';
import { InputError } from '../model/errors.js';
import type { UncertainInstance } from '../model/formats/instance.js';
import { fields } from '../model/formats/schema-parts.js';
import type { Scenario } from '../model/uncertain/scenario.js';
import { writeSimulationSummary } from '../report/summary-files.js';
import { expandSpecs } from '../sandbox/spec.js';
import { type ExperimentOptions, sourcesOf } from './experiment.js';
import { requireApart, withdrawVerdict } from './result-folder.js';
import { instanceOrPath, libraryCall, READ_RULES, RULES, text, texts } from './rules.js';

/** The flags of `haulbench simulate`, with the same defaults. */
export interface SimulateOptions extends ExperimentOptions<UncertainInstance> {
  /** The policies' specs. The default is `adp`, `rolling` and `myopic`. */
  engines?: readonly string[];
  /** How many to draw for each instance, or the path of a file of them. */
  scenarios?: number | string;
  /** The path of a file of scenarios that policies learn from, in place of Poisson counts. */
  trainScenarios?: string;
  hindsight?: Hindsight;
  /** Bounds what the best possible policy would earn beyond each of these. */
  bound?: boolean;
  /** Seconds for each training, run of a scenario and hindsight. */
  timeLimit?: number;
}

/** What `haulbench simulate --json` prints. */
export interface SimulateResult extends SimulationSummary {
  version: 1;
  /** Whether the command would exit 0: no gate failed, and no run was invalid or crashed. */
  passed: boolean;
  options: SimulationOptions;
  /** With `by`, the summary for each value of its family options. */
  cells?: (SimulationSummary & { cell: Cell })[];
  gateFailures: string[];
  warnings: string[];
  rows: SimulationRow[];
}

export const SIMULATE_DEFAULTS = {
  engines: ['adp', 'rolling', 'myopic'],
  scenarios: 20,
  hindsight: 'relaxation' as const,
};

export const SIMULATE_RULES = {
  families: texts.describe('generate instances of this family, such as hub:demand=poisson; may be repeated'),
  count: RULES.count,
  engines: texts
    .min(1)
    .describe('a policy to run, such as adp:policy=FILE or exec:PATH; may be repeated')
    .default(SIMULATE_DEFAULTS.engines),
  scenarios: z.union([z.number(), text], 'must be a number or a path'),
  trainScenarios: text.describe('a file of scenarios that policies learn from, in place of Poisson counts'),
  bound: z.boolean().describe("bound each policy's gap to the best possible one, at any size"),
  hindsight: z
    .enum(HINDSIGHTS)
    .describe(`the yardstick: ${HINDSIGHTS.join(', ')}`)
    .default(SIMULATE_DEFAULTS.hindsight),
  by: RULES.by,
  seed: RULES.seed,
  timeLimit: RULES.timeLimit.describe(
    'hard limit in seconds for each training, run of a scenario and hindsight (default: 60 for hindsight alone)',
  ),
  maxGap: RULES.gap.describe(
    "fail if a policy's mean gap is above this percentage: to optimal if that runs, or else to --bound or to hindsight",
  ),
  baseline: text.describe("an earlier result folder; fail if a policy's mean profit on an instance is lower"),
  jobs: RULES.jobs,
  shard: RULES.shard,
  out: text.describe('a folder for the results and every plan; the same command resumes from it'),
};

const optionsSchema = fields({ instances: z.array(instanceOrPath()), ...SIMULATE_RULES, ...READ_RULES }).partial();

/** @internal Whoever watches a simulation as it goes. */
interface Listener {
  warn: Warn;
  watch?(options: SimulationOptions): Pick<Simulation, 'onTally' | 'onScenario' | 'note'>;
  /** Hears the result before it is written, so that a full disk does not lose it. */
  onResult?(result: SimulateResult): void;
}

/** The cases, and the options as the manifest records them. */
async function prepare(
  given: SimulateOptions,
  warn: Warn,
): Promise<{ cases: UncertainCase[]; options: SimulationOptions }> {
  const { trainScenarios, bound, count, timeLimit, maxGap, jobs = 1, decimal, encoding } = given;
  const { scenarios = SIMULATE_DEFAULTS.scenarios, hindsight = SIMULATE_DEFAULTS.hindsight } = given;
  const sources = sourcesOf(given);
  const { paths, inMemory, families, seed } = sources;
  const engines = expandSpecs(given.engines ?? SIMULATE_DEFAULTS.engines);
  const by = given.by && [...new Set(given.by)];
  if (paths.length + inMemory.length + families.length === 0)
    throw new InputError('name an instance, or give --family');
  if (count !== undefined && families.length === 0) throw new InputError('--count needs --family');
  if (maxGap !== undefined && hindsight === 'none' && !bound && !engines.some(isOptimal)) {
    throw new InputError('--max-gap needs a yardstick: add --engine optimal or --bound, or leave out --hindsight none');
  }
  if (bound && typeof scenarios === 'string') {
    throw new InputError('--bound holds only for Poisson counts, so --scenarios must be a number and not a file');
  }
  const cases = await loadSimulatedCases(sources, scenarios, { decimal, encoding, warn }, trainScenarios);
  requireOptions(by ?? [], cases, engines);
  const familyOptions = cases.flatMap(({ group, options }) => (options ? [[group, options] as const] : []));
  const isSingle = cases.length === 1;
  const options = {
    ...(isSingle && paths.length === 1 ? { path: paths[0] } : { paths, families, count, instances: cases.length }),
    instance: isSingle
      ? cases[0].name
      : [...paths, ...inMemory.map(({ name }) => name), ...(given.families ?? [])].join(' and '),
    familyOptions: families.length > 0 ? Object.fromEntries(familyOptions) : undefined,
    ...{ engines, by, hindsight, seed, timeLimit, maxGap, jobs },
    scenarios: cases[0].scenarios().length,
    scenarioFile: typeof scenarios === 'string' ? scenarios : undefined,
    trainScenarioFile: trainScenarios,
    bound: bound || undefined,
    baseline: given.baseline,
  };
  if (given.shard === undefined) return { cases, options };
  const files = [options.scenarioFile && cases[0].scenarios(), cases[0].trainScenarios];
  const shard = { shard: parseShard(given.shard), whole: describeWhole(cases, engines) };
  return { cases, options: { ...options, ...shard, demand: hashOfValue(files) } };
}

export async function readSimulationBaseline(folder: string | undefined): Promise<StoredSimulation | undefined> {
  const stored = folder === undefined ? undefined : await readSimulation(folder);
  if (stored?.manifest.options.shard) throw new InputError(`${folder}: this is one shard; merge them for a baseline`);
  return stored;
}

/** The gates hold means, so a shard leaves them to `merge`. */
export function simulateResultOf(
  options: SimulationOptions,
  rows: SimulationRow[],
  baseline?: StoredSimulation,
): SimulateResult {
  const summary = summariseSimulation(rows);
  const held = baseline && againstBaseline(options, rows, baseline);
  const gateFailures = options.shard
    ? []
    : [...gateFailuresOf(summary, options.maxGap, options.bound), ...(held?.failures ?? [])];
  const late = new Set(rows.filter((row) => row.timedOut && row.objective !== null).map((row) => row.engine));
  const warnings = [...late].map((engine) => `the time limit cut ${engine} short, so its figures understate it`);
  warnings.push(...(held?.warnings ?? []));
  const passed = gateFailures.length === 0 && !rows.some(isFault);
  const cells =
    options.by &&
    new Grid(rows, options.by).cells().map((own) => ({ cell: own.cell, ...summariseSimulation(own.rows) }));
  return { version: 1, passed, options, ...summary, ...(cells && { cells }), gateFailures, warnings, rows };
}

export async function finishSimulation(
  out: string,
  { lock }: RunStore,
  { options, rows, gateFailures }: SimulateResult,
  scenarios: readonly Scenario[] | undefined,
  origin?: Provenance,
): Promise<void> {
  lock.confirm();
  await writeSimulationSummary(out, rows, options.by);
  await writeSimulation(out, { ...options, gateFailures }, scenarios, rows, origin);
}

/** @internal Left out of the published types, which must compile without those of Node. */
export async function runSimulation(given: SimulateOptions, listener: Listener): Promise<SimulateResult> {
  const { out } = given;
  await requireApart(out, given.baseline, 'the --baseline');
  await withdrawVerdict(out, 'simulate');
  await requireWritable(out, 'folder');
  const baseline = await readSimulationBaseline(given.shard === undefined ? given.baseline : undefined);
  const { cases: all, options } = await prepare(given, listener.warn);
  const { engines, hindsight, bound, timeLimit, jobs } = options;
  const { instances, scenarios } = shareOfRuns(all.length, options.scenarios, options.shard);
  const cases = instances.map((at) => all[at]);
  const simulation = { cases, scenarios, engines, hindsight, bound, timeLimit, ...listener.watch?.(options) };

  return withRunner(jobs, async (runner) => {
    const warnings = new Set<string>();
    for (const engine of engines) {
      for (const { instance } of cases)
        for (const text of await requirePolicy(runner, engine, instance)) warnings.add(text);
    }
    for (const warning of warnings) listener.warn(warning);
    const runInto = async (store?: RunStore): Promise<SimulateResult> => {
      const rows = await run(runner, simulation, store);
      const result = simulateResultOf({ ...options, reused: store?.reusedEngines() }, rows, baseline);
      listener.onResult?.(result);
      if (out && store) await finishSimulation(out, store, result, all.length === 1 ? all[0].scenarios() : undefined);
      return result;
    };
    return out === undefined ? runInto() : withRunStore(out, runInto, LAYOUTS.simulate);
  });
}

/** Runs policies on common scenarios. A failed gate is a result; only bad input rejects, with an `InputError`. */
export function simulate(options: SimulateOptions): Promise<SimulateResult> {
  return libraryCall(optionsSchema, options, (valid) => runSimulation(valid, { warn: emitWarning }));
}
