import imported, { type Model, type SolveResult, type SolverAPI } from 'javascript-lp-solver';
import type { LinearModel } from './linear-model.js';
import { type Limits, type RawResult, type Solver, secondsLeft } from './solver.js';

const library = imported as unknown as SolverAPI;

function toModel({ columns, rows }: LinearModel): Model {
  const model: Model = { optimize: 'objective', opType: 'max', constraints: {}, variables: {}, ints: {} };
  columns.forEach(({ objective, upper }, column) => {
    model.variables[`x${column}`] = { objective, [`u${column}`]: 1 };
    model.constraints[`u${column}`] = { max: upper };
  });
  rows.forEach((row, index) => {
    model.constraints[`r${index}`] = row.sense === '=' ? { equal: row.limit } : { max: row.limit };
    row.columns.forEach((column, entry) => {
      model.variables[`x${column}`][`r${index}`] = row.coefficients[entry];
    });
  });
  model.ints = Object.fromEntries(columns.map((_, column) => [`x${column}`, true]));
  return model;
}

export const lpSolver: Solver = {
  mostColumns: 1000,

  solveInteger(model: LinearModel, limits: Limits): RawResult {
    const timeout = Number.isFinite(limits.deadline) ? Math.ceil(secondsLeft(limits) * 1000) : undefined;
    // Its presolve gives wrong objectives.
    const result = library.Solve({ ...toModel(model), options: { presolve: false, timeout } }) as SolveResult;
    // On a time-out it calls a fractional point feasible, and it never says that it timed out.
    if (!result.feasible || !result.isIntegral) return { point: null, bound: null };
    const point = model.columns.map((_, column) => Number(result[`x${column}`] ?? 0));
    return { point, bound: Date.now() < limits.deadline ? model.valueAt(point.map(Math.round)) : null };
  },
};
