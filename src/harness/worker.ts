import { parentPort } from 'node:worker_threads';
import { InputError } from '../model/errors.js';
import { limitBlockingCalls } from './blocking-calls.js';
import { execute } from './execute.js';
import { loadEngine } from './plugins.js';
import type { CallContext, Reply, Request } from './pool.js';
import type { Outcome, Task, TracePoint } from './run.js';

export interface ProgressMessage {
  point: TracePoint;
  /** As JSON, so that it means just what a returned plan would. */
  plan?: string;
}

export interface EngineFacts {
  name: string;
  exact: boolean;
  /** With the defaults filled in. */
  options: unknown;
}

const SECONDS_BETWEEN_MESSAGES = 0.5;

// Standard output is for results, so whatever an engine prints joins the progress.
process.stdout.write = process.stderr.write.bind(process.stderr);

let threadEndTime = Number.POSITIVE_INFINITY;
// Just after the thread is told to end, so that the run is recorded as a time-out and not as a crash.
limitBlockingCalls(() => threadEndTime + 250);

/** The pool's one way into a thread. */
export default async function dispatch({ id, call, endTime }: Request): Promise<Reply> {
  threadEndTime = endTime;
  const deadline = Date.now() + (call.timeLimit ?? Number.POSITIVE_INFINITY) * 1000;
  const module = await import(new URL(`../${call.module}`, import.meta.url).href);
  if (typeof module[call.name] !== 'function') throw new Error(`${call.module} exports no function ${call.name}`);
  const context: CallContext = { deadline, report: (message) => parentPort?.postMessage({ id, message }) };
  try {
    return { value: await module[call.name](call.input, context) };
  } catch (error) {
    // An error loses its class on the way between threads.
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}

export function solve(task: Task, { report }: CallContext<ProgressMessage>): Promise<Outcome> {
  let lastSent = 0;
  return execute(task, (point, plan) => {
    if (plan === undefined && point.seconds - lastSent < SECONDS_BETWEEN_MESSAGES) return;
    lastSent = point.seconds;
    report({ point, plan: JSON.stringify(plan) });
  });
}

export async function describe(spec: string): Promise<EngineFacts> {
  const { engine, options } = await loadEngine(spec);
  return { name: engine.name, exact: engine.exact === true, options: JSON.parse(JSON.stringify(options) ?? '{}') };
}
