import loadHighs, { type Highs, type Model, type ModelData } from 'highs';
import type { LinearModel } from './linear-model.js';
import { type Limits, type RawResult, type Solver, secondsLeft } from './solver.js';

const highs = await (loadHighs as unknown as () => Promise<Highs>)();
const { callbackType, modelStatus, objectiveSense, variableType } = highs.constants;
const FEASIBLE_POINT = 2;

function modelData({ columns, rows }: LinearModel): ModelData {
  const starts = new Int32Array(rows.length + 1);
  rows.forEach((row, index) => {
    starts[index + 1] = starts[index] + row.columns.length;
  });
  const indices = new Int32Array(starts[rows.length]);
  const values = new Float64Array(indices.length);
  rows.forEach((row, index) => {
    indices.set(row.columns, starts[index]);
    values.set(row.coefficients, starts[index]);
  });
  const size = { numCols: columns.length, numRows: rows.length };
  return {
    ...size,
    sense: objectiveSense.maximize,
    colCost: Float64Array.from(columns, (column) => column.objective),
    colLower: new Float64Array(columns.length),
    colUpper: Float64Array.from(columns, (column) => column.upper),
    rowLower: Float64Array.from(rows, (row) => (row.sense === '=' ? row.limit : -highs.infinity)),
    rowUpper: Float64Array.from(rows, (row) => row.limit),
    matrix: { format: 'csr', ...size, starts, indices, values },
  };
}

function withModel<T>(data: ModelData, limits: Limits, use: (model: Model) => T): T {
  const model = highs.createModel(data);
  try {
    model.options.set({ output_flag: false });
    if (Number.isFinite(limits.deadline)) model.options.set({ time_limit: secondsLeft(limits) });
    return use(model);
  } finally {
    model.dispose();
  }
}

function finite(value: unknown): number | null {
  return typeof value === 'number' && Math.abs(value) < 1e20 ? value : null;
}

export const highsSolver: Solver = {
  mostColumns: 3_000_000,

  solveInteger(linear: LinearModel, limits: Limits): RawResult {
    const integrality = new Int32Array(linear.columns.length).fill(variableType.integer);
    return withModel({ ...modelData(linear), integrality }, limits, (model) => {
      // The default relative gap would call a plan optimal 0.01% short of the optimum.
      model.options.set({ mip_rel_gap: 0, mip_abs_gap: 0.5 });
      const { modelStatus: status } = model.run({
        [callbackType.mipImprovingSolution]: ({ data }) =>
          void limits.onImprovement?.({ point: data.mip_solution ?? null, bound: finite(data.mip_dual_bound) }),
      });
      const hasPoint = Number(model.info.get('primal_solution_status')) === FEASIBLE_POINT;
      const searched = status === modelStatus.optimal || status === modelStatus.timeLimit;
      return {
        point: hasPoint ? model.getSolution().colValue : null,
        bound: searched ? finite(model.info.get('mip_dual_bound')) : null,
      };
    });
  },
};

export interface Relaxation {
  value: number;
  point: Float64Array;
  /** For each row, what one more unit of its limit is worth. */
  duals: Float64Array;
}

/** The optimum without the rule of whole numbers, or null when there is none in time. */
export function solveRelaxation(linear: LinearModel, limits: Limits, method: 'simplex' | 'ipm'): Relaxation | null {
  if (linear.columns.length === 0) {
    return { value: 0, point: new Float64Array(), duals: new Float64Array(linear.rows.length) };
  }
  return withModel(modelData(linear), limits, (model) => {
    model.options.set({ solver: method });
    if (model.run().modelStatus !== modelStatus.optimal) return null;
    const { colValue, rowDual } = model.getSolution();
    return { value: model.getObjectiveValue(), point: colValue, duals: rowDual };
  });
}
