import loadGlpk, { type GLPK, type LP } from 'glpk.js/node';
import { guarded } from './abort.js';
import type { LinearModel } from './linear-model.js';
import { type Limits, type RawResult, type Solver, secondsLeft } from './solver.js';

const glpk = await (loadGlpk as unknown as () => Promise<GLPK>)();

/** GLPK prunes branches within this share of its best objective. */
const PRUNING_TOLERANCE = 1e-7;
/** Its simplex tolerance grows with the largest coefficient, and past this it can hide a whole unit. */
const LARGEST_EXACT_COEFFICIENT = 1e9;

function toLp({ columns, rows }: LinearModel, shift: number): LP {
  const name = (column: number): string => `x${column}`;
  return {
    name: 'model',
    objective: {
      direction: glpk.GLP_MAX,
      name: 'objective',
      vars: [
        ...columns.map(({ objective }, column) => ({ name: name(column), coef: objective })),
        { name: 'shift', coef: -shift },
      ],
    },
    subjectTo: rows.map((row, index) => ({
      name: `r${index}`,
      vars: row.columns.map((column, entry) => ({ name: name(column), coef: row.coefficients[entry] })),
      bnds: { type: row.sense === '=' ? glpk.GLP_FX : glpk.GLP_UP, lb: row.limit, ub: row.limit },
    })),
    bounds: [
      // GLP_DB fails silently when both bounds are equal.
      ...columns.map(({ upper }, column) => ({
        name: name(column),
        type: upper === 0 ? glpk.GLP_FX : glpk.GLP_DB,
        lb: 0,
        ub: upper,
      })),
      { name: 'shift', type: glpk.GLP_FX, lb: 1, ub: 1 },
    ],
    generals: columns.map((_, column) => name(column)),
  };
}

/** Maximises the objective less `shift`. */
function search(model: LinearModel, limits: Limits, shift: number): RawResult {
  // A tmlim of 0 or Infinity, or presolve turned off, makes it fail silently.
  const tmlim = Math.min(Math.ceil(secondsLeft(limits)), 2_000_000);
  const settings = { msglev: glpk.GLP_MSG_OFF, presol: true, tmlim };
  const { status, z, vars } = guarded('glpk', () => glpk.solve(toLp(model, shift), settings)).result;
  if (status !== glpk.GLP_OPT && status !== glpk.GLP_FEAS) return { point: null, bound: null };
  const point = model.columns.map((_, column) => vars[`x${column}`]);
  return { point, bound: status === glpk.GLP_OPT ? shift + z + PRUNING_TOLERANCE * (1 + Math.abs(z)) : null };
}

export const glpkSolver: Solver = {
  mostColumns: 1_000_000,

  solveInteger(model: LinearModel, limits: Limits): RawResult {
    const first = search(model, limits, 0);
    if (first.point === null || first.bound === null) return first;
    if (model.largestObjective() > LARGEST_EXACT_COEFFICIENT) return { point: first.point, bound: null };
    const value = model.valueAt(first.point);
    if (first.bound - value < 0.5) return first;
    // With the objective shifted to about zero, the pruning tolerance is far below one unit.
    limits.onImprovement?.(first);
    const second = search(model, limits, Math.round(value));
    return second.bound === null ? first : second;
  },
};
