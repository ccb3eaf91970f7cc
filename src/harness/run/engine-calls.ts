import { loadEngine } from '../../sandbox/plugins.js';
import type { CallContext } from '../../sandbox/pool.js';
import { execute, type Listener } from './execute.js';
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

export function solve(task: Task, { report, noteError }: CallContext<ProgressMessage>): Promise<Outcome> {
  let lastSent = 0;
  const listener: Listener = (point, plan) => {
    if (plan === undefined && point.seconds - lastSent < SECONDS_BETWEEN_MESSAGES) return;
    lastSent = point.seconds;
    report({ point, plan: JSON.stringify(plan) });
  };
  return execute(task, listener, noteError);
}

export async function describe(spec: string): Promise<EngineFacts> {
  const { engine, options } = await loadEngine(spec);
  return { name: engine.name, exact: engine.exact === true, options: JSON.parse(JSON.stringify(options) ?? '{}') };
}
