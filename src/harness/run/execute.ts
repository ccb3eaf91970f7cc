import { NoPlanError, type Progress } from '../../model/engine.js';
import { messageOf } from '../../model/errors.js';
import { createRandom } from '../../model/random.js';
import { loadEngine } from '../../sandbox/plugins.js';
import type { CallContext } from '../../sandbox/pool.js';
import type { Outcome, Task, TracePoint } from './run.js';
import { Trace } from './trace.js';

export type Listener = (point: TracePoint, plan: Progress['plan']) => void;

/** Runs a task in this process, where only the engine's good manners keep the time limit. */
export async function execute(
  { instance, engine: spec, seed, timeLimit, watchesInput }: Task,
  listener?: Listener,
  onError?: (error: unknown) => void,
): Promise<Outcome> {
  const deadline = timeLimit === null ? Number.POSITIVE_INFINITY : Date.now() + timeLimit * 1000;
  const trace = new Trace();
  let started = performance.now();
  const elapsed = (): number => (performance.now() - started) / 1000;
  const progress = (report: Progress): void => {
    const point = trace.add(elapsed(), report);
    listener?.(point, report.plan);
  };
  const ending = () => ({ seconds: elapsed(), timedOut: Date.now() >= deadline, trace: trace.points() });

  try {
    const { engine, options } = await loadEngine(spec);
    const before = watchesInput && JSON.stringify(instance);
    const context = { options, seed, random: createRandom(seed, 'engine'), deadline, progress };
    started = performance.now();
    const plan = await engine.solve(instance, context);
    // Through JSON, so that a plan from a module means just what its file would.
    const copy: unknown = JSON.parse(JSON.stringify(plan) ?? 'null');
    const changedInput = watchesInput && JSON.stringify(instance) !== before;
    return { status: 'plan', ...ending(), plan: copy, changedInput };
  } catch (error) {
    onError?.(error);
    if (!(error instanceof NoPlanError)) return { status: 'failed', message: messageOf(error), ...ending() };
    const { status, message, bound, stats } = error;
    return { status, message, bound, stats, ...ending(), timedOut: status === 'no-plan' };
  }
}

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

/** Passes on every plan, and other progress now and then. */
export function throttled(report: (message: ProgressMessage) => void): Listener {
  let lastSent = 0;
  return (point, plan) => {
    if (plan === undefined && point.seconds - lastSent < SECONDS_BETWEEN_MESSAGES) return;
    lastSent = point.seconds;
    report({ point, plan: JSON.stringify(plan) });
  };
}

export function solve(task: Task, { report, noteError }: CallContext<ProgressMessage>): Promise<Outcome> {
  return execute(task, throttled(report), noteError);
}

export async function describe(spec: string): Promise<EngineFacts> {
  const { engine, options } = await loadEngine(spec);
  return { name: engine.name, exact: engine.exact === true, options: JSON.parse(JSON.stringify(options) ?? '{}') };
}
