import { Worker } from 'bullmq';
import { messageOf } from '../../model/errors.js';
import { parseSpec } from '../../sandbox/spec.js';
import type { Outcome } from '../run/run.js';
import { type Runner, withRunner } from '../run/runner.js';
import { formatSeconds } from '../seconds.js';
import { Address } from './connection.js';
import { Offer } from './offer.js';
import { parseOrder, QUEUE_NAME } from './order.js';

/** A worker that is silent for `lockDuration` loses its run to another. A run that keeps killing workers is failed. */
const TAKEOVER = { lockDuration: 8000, lockRenewTime: 2000, stalledInterval: 1000, maxStalledCount: 5 };
const MS_BETWEEN_ERRORS = 30_000;

export interface Service {
  url: string;
  /** The only plug-ins and executables that will be run. */
  engines: readonly string[];
  jobs: number;
  note(text: string): void;
}

/** The engine runs on a thread, which leaves this one free to keep the job's lock alive. */
async function fill(data: unknown, offer: Offer, runner: Runner, note: Service['note']): Promise<Outcome> {
  try {
    const order = parseOrder(data);
    const { instance, seed, timeLimit } = order;
    const outcome = await runner.outcome({ instance, engine: offer.specFor(order), seed, timeLimit });
    note(`${order.engine} on ${instance.name}: ${outcome.status} in ${formatSeconds(outcome.seconds)}`);
    return outcome;
  } catch (error) {
    note(`refused a job: ${messageOf(error)}`);
    throw error;
  }
}

/** Takes runs from the queue until the process is stopped, and waits out any outage of Redis. */
export function serve({ url, engines, jobs, note }: Service): Promise<void> {
  const address = new Address(url);
  const offer = new Offer(engines);
  return withRunner(jobs, async (runner) => {
    // Catches a misspelt name. A plug-in's options come with each job, so it cannot be tried yet.
    for (const engine of engines) if (parseSpec(engine).kind === 'built-in') await runner.describe(engine);
    const connection = await address.connect();
    const settings = { connection, concurrency: jobs, autorun: false, ...TAKEOVER };
    const worker = new Worker(QUEUE_NAME, ({ data }) => fill(data, offer, runner, note), settings);
    let quietUntil = 0;
    worker.on('error', (error) => {
      if (Date.now() < quietUntil) return;
      quietUntil = Date.now() + MS_BETWEEN_ERRORS;
      note(`Redis at ${address.shown}: ${address.explain(error)}; trying again`);
    });
    note(`taking runs from ${address.shown}, ${jobs} at a time`);
    await worker.run().finally(() => connection.disconnect());
  });
}
