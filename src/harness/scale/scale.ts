import { fork } from 'node:child_process';
import type { Instance } from '../../model/formats/instance.js';
import { requireCertain } from '../../model/formats/instance-schema.js';
import { loadFamily } from '../../sandbox/plugins.js';
import { parseSpec } from '../../sandbox/spec.js';
import { checkOutcome, type Run, timeLimitFor } from '../run/run.js';
import { withRunner } from '../run/runner.js';
import { quantile } from '../statistics.js';
import type { Measurement, Probe } from './probe.js';
import type { ScalingOptions, ScalingRow } from './scaling-csv.js';
import { type Point, pointsOf } from './sweeps.js';

const PROBE = new URL('../../../dist/harness/scale/probe.js', import.meta.url);

/** One engine at one point, still to be measured. */
export interface Trial extends Point, Probe {
  instance: Instance;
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
    const instance = requireCertain((await loadFamily(point.family))(seed), point.family);
    for (const engine of engines) {
      trials.push({ ...point, instance, engine, seed, timeLimit: timeLimitFor(engine, timeLimit), repeats });
    }
  }
  return trials;
}

function inOwnProcess(trial: Trial): Promise<Pick<Measurement, 'runs'> & Partial<Measurement>> {
  const { family, engine, seed, timeLimit, repeats } = trial;
  const probe: Probe = { family, engine, seed, timeLimit, repeats };
  // Its standard output joins the progress.
  const child = fork(PROBE, [JSON.stringify(probe)], { stdio: ['ignore', 2, 2, 'ipc'] });
  return new Promise((resolve, reject) => {
    let measurement: Measurement | undefined;
    child.on('error', reject);
    child.on('message', (message: Measurement) => {
      measurement = message;
    });
    child.on('close', (code, signal) => {
      const message = `its process ended with ${signal ?? `code ${code}`}`;
      const { run } = checkOutcome(trial, { status: 'failed', message, seconds: 0, timedOut: false, trace: [] });
      resolve(measurement ?? { runs: [run] });
    });
  });
}

/** A quantile of one of the figures that engines may give in their stats. */
function statOf(runs: readonly Run[], name: string, share = 0.5): number | null {
  const values = runs.map((run) => run.stats[name]).filter((value) => typeof value === 'number');
  return values.length > 0 ? Number(quantile(values, share).toPrecision(7)) : null;
}

export async function measureTrial(trial: Trial): Promise<ScalingRow> {
  const { engine, sweep, size, instance } = trial;
  const { runs, idleBytes = 0, peakBytes } = await inOwnProcess(trial);
  const [{ status, timedOut, objective, message }] = runs;
  const times = runs.map((run) => run.seconds);
  const seconds = (share: number): number => Number(quantile(times, share).toPrecision(6));
  // An executable is yet another process, whose memory is not seen.
  const knowsMemory = peakBytes !== undefined && parseSpec(engine).kind !== 'executable';
  const peakLess = (bytes: number): number | null => (knowsMemory ? Math.round((peakBytes - bytes) / 1e5) / 10 : null);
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
    peakMegabytes: peakLess(0),
    addedMegabytes: peakLess(idleBytes),
    objective,
    message: message ?? (timedOut ? 'stopped by the time limit' : ''),
  };
}
