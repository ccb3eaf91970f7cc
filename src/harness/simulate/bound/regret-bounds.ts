import { relax, requireRoom } from '../../../engines/baselines/relax.js';
import { type Formulation, formulate, ownLegOf, pointOf } from '../../../engines/ilp/formulation.js';
import { indexMoves } from '../../../engines/start.js';
import type { Instance, UncertainInstance } from '../../../model/formats/instance.js';
import type { Plan } from '../../../model/formats/plan.js';
import { IndexedInstance } from '../../../model/indexed.js';
import { highsSolver } from '../../../solvers/highs.js';
import type { LinearModel } from '../../../solvers/linear-model.js';
import { Charge } from './charge.js';

export interface BoundedScenario {
  instance: UncertainInstance;
  /** In cents. */
  weights: Float32Array;
  realised: Instance;
  plans: (Plan | undefined)[];
  /** Whether hindsight must plan in whole numbers. */
  isWhole: boolean;
}

/**
 * For each valid plan, in cents: the most that hindsight can earn after its charge, less what the plan earns after the
 * same charge. Null when the time is up.
 */
export function regretBounds(scenario: BoundedScenario, { deadline }: { deadline: number }): (number | null)[] | null {
  requireRoom(scenario.realised, 'leave out --bound');
  const indexed = new IndexedInstance(scenario.realised);
  const formulation = chargedHindsight(indexed, scenario);
  const { model } = formulation;
  const duals = relax(model, deadline)?.duals;
  if (duals === undefined) return null;
  const searched =
    scenario.isWhole && model.columns.length > 0 ? highsSolver.solveInteger(model, { deadline }).bound : null;
  // The search takes an objective in whole cents for granted, and may stop half of one short.
  const most = Math.min(ceilingAt(model, duals), (searched ?? Number.POSITIVE_INFINITY) + 1);
  return scenario.plans.map((plan) => {
    if (plan === undefined) return null;
    const bound = most - model.valueAt(pointOf(formulation, indexMoves(scenario.realised, plan)));
    // Only rounding can leave it below 0, since the plan is a point of the model.
    if (bound < -(0.5 + 1e-9 * Math.abs(most))) throw new Error('contradiction: a plan beats the charged hindsight');
    return Math.max(0, bound);
  });
}

/** The full model: the charge depends on the period, so no departure stands in for another. */
function chargedHindsight(indexed: IndexedInstance, { instance, weights }: BoundedScenario): Formulation {
  const charge = new Charge(instance);
  const counts = indexed.loads.map(({ count }) => count);
  const totals = charge.totals(
    weights,
    charge.surprisesIn(() => counts),
  );
  const formulation = formulate(indexed);
  formulation.meanings.forEach((meaning, at) => {
    const { kind, subject, period, vehicleClass } = meaning;
    const column = formulation.model.columns[at];
    const leg = ownLegOf(indexed, meaning);
    if (leg) column.objective -= totals[charge.onTruck(period, indexed.node(leg.arrival, vehicleClass, leg.to))];
    if (kind === 'loaded' || kind === 'outsourced') column.objective += totals[charge.onLoad(period, subject)];
  });
  return formulation;
}

/** Weak duality. No point of the model is worth more, however wrong the solver's duals may be. */
function ceilingAt({ rows, columns }: LinearModel, duals: Float64Array): number {
  const reduced = columns.map(({ objective }) => objective);
  let ceiling = 0;
  rows.forEach(({ sense, limit, columns, coefficients }, row) => {
    const dual = sense === '=' ? duals[row] : Math.max(0, duals[row]);
    ceiling += dual * limit;
    for (const [entry, column] of columns.entries()) reduced[column] -= dual * coefficients[entry];
  });
  return columns.reduce((sum, { upper }, column) => sum + upper * Math.max(0, reduced[column]), ceiling);
}
