import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'bullmq';
import { messageOf } from '../../model/errors.js';
import { changedFiles } from '../../sandbox/footprint.js';
import { parseSpec } from '../../sandbox/spec.js';
import { waitFor } from '../../sandbox/waits.js';
import type { Outcome, Task } from '../run/run.js';
import { type Runner, withRunner } from '../run/runner.js';
import { formatSeconds } from '../wording.js';
import { Address, BULL_SETTINGS } from './connection.js';
import { Offer, parseOrder, QUEUE_NAME } from './order.js';

const LEASE = waitFor('lease');
/** A run that keeps killing workers is failed. */
const TAKEOVER = { lockDuration: LEASE, lockRenewTime: LEASE / 4, stalledInterval: LEASE / 8, maxStalledCount: 5 };
const MS_BETWEEN_ERRORS = 30_000;
const RETRY_MS = 1000;

interface Service {
  url: string;
  /** The only plug-ins and executables that will be run. */
  engines: readonly string[];
  jobs: number;
  note(text: string): void;
}

/** After any error but a lost connection, BullMQ asks for a job again at once, and for ever. */
class PatientWorker extends Worker {
  protected override moveToActive(token: string, name?: string): ReturnType<Worker['moveToActive']> {
    return super.moveToActive(token, name).catch((error: unknown) => sleep(RETRY_MS).then(() => Promise.reject(error)));
  }
}

/** A process keeps the modules that it first loaded, and a worker outlives many edits. */
async function runAsItIsNow(runner: Runner, task: Task): Promise<Outcome> {
  const { outcome, afterOthers } = await runner.confirmed(task);
  if (!afterOthers || !outcome.footprint || changedFiles(task.engine, outcome.footprint).length === 0) return outcome;
  await runner.discard(task.engine);
  return runner.outcome(task, undefined, { fresh: true });
}

/** The engine runs in another process, which leaves this one free to keep the job's lock alive. */
async function fill(data: unknown, offer: Offer, runner: Runner, note: Service['note']): Promise<Outcome> {
  try {
    const order = parseOrder(data);
    const { instance, seed, timeLimit } = order;
    const outcome = await runAsItIsNow(runner, { instance, engine: offer.specFor(order), seed, timeLimit });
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
    const settings = { connection, concurrency: jobs, autorun: false, ...TAKEOVER, ...BULL_SETTINGS };
    const worker = new PatientWorker(QUEUE_NAME, ({ data }) => fill(data, offer, runner, note), settings);
    let quietUntil = 0;
    const refused = new Promise<never>((_, reject) => {
      worker.on('error', (error) => {
        if (/\bNOPERM\b|can't run this command/.test(error.message)) reject(address.refusal(error));
        else if (Date.now() >= quietUntil) {
          quietUntil = Date.now() + MS_BETWEEN_ERRORS;
          note(`Redis at ${address.shown}: ${address.explain(error)}; trying again`);
        }
      });
    });
    note(`taking runs from ${address.shown}, ${jobs} at a time`);
    try {
      await Promise.race([worker.run(), refused]);
    } finally {
      await worker.close(true).catch(() => undefined);
      connection.disconnect();
    }
  });
}
