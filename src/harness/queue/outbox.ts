import type { Queue } from 'bullmq';
import { InputError } from '../../model/errors.js';
import type { Job } from '../run/job.js';
import type { Connection } from './connection.js';
import { orderFor, orderId } from './order.js';

/** Enough to keep workers fed, and few enough that Redis never holds a whole night's instances. */
const MOST_WAITING = { jobs: 64, bytes: 16 * 2 ** 20 };
/** A result that nobody has collected, because its comparison was killed, waits a week for it to resume. */
const KEEP = { age: 7 * 24 * 3600 };
const FULL_SECONDS = 10;

export async function knownIds(queue: Queue, connection: Connection): Promise<Set<string>> {
  return new Set(await connection.ask(queue.getRanges(['wait', 'active', 'completed', 'failed'], 0, -1)));
}

/** The jobs of a comparison that have no outcome yet. It hands them to Redis as there is room. */
export class Outbox {
  private readonly unsent: Job[];
  private readonly sent = new Map<string, { job: Job; bytes: number }>();
  /** Halved when Redis is full, and raised slowly as runs finish. */
  private mostSent = Number.POSITIVE_INFINITY;
  private fullSince: number | undefined;

  constructor(
    private readonly queue: Queue,
    private readonly connection: Connection,
    jobs: readonly Job[],
    /** The ids that Redis holds already. */
    known: ReadonlySet<string>,
  ) {
    this.unsent = jobs.filter((job) => !known.has(orderId(job))).reverse();
    for (const job of jobs) if (known.has(orderId(job))) this.sent.set(orderId(job), { job, bytes: 0 });
  }

  get isEmpty(): boolean {
    return this.unsent.length + this.sent.size === 0;
  }

  sentAs(id: string): Job | undefined {
    return this.sent.get(id)?.job;
  }

  settle(id: string): void {
    this.sent.delete(id);
    this.mostSent += 1 / this.mostSent;
    this.fullSince = undefined;
  }

  /** Sends new jobs, and again those that Redis has forgotten. */
  async refill(): Promise<void> {
    const { queue, connection } = this;
    const known = await knownIds(queue, connection);
    for (const id of this.sent.keys()) if (!known.has(id)) this.takeBack(id);
    const waiting = (await connection.ask(queue.getRanges(['wait'], 0, -1))).filter((id) => this.sent.has(id));
    // A full Redis lets no worker take a job, so it must be noticed even when there is nothing left to send.
    const hasRoom = await connection.fits(connection.redis.set(queue.toKey('room'), '', 'EX', 1));
    if (hasRoom && waiting.length > 0) this.fullSince = undefined;
    if (!hasRoom || !(await this.send(waiting))) await this.makeRoom(waiting);
  }

  /** False if Redis is full. `waiting` has the newest first. */
  private async send(waiting: string[]): Promise<boolean> {
    let bytes = waiting.reduce((sum, id) => sum + (this.sent.get(id)?.bytes ?? 0), 0);
    while (waiting.length < MOST_WAITING.jobs && bytes < MOST_WAITING.bytes && this.sent.size + 1 <= this.mostSent) {
      const job = this.unsent.at(-1);
      if (job === undefined) break;
      const [jobId, order] = [orderId(job), orderFor(job)];
      const adding = this.queue.add('run', order, { jobId, removeOnComplete: KEEP, removeOnFail: KEEP });
      if (!(await this.connection.fits(adding))) return false;
      const size = JSON.stringify(order).length;
      this.sent.set(jobId, { job: this.unsent.pop() as Job, bytes: size });
      waiting.unshift(jobId);
      bytes += size;
    }
    return true;
  }

  private async makeRoom(waiting: readonly string[]): Promise<void> {
    this.mostSent = Math.max(1, Math.floor(this.sent.size / 2));
    const isWorking = this.sent.size > waiting.length;
    const spare = waiting.slice(0, Math.max(1, this.sent.size - this.mostSent));
    for (const id of spare) if (await this.connection.ask(this.queue.remove(id))) this.takeBack(id);
    this.fullSince = isWorking ? undefined : (this.fullSince ?? Date.now());
    if (this.fullSince !== undefined && Date.now() - this.fullSince > FULL_SECONDS * 1000) {
      throw new InputError(
        `Redis at ${this.connection.address.shown} is full, with no room for one job; raise its maxmemory`,
      );
    }
  }

  private takeBack(id: string): void {
    this.unsent.push(this.sentAs(id) as Job);
    this.sent.delete(id);
  }
}
