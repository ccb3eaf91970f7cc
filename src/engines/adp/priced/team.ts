import { setImmediate } from 'node:timers/promises';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { z } from 'zod';
import type { Instance } from '../../../model/formats/instance.js';
import { IndexedInstance } from '../../../model/indexed.js';
import type { IndexedMove } from '../../../model/plan-builder.js';
import { Search } from '../search.js';
import type { Prepared } from './on-routes.js';
import type { AnnealingTask, Attempt, DiveTask, Order, Stage } from './planner.js';

export const threadsOption = z
  .int()
  .min(1)
  .max(64)
  .default(1)
  .describe('threads that share the attempts; with fixed effort the plan does not depend on it');

/** What a helper needs to find the same prices as the main thread. */
export interface Briefing {
  source: Instance;
  seed: number;
  deadline: number;
  targetGap: number;
}

/** An order on offer to every thread. The first to set `claim` makes it. */
export interface Job {
  order: Order;
  claim: Int32Array;
  /** A plan below this is of no use, so its moves are not sent. */
  least: number;
}

type TimedStage = Stage & { seconds: number };

interface Result {
  number: number;
  stages: (Omit<TimedStage, 'moves'> & { moves: readonly IndexedMove[] })[];
  interrupted: boolean;
}

/** More helpers than a batch has orders would stand idle. */
const MOST_HELPERS = 7;

/**
 * Shares attempts among threads. Each helper finds the same prices by itself while the main thread does, and then
 * takes whichever job is free. Results are read in the order of their jobs, so nothing depends on who made them.
 */
export class Team {
  private readonly helpers: Worker[];
  private readonly pending = new Set<Job>();
  private readonly results = new Map<number, Result>();
  /** How many have been given. */
  orders = 0;
  private failure: unknown;
  private wake = (): void => {};

  /** `script` is the helpers' program, by its path in `dist/engines`. It calls `help`. */
  constructor(
    threads: number,
    script: string,
    briefing: Briefing,
    private readonly search: Search,
  ) {
    const url = new URL(`../../../../dist/engines/${script}`, import.meta.url);
    this.helpers = Array.from({ length: Math.min(MOST_HELPERS, threads - 1) }, () =>
      new Worker(url, { workerData: briefing, execArgv: [] })
        .on('message', (result: Result) => {
          this.results.set(result.number, result);
          this.wake();
        })
        .on('error', (error) => {
          this.failure = error;
          this.wake();
        }),
    );
  }

  submit(task: DiveTask | AnnealingTask): Job {
    const { search } = this;
    const order = { ...task, number: this.orders++, isLoose: search.iterations > 0 && search.isLoose };
    const claim = new Int32Array(this.helpers.length > 0 ? new SharedArrayBuffer(4) : new ArrayBuffer(4));
    const job = { order, claim, least: search.objective };
    this.pending.add(job);
    for (const helper of this.helpers) helper.postMessage(job);
    return job;
  }

  /** If no helper has taken the job, each stage is made only when it is asked for. */
  async stagesOf(job: Job, attempt: Attempt): Promise<Iterable<TimedStage>> {
    this.pending.delete(job);
    if (claims(job)) return timed(attempt(job.order));
    for (;;) {
      await setImmediate();
      if (this.failure) throw this.failure;
      const result = this.results.get(job.order.number);
      if (result) {
        this.results.delete(job.order.number);
        this.search.interrupted ||= result.interrupted;
        return result.stages.map((stage) => ({ ...stage, moves: () => stage.moves }));
      }
      const other = [...this.pending].find(claims);
      if (other) this.results.set(other.order.number, resultOf(other, attempt, this.search));
      else await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  withdraw(job: Job): void {
    this.pending.delete(job);
    claims(job);
  }

  async dismiss(): Promise<void> {
    await Promise.all(this.helpers.map((helper) => helper.terminate()));
  }
}

/** A helper's whole program. If its time ran out before it had prices, it leaves the dives to the threads that have. */
export function help(prepare: (search: Search, briefing: Briefing) => Prepared): void {
  const briefing: Briefing = workerData;
  const search = new Search('helper', new IndexedInstance(briefing.source), { ...briefing, progress() {} });
  const { planner, attempt } = prepare(search, briefing);
  parentPort?.on('message', (job: Job) => {
    const isAble = planner !== undefined || 'moves' in job.order;
    if (isAble && claims(job)) parentPort?.postMessage(resultOf(job, attempt, search));
  });
}

function claims({ claim }: Job): boolean {
  return Atomics.exchange(claim, 0, 1) === 0;
}

function resultOf({ order, least }: Job, attempt: Attempt, search: Search): Result {
  const stages = Array.from(timed(attempt(order)), (stage) => ({
    ...stage,
    moves: stage.objective >= least ? stage.moves() : [],
  }));
  return { number: order.number, stages, interrupted: search.interrupted };
}

function* timed(stages: Iterable<Stage>): Iterable<TimedStage> {
  let started = performance.now();
  for (const stage of stages) {
    yield { ...stage, seconds: (performance.now() - started) / 1000 };
    started = performance.now();
  }
}
