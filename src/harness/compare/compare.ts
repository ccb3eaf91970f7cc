import { setImmediate as breathe } from 'node:timers/promises';
import { codeVersion } from '../../sandbox/code-version.js';
import type { Executor, Job } from '../run/job.js';
import { checkOutcome, type Run, type TracePoint, timeLimitFor } from '../run/run.js';
import { type Runner, withRunner } from '../run/runner.js';
import { canonicalJson, hashOf } from '../store/hash.js';
import type { RunStore } from '../store/run-store.js';
import type { Case } from './cases.js';
import { type ComparedRow, judge } from './judge.js';

/** How far a comparison has come. `done` includes `reused`. */
export interface Tally {
  done: number;
  reused: number;
  total: number;
}

export interface Comparison {
  cases: readonly Case[];
  engines: readonly string[];
  /** Seconds for each run. By default only `ilp` has a limit. */
  timeLimit?: number;
  /** Runs at a time on this machine. */
  jobs?: number;
  /** Makes the runs instead of this machine. */
  executor?: Executor;
  onProgress?(label: string, point: TracePoint): void;
  onTally?(tally: Tally): void;
}

/** Each case's jobs, an engine each. A bad engine is refused here. */
async function listJobs(runner: Runner, { cases, engines, timeLimit: chosen }: Comparison): Promise<Job[][]> {
  const facts = await runner.map(engines, async (engine) => ({
    engine,
    options: (await runner.describe(engine)).options,
    code: codeVersion(engine),
    timeLimit: timeLimitFor(engine, chosen),
  }));
  return cases.map(({ name, instance, seed }) => {
    const instanceHash = hashOf(canonicalJson(instance));
    return facts.map(({ engine, options, code, timeLimit }) => ({
      key: hashOf(canonicalJson([instanceHash, engine, options, code, timeLimit, seed])),
      name,
      instanceHash,
      codeVersion: code,
      task: { instance, engine, seed, timeLimit },
    }));
  });
}

function onThisMachine(runner: Runner, { onProgress }: Comparison): Executor {
  return async (jobs, finish) => {
    await runner.map(jobs, async (job) => {
      finish(job, await runner.outcome(job.task, (point) => onProgress?.(`${job.task.engine} on ${job.name}`, point)));
    });
  };
}

/** The run of each job by its key: from the store where it can be, and otherwise made, checked and stored. */
async function gather(
  jobs: readonly Job[],
  execute: Executor,
  store: RunStore | undefined,
  onTally: Comparison['onTally'],
): Promise<Map<string, Run>> {
  const distinct = [...new Map(jobs.map((job) => [job.key, job])).values()];
  const runs = new Map<string, Run>();
  for (const job of distinct) {
    const run = store?.recall(job);
    if (!run) continue;
    runs.set(job.key, run);
    await breathe(); // or a long resume would let the folder's lock go stale
  }
  const reused = runs.size;
  const tally = (): void => onTally?.({ done: runs.size, reused, total: distinct.length });
  tally();
  const missing = distinct.filter(({ key }) => !runs.has(key));
  if (missing.length === 0) return runs;
  await execute(missing, (job, outcome) => {
    const result = checkOutcome(job.task, outcome);
    store?.save(job, outcome, result);
    runs.set(job.key, result.run);
    tally();
  });
  return runs;
}

/** Validates a comparison before anything is written, and gives `use` the function that runs it. */
export function withComparison<T>(
  comparison: Comparison,
  use: (run: (store?: RunStore) => Promise<ComparedRow[]>) => Promise<T>,
): Promise<T> {
  return withRunner(comparison.jobs ?? 1, async (runner) => {
    const jobs = await listJobs(runner, comparison);
    const execute = comparison.executor ?? onThisMachine(runner, comparison);
    return use(async (store) => {
      const runs = await gather(jobs.flat(), execute, store, comparison.onTally);
      return comparison.cases.flatMap((entry, index) => {
        const own = jobs[index];
        const rows = judge(
          entry,
          own.map(({ key }) => runs.get(key) as Run),
        );
        return rows.map((row, at) => ({ ...row, instanceHash: own[at].instanceHash, runKey: own[at].key }));
      });
    });
  });
}

/** The main job: every engine on every instance, each plan checked, each run set against its reference. */
export function compare(comparison: Comparison): Promise<ComparedRow[]> {
  return withComparison(comparison, (run) => run());
}
