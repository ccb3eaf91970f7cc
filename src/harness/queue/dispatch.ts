import { setTimeout as sleep } from 'node:timers/promises';
import { Queue, type Job as Stored } from 'bullmq';
import { callersSignal } from '../../sandbox/caller.js';
import { Agreement, differingFile } from '../../sandbox/footprint.js';
import { waitFor } from '../../sandbox/waits.js';
import { doubtAbout, type Executor, isCrash, type Job } from '../run/job.js';
import type { Outcome } from '../run/run.js';
import { outcomeSchema } from '../store/schemas.js';
import { Address, BULL_SETTINGS, Connection } from './connection.js';
import { QUEUE_NAME } from './order.js';
import { knownIds, Outbox } from './outbox.js';

const POLL_MS = 50;
const MS_BETWEEN_IDLE_NOTES = 30_000;

function failure(reason: string): Outcome {
  return { status: 'failed', message: `the worker failed: ${reason}`, seconds: 0, timedOut: false, trace: [] };
}

/** A worker matches an engine by the imports that can be read from its text. What it really loaded is known only now. */
function outcomeOf({ task }: Job, { returnvalue, failedReason }: Stored): Outcome {
  const outcome = outcomeSchema.safeParse(returnvalue).data ?? failure(failedReason ?? 'its answer is not an outcome');
  const other = outcome.footprint && differingFile(task.engine, outcome.footprint);
  return other === undefined ? outcome : failure(`it has another version of ${other}`);
}

/**
 * Asks Redis how things stand instead of listening for events, which an outage would lose. So a result is collected
 * whenever it was made, and a job that Redis has forgotten is sent again.
 */
async function dispatch(
  queue: Queue,
  connection: Connection,
  note: (text: string) => void,
  ...[jobs, finish]: Parameters<Executor>
): Promise<void> {
  const finishedIds = (): Promise<string[]> => connection.ask(queue.getRanges(['completed', 'failed'], 0, -1));
  const outbox = new Outbox(queue, connection, jobs, await knownIds(queue, connection));
  // What an earlier comparison left is held to the rules for a stored run.
  const leftOver = new Set(await finishedIds());
  const agreements = new Map(jobs.map(({ task }) => [task.engine, new Agreement<null>()]));
  /** Workers must also agree on the files that only they have. */
  const agreed = ({ task }: Job, outcome: Outcome): Outcome => {
    const other = outcome.footprint && agreements.get(task.engine)?.admit(outcome.footprint, null);
    return other ? failure(`another worker has another version of ${other.path}`) : outcome;
  };
  const collect = async (id: string, job: Job): Promise<void> => {
    const stored = await connection.ask(queue.getJob(id));
    if (stored?.finishedOn === undefined) return; // another comparison took it, so it is sent again
    const outcome = outcomeOf(job, stored);
    const isStale = leftOver.delete(id) && (isCrash(outcome) || doubtAbout(job.task.engine, outcome.footprint));
    if (!isStale) {
      await finish(job, agreed(job, outcome));
      outbox.settle(id);
    }
    await connection.ask(queue.remove(id)); // only now, when the run is on disk
  };
  let nextIdleNote = Date.now() + waitFor('worker');

  while (!outbox.isEmpty) {
    callersSignal()?.throwIfAborted();
    await outbox.refill();
    const finished = (await finishedIds()).filter((id) => outbox.sentAs(id));
    for (const id of finished) await collect(id, outbox.sentAs(id) as Job);

    const active = await connection.ask(queue.getActiveCount());
    if (active + finished.length > 0) nextIdleNote = Math.max(nextIdleNote, Date.now() + waitFor('worker'));
    if (Date.now() > nextIdleNote) {
      note(`waiting for a worker on ${connection.address.shown}; start one with haulbench worker --queue URL`);
      nextIdleNote = Date.now() + MS_BETWEEN_IDLE_NOTES;
    }
    if (finished.length === 0) await sleep(POLL_MS);
  }
}

/** Has workers make the runs. Their plans are checked here, like any other. */
export function onQueue(url: string, note: (text: string) => void): Executor {
  const address = new Address(url);
  return async (jobs, finish) => {
    const redis = await address.connect();
    redis.once('reconnecting', () => note(`lost Redis at ${address.shown}; trying again`));
    const queue = new Queue(QUEUE_NAME, { connection: redis, ...BULL_SETTINGS });
    queue.on('error', () => undefined); // the command that it holds up reports it
    try {
      await dispatch(queue, new Connection(redis, address), note, jobs, finish);
    } finally {
      redis.disconnect();
      await queue.close().catch(() => undefined);
    }
  };
}
