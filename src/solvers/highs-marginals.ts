import { modelData, reachesOptimum, withModel } from './highs.js';
import type { LinearModel } from './linear-model.js';

/** A solved relaxation that can be asked "what if", each time from the last basis. */
export interface WhatIf {
  value: number;
  point: Float64Array;
  /** The optimum with an equality row's limit changed by this much. */
  valueWith(row: number, change: number): number;
}

/** Solves the relaxation of a feasible model, and keeps it in the solver while `ask` runs. */
export function withRelaxation<T>(linear: LinearModel, ask: (relaxation: WhatIf) => T): T {
  // The simplex method gives up on very large costs. A power of two scales them without rounding.
  const largest = linear.columns.reduce((most, { objective }) => Math.max(most, Math.abs(objective)), 1);
  const scale = 2 ** Math.max(0, Math.ceil(Math.log2(largest)) - 16);
  return withModel(modelData(linear, scale), { deadline: Number.POSITIVE_INFINITY }, (model) => {
    const optimum = (): number => {
      if (!reachesOptimum(model)) throw new Error('highs could not solve a feasible relaxation');
      return scale * model.getObjectiveValue();
    };
    const valueWith = (row: number, change: number): number => {
      const { limit } = linear.rows[row];
      model.changeRowBounds(row, limit + change, limit + change);
      const value = optimum();
      model.changeRowBounds(row, limit, limit);
      return value;
    };
    model.options.set({ presolve: 'off' });
    return ask({ value: optimum(), point: model.getSolution().colValue, valueWith });
  });
}
