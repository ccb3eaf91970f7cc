import { requireCertain } from '../../model/formats/instance-schema.js';
import { drawInstance } from '../../sandbox/family.js';
import type { OwnMemory } from '../../sandbox/own-memory.js';
import { parseSpec } from '../../sandbox/spec.js';
import { type Run, type Task, timeLimitFor } from '../run/run.js';
import { type Runner, withRunner } from '../run/runner.js';
import { requireValidStart } from '../run/starts.js';
import { quantile } from '../statistics.js';
import { hashOfValue } from '../store/hash.js';
import { isComplete } from './growth.js';
import type { ScalingOptions, ScalingRow } from './scaling-csv.js';
import { type Point, pointsOf } from './sweeps.js';

/** One engine at one point, still to be measured. */
export interface Trial extends Point, Task {
  repeats: number;
}

/** Loads every engine and generates every instance, so that bad input is refused before the first measurement. */
export async function planTrials(options: ScalingOptions): Promise<Trial[]> {
  const { engines, family, sizes, seed, timeLimit, repeats } = options;
  await withRunner(1, (runner) => runner.map(engines, (engine) => runner.describe(engine)));
  const trials: Trial[] = [];
  for (const point of pointsOf(family, sizes)) {
    const instance = requireCertain(await drawInstance(point.family, seed), point.family);
    for (const engine of engines) {
      await requireValidStart(engine, instance);
      trials.push({ ...point, instance, engine, seed, timeLimit: timeLimitFor(engine, timeLimit), repeats });
    }
  }
  return trials;
}

/** What tells a history that a family now makes other instances. */
export function contentOf(trials: readonly Trial[]): ScalingOptions['content'] {
  const hashFor = (sweep: string): string => {
    const instances = new Set(trials.filter((trial) => trial.sweep === sweep).map(({ instance }) => instance));
    return hashOfValue([...instances]);
  };
  return Object.fromEntries([...new Set(trials.map(({ sweep }) => sweep))].map((sweep) => [sweep, hashFor(sweep)]));
}

interface Measurement {
  /** The timed runs, or the one run that was not complete. */
  runs: Run[];
  /** Not for an executable, which has no idle state and may end between two looks. */
  memory?: { idleBytes: number; peakBytes: number };
}

/** A quick run is repeated for this long, and warmed up for as long again. */
const SAMPLING_MS = 500;

/** A sample is the engine's own time, without the copying and checking around it. */
async function sample(runner: Runner, task: Task, repeats: number, warmup: boolean): Promise<Run[]> {
  let runs: Run[] = [];
  const stop = new AbortController();
  const warming = { warmup, warmupIterations: 1, warmupTime: SAMPLING_MS };
  const { Bench } = await import('tinybench');
  const bench = new Bench({ iterations: repeats, time: SAMPLING_MS, ...warming, throws: true, signal: stop.signal });
  const once = async (): Promise<object> => {
    const started = performance.now();
    const { run } = await runner.run(task);
    runs.push(run);
    if (!isComplete(run)) stop.abort(run);
    return { overriddenDuration: run.seconds * 1000, overriddenIterationCost: performance.now() - started };
  };
  const beforeAll = (): void => {
    runs = [];
  };
  await bench.add(task.engine, once, { async: true, beforeAll }).run();
  return stop.signal.aborted ? [stop.signal.reason as Run] : runs;
}

async function memoryOf(runner: Runner, engine: string): Promise<OwnMemory | undefined> {
  const { kind, outside } = parseSpec(engine);
  if (kind === 'executable') return undefined;
  const call = { module: 'sandbox/own-memory.js', name: 'ownMemory', input: null, timeLimit: null };
  // Naming a built-in owner would load its solver, which belongs to what the run adds.
  const ending = await runner.call<OwnMemory>({ ...call, owner: outside === undefined ? undefined : engine });
  return ending.status === 'done' ? ending.value : undefined;
}

/** One engine at one size. Peak memory belongs to a process, so each measurement has its own. */
function measure(task: Task, repeats: number): Promise<Measurement> {
  return withRunner(1, async (runner) => {
    await runner.describe(task.engine);
    const before = await memoryOf(runner, task.engine);
    const { run: first } = await runner.run(task);
    const after = await memoryOf(runner, task.engine);
    // The guard has also seen a process that was ended, and any programs that it started.
    const peakBytes = Math.max(after?.peakBytes ?? 0, runner.memory.peakBytes);
    const memory = before && { idleBytes: before.bytes, peakBytes };
    if (!isComplete(first)) return { runs: [first], memory };
    return { runs: await sample(runner, task, repeats, first.seconds * 1000 < SAMPLING_MS), memory };
  });
}

/** A quantile of one of the figures that engines may give in their stats. */
function statOf(runs: readonly Run[], name: string, share = 0.5): number | null {
  const values = runs.map((run) => run.stats[name]).filter((value) => typeof value === 'number');
  return values.length > 0 ? Number(quantile(values, share).toPrecision(7)) : null;
}

export async function measureTrial(trial: Trial): Promise<ScalingRow> {
  const { engine, sweep, size, instance, seed, timeLimit, repeats } = trial;
  const { runs, memory } = await measure({ instance, engine, seed, timeLimit }, repeats);
  const [{ status, timedOut, objective, message }] = runs;
  const times = runs.map((run) => run.seconds);
  const seconds = (share: number): number => Number(quantile(times, share).toPrecision(6));
  const peakLess = (bytes = 0): number | null => (memory ? Math.round((memory.peakBytes - bytes) / 1e5) / 10 : null);
  return {
    engine,
    sweep,
    size,
    periods: instance.periods,
    locations: instance.locations.length,
    trucks: instance.fleet.reduce((sum, row) => sum + row.count, 0),
    loads: instance.loads.length,
    status,
    timedOut,
    samples: runs.length,
    seconds: seconds(0.5),
    secondsLow: seconds(0.25),
    secondsHigh: seconds(0.75),
    secondsPerSubproblem: statOf(runs, 'secondsPerSubproblem'),
    secondsPerSubproblemLow: statOf(runs, 'secondsPerSubproblem', 0.25),
    secondsPerSubproblemHigh: statOf(runs, 'secondsPerSubproblem', 0.75),
    workPerSubproblem: statOf(runs, 'workPerSubproblem'),
    subproblems: statOf(runs, 'subproblems'),
    iterations: statOf(runs, 'iterations'),
    buildSeconds: statOf(runs, 'buildSeconds'),
    solveSeconds: statOf(runs, 'solveSeconds'),
    peakMegabytes: peakLess(),
    addedMegabytes: peakLess(memory?.idleBytes),
    objective,
    message: message ?? (timedOut ? 'stopped by the time limit' : ''),
  };
}
