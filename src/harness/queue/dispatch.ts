import { setTimeout as sleep } from 'node:timers/promises';
import { Queue } from 'bullmq';
import { InputError } from '../../model/errors.js';
import type { Executor, Job } from '../run/job.js';
import type { Outcome } from '../run/run.js';
import { outcomeSchema } from '../store/schemas.js';
import { Address, within } from './connection.js';
import { orderFor, orderId, QUEUE_NAME } from './order.js';

/** Enough to keep workers fed, and few enough that Redis never holds a whole night's instances. */
const MOST_WAITING = 64;
const POLL_MS = 50;
const OUTAGE_SECONDS = 60;
const MS_BETWEEN_IDLE_NOTES = 30_000;
/** A result that nobody has collected, because its comparison was killed, waits a week for it to resume. */
const KEEP = { age: 7 * 24 * 3600 };

function failure(message: string): Outcome {
  return { status: 'failed', message, seconds: 0, timedOut: false, trace: [] };
}

/**
 * Asks Redis how things stand instead of listening for events, which an outage would lose. So a result is collected
 * whenever it was made, and a job that Redis has forgotten is sent again.
 */
async function dispatch(
  queue: Queue,
  address: Address,
  note: (text: string) => void,
  ...[jobs, finish]: Parameters<Executor>
): Promise<void> {
  const ask = <T>(question: Promise<T>): Promise<T> =>
    within(OUTAGE_SECONDS, question).catch((error: unknown) => {
      throw new InputError(`lost Redis at ${address.shown}: ${address.explain(error)}`);
    });
  const unsent = jobs.toReversed();
  const sent = new Map<string, Job>();
  let nextIdleNote = Date.now() + 2000;

  while (unsent.length + sent.size > 0) {
    const finished = (await ask(queue.getRanges(['completed', 'failed'], 0, -1))).filter((id) => sent.has(id));
    for (const id of finished) {
      const stored = await ask(queue.getJob(id));
      if (stored?.finishedOn === undefined) continue; // another comparison took it, so it is sent again
      const reason = stored.failedReason ?? 'its answer is not an outcome';
      const outcome = outcomeSchema.safeParse(stored.returnvalue).data ?? failure(`the worker failed: ${reason}`);
      finish(sent.get(id) as Job, outcome);
      sent.delete(id);
      await ask(queue.remove(id)); // only now, when the run is on disk
    }

    const known = new Set(await ask(queue.getRanges(['wait', 'active', 'completed', 'failed'], 0, -1)));
    const active = await ask(queue.getActiveCount());
    const batch = [...sent].filter(([id]) => !known.has(id)).map(([, job]) => job);
    while (unsent.length > 0 && sent.size < MOST_WAITING + active) {
      const job = unsent.pop() as Job;
      sent.set(orderId(job), job);
      batch.push(job);
    }
    for (const job of batch) {
      await ask(queue.add('run', orderFor(job), { jobId: orderId(job), removeOnComplete: KEEP, removeOnFail: KEEP }));
    }

    if (active + finished.length > 0) nextIdleNote = Math.max(nextIdleNote, Date.now() + 2000);
    if (Date.now() > nextIdleNote) {
      note(`waiting for a worker on ${address.shown}; start one with haulbench worker --queue URL`);
      nextIdleNote = Date.now() + MS_BETWEEN_IDLE_NOTES;
    }
    if (finished.length === 0) await sleep(POLL_MS);
  }
}

/** Has workers make the runs. Their plans are checked here, like any other. */
export function onQueue(url: string, note: (text: string) => void): Executor {
  const address = new Address(url);
  return async (jobs, finish) => {
    const connection = await address.connect();
    connection.once('reconnecting', () => note(`lost Redis at ${address.shown}; trying again`));
    const queue = new Queue(QUEUE_NAME, { connection });
    queue.on('error', () => undefined); // the command that it holds up reports it
    try {
      await dispatch(queue, address, note, jobs, finish);
    } finally {
      connection.disconnect();
      await queue.close().catch(() => undefined);
    }
  };
}
