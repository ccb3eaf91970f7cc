import { parentPort } from 'node:worker_threads';
import { InputError } from '../model/errors.js';
import { limitBlockingCalls } from './blocking-calls.js';
import type { CallContext, Reply, Request } from './pool.js';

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
