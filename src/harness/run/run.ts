import { NEEDS } from '../../engines/needs.js';
import { checkPlan, type Verdict, type Violation } from '../../model/checker/check.js';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/formats/instance.js';
import { isWithinSolverRange } from '../../model/formats/limits.js';
import { type Plan, parsePlan } from '../../model/formats/plan.js';
import { floorCents, fromCents } from '../../model/money.js';
import type { Footprint } from '../../sandbox/footprint.js';
import { parseSpec } from '../../sandbox/spec.js';

export const NEEDS_EARLIER_RUNS = 'the failure needs earlier runs, or chance, since the run passes in a fresh process';

/** One engine on one instance. It is plain data, so that it can cross to a process or a machine. */
export interface Task {
  instance: Instance;
  engine: string;
  seed: number;
  /** Seconds, or null for no limit. */
  timeLimit: number | null;
  /** Whether to find out if the engine changes its copy of the instance, which harms no other run. */
  watchesInput?: boolean;
}

/** A point of an engine's own account of its progress. Only the final plan is checked. */
export interface TracePoint {
  seconds: number;
  iteration?: number;
  objective?: number;
  bound?: number;
}

/** How a task ended, in the engine's own unchecked words. */
export type Outcome = {
  seconds: number;
  timedOut: boolean;
  trace: TracePoint[];
  /** What an outside engine had loaded. */
  footprint?: Footprint;
  /** It failed after other runs, and then did not in a fresh process. */
  needsEarlierRuns?: boolean;
} & (
  | { status: 'plan'; plan: unknown; changedInput?: boolean }
  | { status: 'no-plan' | 'skipped' | 'failed'; message: string; bound?: number | null; stats?: Plan['stats'] }
);

export const STATUSES = ['optimal', 'feasible', 'no-plan', 'invalid', 'failed', 'skipped'] as const;
export type Status = (typeof STATUSES)[number];

/** What a proved bound rests on: a certificate that the checker recomputed, or the search of `ilp`'s solver. */
export const PROOFS = ['checked', 'solver'] as const;
export type Proof = (typeof PROOFS)[number];

/** A finished task after checking. */
export interface Run {
  engine: string;
  seed: number;
  /** `optimal` only when `provedBound` equals the objective. */
  status: Status;
  /** The checker's figure, and null without a valid plan. */
  objective: number | null;
  /** What the engine claims. */
  bound: number | null;
  claimsOptimal: boolean;
  /** A bound that the checker recomputed, or the built-in ILP's where counts are within a solver's range. */
  provedBound: number | null;
  proof?: Proof;
  seconds: number;
  timedOut: boolean;
  /** Why there is no valid plan. */
  message?: string;
  stats: Record<string, unknown>;
  trace: TracePoint[];
}

export interface Result {
  run: Run;
  /** Present when it is well formed, even if it breaks a rule. */
  plan?: Plan;
  violations: Violation[];
  changedInput: boolean;
}

/** Decided by the spec, never by the name that an engine gives itself. */
export function isReference(engine: string): boolean {
  const { kind, name } = parseSpec(engine);
  return kind === 'built-in' && name === 'ilp';
}

/** The reference may time out, and any engine may decline a model, without failing a comparison. */
export function isEngineFailure({ engine, status }: Pick<Run, 'engine' | 'status'>): boolean {
  return status === 'failed' || (status === 'no-plan' && !isReference(engine));
}

export function timeLimitFor(engine: string, chosen: number | undefined): number | null {
  const { kind, name } = parseSpec(engine);
  return chosen ?? (kind === 'built-in' ? NEEDS.get(name)?.timeLimit : null) ?? null;
}

/** The one door from an engine to a number: nothing that has not passed the checker gets through. */
export function checkOutcome(
  { instance, engine, seed }: Task,
  outcome: Outcome,
  done?: { plan: Plan; verdict: Verdict },
): Result {
  const { seconds, timedOut, trace } = outcome;
  const base = { engine, seed, objective: null, bound: null, claimsOptimal: false, provedBound: null };
  const caveat = outcome.needsEarlierRuns ? `${NEEDS_EARLIER_RUNS}: ` : '';
  const without = (status: Status, message: string, more: Partial<Run> = {}): Result => ({
    run: { ...base, status, seconds, timedOut, message: caveat + message, stats: {}, trace, ...more },
    violations: [],
    changedInput: false,
  });
  const isBelieved = (): boolean => isReference(engine) && isWithinSolverRange(instance);
  if (outcome.status !== 'plan') {
    const bound = isBelieved() ? (outcome.bound ?? null) : null;
    const proved: Partial<Run> = bound === null ? {} : { bound, provedBound: bound, proof: 'solver' };
    return without(outcome.status, outcome.message, { ...proved, stats: outcome.stats ?? {} });
  }

  let plan: Plan;
  try {
    plan = done?.plan ?? parsePlan(outcome.plan, 'malformed plan');
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return without('failed', firstOf(error.message.split('\n')));
  }
  const { valid, violations, objective, certifiedBound } = done?.verdict ?? checkPlan(instance, plan);
  const changedInput = outcome.changedInput ?? false;
  if (!valid) {
    const message = firstOf(violations.map((violation) => violation.message));
    return { ...without('invalid', message), plan, violations, changedInput };
  }

  const bound = plan.bound === null ? null : fromCents(floorCents(plan.bound));
  const provedBound = certifiedBound ?? (isBelieved() ? bound : null);
  const run: Run = {
    ...base,
    status: provedBound === objective ? 'optimal' : 'feasible',
    objective,
    bound,
    claimsOptimal: plan.status === 'optimal',
    provedBound,
    ...(provedBound !== null && { proof: certifiedBound === null ? 'solver' : 'checked' }),
    seconds,
    timedOut: timedOut || plan.stats?.stopped === 'time-limit',
    stats: plan.stats ?? {},
    trace,
  };
  return { run, plan, violations, changedInput };
}

function firstOf([first, ...others]: string[]): string {
  return others.length > 0 ? `${first} (and ${others.length} more)` : first;
}
