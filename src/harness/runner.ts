import { Piscina } from 'piscina';
import { InputError, messageOf } from '../model/errors.js';
import { requireExecutable, runExecutable } from './executable.js';
import { checkOutcome, isReference, type Outcome, type Result, type Task, type TracePoint } from './run.js';
import { parseSpec } from './spec.js';
import type { EngineFacts, ProgressMessage } from './worker.js';

/** How long after its deadline an engine is ended. The contract allows 5 s in all. */
const GRACE_SECONDS = 3;
const LOAD_SECONDS = 30;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
// Through the package's root, so that tests of src/ find the built worker too.
const WORKER = new URL('../../dist/harness/worker.js', import.meta.url).href;

/** Runs engines away from the main thread, where one that hangs or crashes can be ended. Give it `jobs` tasks at most. */
export class Runner {
  private readonly pool: Piscina;
  private readonly listeners = new Map<number, (message: ProgressMessage) => void>();
  private tasksStarted = 0;

  constructor(readonly jobs = 1) {
    this.pool = new Piscina({
      filename: WORKER,
      minThreads: 0,
      maxThreads: jobs,
      idleTimeout: 60_000,
      atomics: 'disabled',
    });
    this.pool.on('message', (message?: ProgressMessage) =>
      this.listeners.get(message?.id ?? -1)?.(message as ProgressMessage),
    );
    // An engine's stray error between tasks ends its thread, and the pool starts another.
    this.pool.on('error', () => undefined);
  }

  /** Loads an engine and validates its options, so that a bad spec is refused before any run. */
  async describe(engine: string): Promise<EngineFacts> {
    const { kind, name } = parseSpec(engine);
    if (kind === 'executable') {
      requireExecutable(name);
      return { name, exact: false, options: {} };
    }
    const facts: EngineFacts | { refusal: string } = await this.pool
      .run(engine, { name: 'describe', signal: AbortSignal.timeout(LOAD_SECONDS * 1000) })
      .catch((error: unknown) => ({ refusal: `${engine}: cannot load the engine: ${messageOf(error)}` }));
    if ('refusal' in facts) throw new InputError(facts.refusal);
    return facts;
  }

  /** Never rejects: whatever the engine does ends as a checked result. */
  async run(task: Task, onProgress?: (point: TracePoint) => void): Promise<Result> {
    return checkOutcome(task, await this.outcome(task, onProgress));
  }

  async outcome(task: Task, onProgress?: (point: TracePoint) => void): Promise<Outcome> {
    const id = this.tasksStarted++;
    const trace: TracePoint[] = [];
    let bestPlan: unknown;
    this.listeners.set(id, ({ point, plan }) => {
      trace.push(point);
      bestPlan = plan ?? bestPlan;
      onProgress?.(point);
    });
    const stop = new AbortController();
    const hardLimit = ((task.timeLimit ?? Number.POSITIVE_INFINITY) + GRACE_SECONDS) * 1000;
    const timer = hardLimit < LONGEST_TIMER_MS ? setTimeout(() => stop.abort(), hardLimit) : undefined;
    const started = performance.now();
    const ending = () => {
      const seconds = (performance.now() - started) / 1000;
      return { seconds, timedOut: seconds >= (task.timeLimit ?? Number.POSITIVE_INFINITY), trace };
    };

    try {
      const { kind, name } = parseSpec(task.engine);
      if (kind !== 'executable') return await this.pool.run({ id, task }, { name: 'solve', signal: stop.signal });
      return { status: 'plan', plan: await runExecutable(name, task, stop.signal), ...ending() };
    } catch (error) {
      if (!stop.signal.aborted) return { status: 'failed', message: messageOf(error), ...ending() };
      if (bestPlan !== undefined) return { status: 'plan', plan: bestPlan, ...ending() };
      const message = `no plan within the time limit of ${task.timeLimit} s; the engine was ended`;
      // Solvers are known to overrun. For any other engine that is a fault.
      return { status: isReference(task.engine) ? 'no-plan' : 'failed', message, ...ending() };
    } finally {
      clearTimeout(timer);
      this.listeners.delete(id);
    }
  }

  async close(): Promise<void> {
    await this.pool.destroy();
  }
}

export async function withRunner<T>(jobs: number, use: (runner: Runner) => Promise<T>): Promise<T> {
  const runner = new Runner(jobs);
  try {
    return await use(runner);
  } finally {
    await runner.close();
  }
}
