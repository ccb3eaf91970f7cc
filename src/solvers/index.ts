import type { LinearModel } from './linear-model.js';
import type { Limits, RawResult, Solver } from './solver.js';

export const SOLVER_NAMES = ['highs', 'glpk', 'lp-solver'] as const;
export type SolverName = (typeof SOLVER_NAMES)[number];

/** Each solver's package and adapter. Adapters load on first use, so that `--help` costs nothing. */
export const SOLVERS: Record<SolverName, { package: string; description: string; load(): Promise<Solver> }> = {
  highs: {
    package: 'highs',
    description: 'HiGHS: the strongest on hard models, and the only one with a bound on time-out',
    load: async () => (await import('./highs.js')).highsSolver,
  },
  glpk: {
    package: 'glpk.js',
    description: 'GLPK: a second opinion on small and medium models',
    load: async () => (await import('./glpk.js')).glpkSolver,
  },
  'lp-solver': {
    package: 'javascript-lp-solver',
    description: 'plain JavaScript: a third opinion, up to 1,000 columns',
    load: async () => (await import('./lp-solver.js')).lpSolver,
  },
};

/** A solver's result after checking. It is optimal only when `bound` equals `value`. */
export interface Solution {
  best: { point: Float64Array; value: number } | null;
  bound: number | null;
}

/** Takes no solver at its word: the point is rounded, held against the model and scored afresh. */
export function settle(model: LinearModel, raw: RawResult): Solution {
  // The optimum is whole. The margin keeps a bound that noise left just under a whole number from losing it.
  const bound = raw.bound === null ? null : Math.floor(raw.bound + 0.25);
  const point = raw.point && Float64Array.from(raw.point, (value) => Math.round(value) + 0);
  if (point === null || !model.admits(point)) return { best: null, bound };
  const value = model.valueAt(point);
  // A bound below a feasible point is wrong, and so proves nothing.
  return { best: { point, value }, bound: bound !== null && bound >= value ? bound : null };
}

/** The result is never worse than the start, whatever the solver makes of it. */
export function solveInteger(solver: Solver, model: LinearModel, limits: Limits): Solution {
  const raw = model.columns.length === 0 ? { point: [], bound: 0 } : solver.solveInteger(model, limits);
  const solution = settle(model, raw);
  const { start } = limits;
  if (start === undefined || (solution.best !== null && solution.best.value >= model.valueAt(start))) return solution;
  return settle(model, { point: start, bound: raw.bound });
}
