import { parentPort } from 'node:worker_threads';
import { messageOf } from '../model/errors.js';
import type { Plan } from '../model/plan.js';
import { execute } from './execute.js';
import { loadEngine } from './plugins.js';
import type { Outcome, Task, TracePoint } from './run.js';

export interface ProgressMessage {
  id: number;
  point: TracePoint;
  plan?: Plan;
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

export function solve({ id, task }: { id: number; task: Task }): Promise<Outcome> {
  let lastSent = 0;
  return execute(task, (point, plan) => {
    if (plan === undefined && point.seconds - lastSent < SECONDS_BETWEEN_MESSAGES) return;
    lastSent = point.seconds;
    parentPort?.postMessage({ id, point, plan } satisfies ProgressMessage);
  });
}

export async function describe(spec: string): Promise<EngineFacts | { refusal: string }> {
  try {
    const { engine, options } = await loadEngine(spec);
    return { name: engine.name, exact: engine.exact === true, options: JSON.parse(JSON.stringify(options) ?? '{}') };
  } catch (error) {
    return { refusal: messageOf(error) };
  }
}
