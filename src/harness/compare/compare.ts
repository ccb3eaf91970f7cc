import { setImmediate as breathe } from 'node:timers/promises';
import { codeVersion } from '../../sandbox/code-version.js';
import { parseSpec, withoutLabel } from '../../sandbox/spec.js';
import { checkOutcomeAside } from '../run/check-aside.js';
import type { Executor, Job } from '../run/job.js';
import { type Run, type Task, type TracePoint, timeLimitFor } from '../run/run.js';
import { type Runner, withRunner } from '../run/runner.js';
import { requireValidStart } from '../run/starts.js';
import { hashOfInstance, hashOfValue } from '../store/hash.js';
import type { RunStore } from '../store/run-store.js';
import type { Case } from './cases.js';
import type { Findings } from './findings.js';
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
  /** Seconds for each run. By default each engine has its own, or none. */
  timeLimit?: number;
  /** Seeds for each engine on each case, counting up from the case's own. */
  repeats?: number;
  /** Runs at a time on this machine. */
  jobs?: number;
  /** Makes the runs instead of this machine. */
  executor?: Executor;
  onProgress?(label: string, point: TracePoint): void;
  onTally?(tally: Tally): void;
  /** Hears why an engine's stored runs are made again. */
  note?(message: string): void;
  /** Hears of each run that is made or reused, judged without the other runs on its instance. */
  onRow?(row: ComparedRow): void;
}

/** Each case's jobs, one for each seed and engine. A bad engine is refused here. */
async function listJobs(runner: Runner, comparison: Comparison): Promise<Job[][]> {
  const { cases, engines, timeLimit: chosen, repeats = 1 } = comparison;
  const describing = runner.map(engines, async (engine) => ({
    engine,
    options: (await runner.describe(engine)).options,
    code: codeVersion(engine),
    timeLimit: timeLimitFor(engine, chosen),
  }));
  // Meanwhile the first process starts.
  const hashes = cases.map(({ instance }) => hashOfInstance(instance));
  const facts = await describing;
  for (const engine of engines) for (const { instance } of cases) await requireValidStart(engine, instance);
  return cases.map(({ name, instance, seed: first }, index) => {
    const instanceHash = hashes[index];
    const seeds = Array.from({ length: repeats }, (_, repeat) => first + repeat);
    return seeds.flatMap((seed) =>
      facts.map(({ engine, options, code, timeLimit }) => ({
        key: hashOfValue([instanceHash, withoutLabel(engine), options, code, timeLimit, seed]),
        name,
        instanceHash,
        codeVersion: code,
        task: { instance, engine, seed, timeLimit },
      })),
    );
  });
}

/** `first` gets the keys of the runs that were the first in their process. */
function onThisMachine(runner: Runner, { onProgress }: Comparison, first: Set<string>): Executor {
  return async (jobs, finish) => {
    await runner.map(jobs, async (job) => {
      const label = `${job.task.engine} on ${job.name}`;
      const { outcome, result, afterOthers } = await runner.confirmed(job.task, (point) => onProgress?.(label, point));
      if (!afterOthers) first.add(job.key);
      await finish(job, outcome, result);
    });
  };
}

/** The run of each job by its key: from the store where it can be, and otherwise made, checked and stored. */
async function gather(
  jobs: readonly Job[],
  execute: Executor,
  store: RunStore | undefined,
  { onTally, note }: Comparison,
  onRun: (job: Job, run: Run) => void,
): Promise<Map<string, Run>> {
  const distinct = [...new Map(jobs.map((job) => [job.key, job])).values()];
  const runs = new Map<string, Run>();
  for (const job of distinct) {
    const run = await store?.recall(job);
    if (!run) continue;
    runs.set(job.key, run);
    onRun(job, run);
    await breathe(); // or a long resume would let the folder's lock go stale
  }
  for (const explanation of store?.explanations() ?? []) note?.(explanation);
  for (const { key, task } of jobs) if (runs.has(key)) store?.reused.add(task.engine);
  const reused = runs.size;
  const tally = (): void => onTally?.({ done: runs.size, reused, total: distinct.length });
  tally();
  const missing = distinct.filter(({ key }) => !runs.has(key));
  if (missing.length === 0) return runs;
  await execute(missing, async (job, outcome, checked) => {
    const result = checked ?? (await checkOutcomeAside(job.task, outcome));
    store?.save(job, outcome, result);
    runs.set(job.key, result.run);
    onRun(job, result.run);
    tally();
  });
  return runs;
}

/**
 * The main job: every engine on every instance, each plan checked, each run set against its reference. It validates a
 * comparison before anything is written, and gives `use` the function that runs it and one that confirms its findings.
 */
export function withComparison<T>(
  comparison: Comparison,
  use: (
    run: (store?: RunStore) => Promise<ComparedRow[]>,
    confirm: (findings: Findings) => Promise<Findings>,
  ) => Promise<T>,
): Promise<T> {
  return withRunner(comparison.jobs ?? 1, async (runner) => {
    const jobs = await listJobs(runner, comparison);
    const first = new Set<string>();
    const execute = comparison.executor ?? onThisMachine(runner, comparison, first);
    const caseOf = new Map(jobs.flatMap((own, index) => own.map((job) => [job, comparison.cases[index]] as const)));
    const named = (job: Job, run: Run) => {
      const repeat = (comparison.repeats ?? 1) > 1 && { repeat: run.seed - (caseOf.get(job) as Case).seed };
      return { ...run, engine: job.task.engine, ...repeat, instanceHash: job.instanceHash, runKey: job.key };
    };
    const onRun = (job: Job, run: Run): void =>
      comparison.onRow?.(judge(caseOf.get(job) as Case, [named(job, run)])[0]);
    const run = async (store?: RunStore): Promise<ComparedRow[]> => {
      const runs = await gather(jobs.flat(), execute, store, comparison, onRun);
      const runsOn = (index: number) => jobs[index].map((job) => named(job, runs.get(job.key) as Run));
      return comparison.cases.flatMap((entry, index) => judge(entry, runsOn(index)));
    };
    const warmTaskOf = ({ runKey }: ComparedRow): Task | undefined =>
      first.has(runKey) ? undefined : jobs.flat().find(({ key }) => key === runKey)?.task;
    // With a queue this machine makes no runs.
    return use(run, async (findings) =>
      comparison.executor ? findings : withRecurrenceTried(findings, runner, warmTaskOf),
    );
  });
}

/** For each plug-in, since a gate may fail on thousands of runs. */
const MOST_TRIED = 3;
const CAVEAT = 'the failure may need earlier runs, or chance, since this engine gives other plans in a fresh process';

/**
 * A valid plan that fails a gate may be poor only because its plug-in remembered earlier runs, and then its replay would
 * pass. So a few are made again in a fresh process. `warmTaskOf` gives the task of a run that may have come after others.
 */
async function withRecurrenceTried(
  findings: Findings,
  runner: Runner,
  warmTaskOf: (row: ComparedRow) => Task | undefined,
): Promise<Findings> {
  const tried = new Map<string, number>();
  const unsteady = new Set<string>();
  for (const row of new Set(findings.failures.map((failure) => failure.row as ComparedRow | undefined))) {
    if (!row || row.objective === null || row.timedOut) continue;
    const { kind, outside } = parseSpec(row.engine);
    if (outside === undefined || kind === 'executable') continue;
    const count = tried.get(row.engine) ?? 0;
    if (count === MOST_TRIED || unsteady.has(row.engine)) continue;
    const task = warmTaskOf(row);
    if (task === undefined) continue;
    tried.set(row.engine, count + 1);
    const { run } = await runner.run(task, undefined, { fresh: true });
    if (run.objective !== row.objective) unsteady.add(row.engine);
  }
  const failures = findings.failures.map((failure) =>
    failure.row && unsteady.has(failure.row.engine)
      ? { ...failure, message: `${failure.message} (${CAVEAT})` }
      : failure,
  );
  return { ...findings, failures };
}
