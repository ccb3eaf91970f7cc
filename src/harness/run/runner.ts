import { InputError } from '../../model/errors.js';
import { requireExecutable, runExecutable } from '../../sandbox/executable.js';
import { type Ending, Pool, withHardLimit } from '../../sandbox/pool.js';
import { parseSpec } from '../../sandbox/spec.js';
import type { EngineFacts, ProgressMessage } from './engine-calls.js';
import { checkOutcome, isReference, type Outcome, type Result, type Task, type TracePoint } from './run.js';
import { Trace } from './trace.js';

const LOAD_SECONDS = 30;
const module = 'harness/run/engine-calls.js';

/** A pool that knows engines: built in, loaded from a module, or run as a program. */
export class Runner extends Pool {
  /** Loads an engine and validates its options, so that a bad spec is refused before any run. */
  async describe(engine: string): Promise<EngineFacts> {
    const { kind, name } = parseSpec(engine);
    if (kind === 'executable') {
      requireExecutable(name);
      return { name, exact: false, options: {} };
    }
    const ending = await this.call<EngineFacts>({ module, name: 'describe', input: engine, timeLimit: LOAD_SECONDS });
    if (ending.status === 'done') return ending.value;
    const { status, message } = ending;
    throw new InputError(status === 'refused' ? message : `${engine}: cannot load the engine: ${message}`);
  }

  /** Never rejects: whatever the engine does ends as a checked result. */
  async run(task: Task, onProgress?: (point: TracePoint) => void): Promise<Result> {
    return checkOutcome(task, await this.outcome(task, onProgress));
  }

  async outcome(task: Task, onProgress?: (point: TracePoint) => void): Promise<Outcome> {
    const trace = new Trace();
    let bestPlan: string | undefined;
    const ending = await this.start(task, ({ point, plan }) => {
      trace.add(point.seconds, point);
      bestPlan = plan ?? bestPlan;
      onProgress?.(point);
    });
    if (ending.status === 'done') return ending.value;

    const { seconds } = ending;
    const facts = { seconds, timedOut: isLate(task, seconds), trace: trace.points() };
    if (ending.status !== 'ended') return { status: 'failed', message: ending.message, ...facts };
    if (bestPlan !== undefined) return { status: 'plan', plan: JSON.parse(bestPlan), ...facts };
    const message = `no plan within the time limit of ${task.timeLimit} s; the engine was ended`;
    // Solvers are known to overrun. For any other engine that is a fault.
    return { status: isReference(task.engine) ? 'no-plan' : 'failed', message, ...facts };
  }

  private async start(task: Task, onReport: (message: ProgressMessage) => void): Promise<Ending<Outcome>> {
    const { timeLimit } = task;
    const { kind, name } = parseSpec(task.engine);
    if (kind !== 'executable') return this.call({ module, name: 'solve', input: task, timeLimit }, onReport);
    const ending = await withHardLimit(timeLimit, async (signal) => ({
      value: await runExecutable(name, task, signal),
    }));
    if (ending.status !== 'done') return ending;
    const { seconds, value: plan } = ending;
    return { ...ending, value: { status: 'plan', plan, seconds, timedOut: isLate(task, seconds), trace: [] } };
  }
}

function isLate({ timeLimit }: Task, seconds: number): boolean {
  return timeLimit !== null && seconds >= timeLimit;
}

export async function withRunner<T>(jobs: number, use: (runner: Runner) => Promise<T>): Promise<T> {
  const runner = new Runner(jobs);
  try {
    return await use(runner);
  } finally {
    await runner.close();
  }
}
