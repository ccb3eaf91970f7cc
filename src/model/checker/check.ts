import type { Instance } from '../formats/instance.js';
import type { Plan } from '../formats/plan.js';
import { floorCents, formatMoney, fromCents, toCents } from '../money.js';
import { auditMoves, type Violation } from './check-moves.js';
import { auditProof } from './proof.js';
import { type Breakdown, ITEMS, type Item } from './terms.js';

export type { Rule, Violation } from './check-moves.js';

export interface Verdict {
  valid: boolean;
  violations: Violation[];
  /** What the plan's moves really earn, whatever the plan says. */
  objective: number;
  breakdown: Breakdown;
  /** The bound recomputed from the plan's prices or tree, or null when it has none. */
  certifiedBound: number | null;
  /** A claim of a valid plan that nothing bears out or refutes. */
  unverified?: 'optimal' | 'bound';
}

/** Holds a plan against every rule of the model. It reads the two documents alone, and no engine's code. */
export function checkPlan(instance: Instance, plan: Plan): Verdict {
  const { violations: broken, cents } = auditMoves(instance, plan);
  const asMoney = (amount: bigint): number => fromCents(Number(amount));
  const objective = asMoney([...cents].reduce((sum, [item, amount]) => sum + BigInt(ITEMS[item].sign) * amount, 0n));
  const breakdown = {} as Breakdown;
  for (const [item, amount] of cents) breakdown[item] = asMoney(amount);
  const { faults, bound } = auditProof(instance, plan);
  const certifiedBound = bound === undefined ? null : asMoney(bound);
  const claims = [...auditObjective(plan, objective, breakdown), ...auditClaims(plan, objective, certifiedBound)];
  const violations = [...broken, ...faults, ...claims];
  const verdict: Verdict = { valid: violations.length === 0, violations, objective, breakdown, certifiedBound };
  if (!verdict.valid) return verdict;
  if (plan.status === 'optimal' && certifiedBound !== objective) return { ...verdict, unverified: 'optimal' };
  return plan.bound !== null && certifiedBound === null ? { ...verdict, unverified: 'bound' } : verdict;
}

/** An engine that was written before a term existed leaves it out, so the message names such terms. */
function auditObjective(plan: Plan, objective: number, breakdown: Breakdown): Violation[] {
  const missing = toCents(objective) - toCents(plan.objective);
  if (missing === 0) return [];
  const terms = (Object.entries(breakdown) as [Item, number][]).flatMap(([item, money]) => {
    const { field, sign } = ITEMS[item];
    return field && money !== 0 ? [{ name: field.name, money: sign * money }] : [];
  });
  const subsets = Array.from({ length: 2 ** terms.length }, (_, bits) => terms.filter((_, bit) => bits & (1 << bit)));
  const leftOut = subsets.find((set) => set.reduce((sum, { money }) => sum + toCents(money), 0) === missing);
  const named = (leftOut ?? terms).map(({ name, money }) => `${name} (${formatMoney(money)})`).join(' and ');
  const cause = named && (leftOut ? `; it leaves out ${named}` : `, which counts ${named}`);
  const message = `the plan states an objective of ${formatMoney(plan.objective)}, but it earns ${formatMoney(objective)}${cause}`;
  return [{ rule: 'objective', message }];
}

function* auditClaims(plan: Plan, objective: number, certified: number | null): Iterable<Violation> {
  const earned = formatMoney(objective);
  if (plan.bound === null) return;
  const bound = floorCents(plan.bound);
  const stated = formatMoney(fromCents(bound));
  if (bound < toCents(objective)) {
    yield { rule: 'bound', message: `the bound ${stated} is below the plan's own objective of ${earned}` };
  } else if (certified !== null && bound < toCents(certified)) {
    const proof = plan.tree ? 'its tree, which proves' : 'its prices, which prove';
    const message = `the bound ${stated} is not supported by ${proof} only ${formatMoney(certified)}`;
    yield { rule: 'bound', message };
  }
  if (plan.status === 'optimal' && bound > toCents(objective)) {
    yield { rule: 'optimality', message: `the plan is called optimal, but its bound ${stated} is above ${earned}` };
  }
}
