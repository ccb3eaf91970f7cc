import loadHighs, { type Highs, type ModelData } from 'highs';
import type { LinearModel } from './linear-model.js';

const highs = await (loadHighs as unknown as () => Promise<Highs>)();
const { modelStatus, objectiveSense } = highs.constants;

function modelData({ columns, rows }: LinearModel): ModelData {
  const starts = [0];
  for (const row of rows) starts.push(starts[starts.length - 1] + row.columns.length);
  const size = { numCols: columns.length, numRows: rows.length };
  return {
    ...size,
    sense: objectiveSense.maximize,
    colCost: columns.map((column) => column.objective),
    colLower: new Float64Array(columns.length),
    colUpper: columns.map((column) => column.upper),
    rowLower: rows.map((row) => (row.sense === '=' ? row.limit : -highs.infinity)),
    rowUpper: rows.map((row) => row.limit),
    matrix: {
      format: 'csr',
      ...size,
      starts,
      indices: rows.flatMap((row) => row.columns),
      values: rows.flatMap((row) => row.coefficients),
    },
  };
}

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
  const model = highs.createModel({
    ...modelData(linear),
    colCost: linear.columns.map(({ objective }) => objective / scale),
  });
  const optimum = (): number => {
    if (model.run().modelStatus !== modelStatus.optimal) throw new Error('highs could not solve a feasible relaxation');
    return scale * model.getObjectiveValue();
  };
  const valueWith = (row: number, change: number): number => {
    const { limit } = linear.rows[row];
    model.changeRowBounds(row, limit + change, limit + change);
    const value = optimum();
    model.changeRowBounds(row, limit, limit);
    return value;
  };
  try {
    model.options.set({ output_flag: false, presolve: 'off' });
    return ask({ value: optimum(), point: model.getSolution().colValue, valueWith });
  } finally {
    model.dispose();
  }
}
