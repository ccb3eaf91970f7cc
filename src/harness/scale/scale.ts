import { requireCertain } from '../../model/formats/instance-schema.js';
import { drawInstance } from '../../sandbox/family.js';
import { type Run, type Task, timeLimitFor } from '../run/run.js';
import { withRunner } from '../run/runner.js';
import { quantile } from '../statistics.js';
import { canonicalJson, hashOf } from '../store/hash.js';
import { measure } from './measure.js';
import type { ScalingOptions, ScalingRow } from './scaling-csv.js';
import { type Point, pointsOf } from './sweeps.js';

/** One engine at one point, still to be measured. */
export interface Trial extends Point, Task {
  repeats: number;
}

/** Loads every engine and generates every instance, so that bad input is refused before the first measurement. */
export async function planTrials({
  engines,
  family,
  sizes,
  seed,
  timeLimit,
  repeats,
}: ScalingOptions): Promise<Trial[]> {
  await withRunner(1, (runner) => runner.map(engines, (engine) => runner.describe(engine)));
  const trials: Trial[] = [];
  for (const point of pointsOf(family, sizes)) {
    const instance = requireCertain(await drawInstance(point.family, seed), point.family);
    for (const engine of engines) {
      trials.push({ ...point, instance, engine, seed, timeLimit: timeLimitFor(engine, timeLimit), repeats });
    }
  }
  return trials;
}

/** What tells a history that a family now makes other instances. */
export function contentOf(trials: readonly Trial[]): ScalingOptions['content'] {
  const hashFor = (sweep: string): string => {
    const instances = new Set(trials.filter((trial) => trial.sweep === sweep).map(({ instance }) => instance));
    return hashOf(canonicalJson([...instances]));
  };
  return Object.fromEntries([...new Set(trials.map(({ sweep }) => sweep))].map((sweep) => [sweep, hashFor(sweep)]));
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
