import { NoPlanError } from '../../model/engine.js';
import type { Instance } from '../../model/formats/instance.js';
import { countArcs } from '../../model/formats/limits.js';
import { highsSolver, type Relaxation, solveRelaxation } from '../../solvers/highs.js';
import type { LinearModel } from '../../solvers/linear-model.js';

/** Above this, the interior-point method is the faster. */
const MOST_SIMPLEX_COLUMNS = 20_000;

/** Declines an instance whose model would not fit in the solver's memory. */
export function requireRoom(instance: Instance, advice: string): void {
  const arcs = countArcs(instance);
  if (arcs > highsSolver.mostColumns)
    throw new NoPlanError('skipped', `a model of ${arcs} arcs is too large; ${advice}`);
}

/** The linear relaxation of a feasible model, or null when the time is up. */
export function relax(model: LinearModel, deadline: number): Relaxation | null {
  const methods = ['simplex', 'ipm'] as const;
  for (const method of model.columns.length > MOST_SIMPLEX_COLUMNS ? methods.toReversed() : methods) {
    if (Date.now() >= deadline) return null;
    // A little late, so that whenever the solver gives up, the caller's clock agrees that the time is up.
    const relaxation = solveRelaxation(model, { deadline: deadline + 20 }, method);
    if (relaxation) return relaxation;
  }
  if (Date.now() >= deadline) return null;
  throw new Error('highs could not solve a feasible relaxation');
}
