// The process that measures one engine at one size. Peak memory belongs to a process, so each size needs its own.
import { existsSync, readFileSync } from 'node:fs';
import { Bench } from 'tinybench';
import { requireCertain } from '../../model/formats/instance-schema.js';
import { loadFamily } from '../../sandbox/plugins.js';
import { checkOutcome, type Run, type Task } from '../run/run.js';
import { type Runner, withRunner } from '../run/runner.js';
import { isComplete } from './growth.js';

export interface Probe extends Omit<Task, 'instance'> {
  family: string;
  repeats: number;
}

export interface Measurement {
  /** The timed runs, or the one run that was not complete. */
  runs: Run[];
  idleBytes: number;
  peakBytes: number;
}

/** A quick run is repeated for this long, and warmed up for as long again. */
const SAMPLING_MS = 500;
const STATUS_FILE = '/proc/self/status';

/** On Linux `maxRSS` starts from the parent's figure, so there the kernel is asked. */
function peakBytes(): number {
  const [, kilobytes] = (existsSync(STATUS_FILE) && /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS_FILE, 'utf8'))) || [];
  return 1024 * Number(kilobytes ?? process.resourceUsage().maxRSS);
}

/** A sample is the engine's own time, without the copying and checking around it. */
async function sample(runner: Runner, task: Task, repeats: number, warmup: boolean): Promise<Run[]> {
  let runs: Run[] = [];
  const stop = new AbortController();
  const warming = { warmup, warmupIterations: 1, warmupTime: SAMPLING_MS };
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

function measure({ family, repeats, ...settings }: Probe): Promise<Measurement> {
  return withRunner(1, async (runner) => {
    await runner.describe(settings.engine);
    const generate = await loadFamily(family);
    const idleBytes = process.memoryUsage.rss();
    const task = { ...settings, instance: requireCertain(generate(settings.seed), family) };
    const outcome = await runner.outcome(task);
    const memory = { idleBytes, peakBytes: peakBytes() };
    const { run: first } = checkOutcome(task, outcome);
    if (!isComplete(first)) return { runs: [first], ...memory };
    return { runs: await sample(runner, task, repeats, first.seconds * 1000 < SAMPLING_MS), ...memory };
  });
}

process.on('disconnect', () => process.exit());
// Leaving through `exit` ends an outside engine too.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit());
const measurement = await measure(JSON.parse(process.argv[2]));
process.send?.(measurement, () => process.exit());
