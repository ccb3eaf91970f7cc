import { show } from '../errors.js';
import type { Instance } from '../formats/instance.js';
import type { Plan } from '../formats/plan.js';
import { floorCents, formatMoney, fromCents, toCents } from '../money.js';
import { certifiedBound } from './certificate.js';
import { auditMoves, type Violation } from './check-moves.js';
import { TooManyRoutes } from './front.js';

export type { Rule, Violation } from './check-moves.js';

/** Where a plan's money comes from and goes. Costs and penalties are positive. */
export interface Breakdown {
  ownRewards: number;
  thirdPartyRewards: number;
  emptyCosts: number;
  holdCosts: number;
  penalties: number;
}

export interface Verdict {
  valid: boolean;
  violations: Violation[];
  /** What the plan's moves really earn, whatever the plan says. */
  objective: number;
  breakdown: Breakdown;
  /** The bound recomputed from the plan's prices, or null when it has none. */
  certifiedBound: number | null;
}

/** Holds a plan against every rule of the model. It reads the two documents alone, and no engine's code. */
export function checkPlan(instance: Instance, plan: Plan): Verdict {
  const { violations, cents } = auditMoves(instance, plan);
  const asMoney = (amount: bigint): number => fromCents(Number(amount));
  const objective = asMoney(
    cents.ownRewards + cents.thirdPartyRewards - cents.emptyCosts - cents.holdCosts - cents.penalties,
  );
  const { faults, bound } = auditCertificate(instance, plan);
  const certified = bound === undefined ? null : asMoney(bound);
  violations.push(...faults, ...auditClaims(plan, objective, certified));
  return {
    valid: violations.length === 0,
    violations,
    objective,
    breakdown: {
      ownRewards: asMoney(cents.ownRewards),
      thirdPartyRewards: asMoney(cents.thirdPartyRewards),
      emptyCosts: asMoney(cents.emptyCosts),
      holdCosts: asMoney(cents.holdCosts),
      penalties: asMoney(cents.penalties),
    },
    certifiedBound: certified,
  };
}

function* auditClaims(plan: Plan, objective: number, certified: number | null): Iterable<Violation> {
  const earned = formatMoney(objective);
  if (toCents(plan.objective) !== toCents(objective)) {
    const message = `the plan states an objective of ${formatMoney(plan.objective)}, but it earns ${earned}`;
    yield { rule: 'objective', message };
  }
  if (plan.bound === null) return;
  const bound = floorCents(plan.bound);
  const stated = formatMoney(fromCents(bound));
  if (bound < toCents(objective)) {
    yield { rule: 'bound', message: `the bound ${stated} is below the plan's own objective of ${earned}` };
  } else if (certified !== null && bound < toCents(certified)) {
    const message = `the bound ${stated} is not supported by its prices, which prove only ${formatMoney(certified)}`;
    yield { rule: 'bound', message };
  }
  if (plan.status === 'optimal' && bound > toCents(objective)) {
    yield { rule: 'optimality', message: `the plan is called optimal, but its bound ${stated} is above ${earned}` };
  }
}

function auditCertificate(instance: Instance, plan: Plan): { faults: Violation[]; bound?: bigint } {
  const faults = auditNames(instance, plan);
  if (plan.prices === undefined || faults.length > 0) return { faults };
  try {
    return { faults, bound: certifiedBound(instance, plan.prices, plan.remembered) };
  } catch (error) {
    if (!(error instanceof TooManyRoutes)) throw error;
    return { faults: [{ rule: 'bound', message: 'the remembered loads leave too many routes to check; list fewer' }] };
  }
}

function auditNames(instance: Instance, { prices = [], remembered = [] }: Plan): Violation[] {
  const ids = new Set(instance.loads.map((load) => load.id));
  const priced = new Set<string>();
  const violations: Violation[] = [];
  for (const { load } of prices) {
    if (!ids.has(load)) violations.push({ rule: 'names', message: `prices: there is no load ${show(load)}` });
    else if (priced.has(load)) violations.push({ rule: 'bound', message: `load ${show(load)} has two prices` });
    priced.add(load);
  }
  for (const load of remembered.filter((id) => !ids.has(id))) {
    violations.push({ rule: 'names', message: `remembered: there is no load ${show(load)}` });
  }
  return violations;
}
