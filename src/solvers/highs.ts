import loadHighs, { type Highs, type Model, type ModelData } from 'highs';
import { guarded, hasAborted } from './abort.js';
import { around, hasLargeCounts, type LinearModel, NEAR } from './linear-model.js';
import { type Limits, type RawResult, type Solver, secondsLeft } from './solver.js';

const highs = await (loadHighs as unknown as () => Promise<Highs>)();
const { callbackType, modelStatus, objectiveSense, variableType } = highs.constants;
const FEASIBLE_POINT = 2;
const SIMPLEX = { dual: 1, primal: 4 } as const;
/** Below this, HiGHS's search for a first point takes longer than the rest of the solve. */
const TINY_COLUMNS = 300;

// HiGHS's tolerances are absolute. Its simplex fails on large coefficients, and on large totals rounding outgrows the
// margin by which it prunes, so that it proves an optimum one too low. So it is given the objective in a larger unit.
const LARGEST_COEFFICIENT = 2 ** 20;
const LARGEST_TOTAL = 2 ** 30;
/** In any larger unit, its tolerances would come near a whole 1 of the objective. */
const LARGEST_UNIT = 2 ** 16;
const NOISE = 2 ** -48;
/** HiGHS refuses an option beyond 32 bits. */
const MOST_NODES = 2 ** 31 - 1;

/** A power of two, so that dividing by it is exact. */
export function unitFor(linear: LinearModel, total = 0): number {
  const excess = Math.max(1, linear.largestObjective() / LARGEST_COEFFICIENT, Math.abs(total) / LARGEST_TOTAL);
  return Math.min(2 ** Math.ceil(Math.log2(excess)), LARGEST_UNIT);
}

export function modelData({ columns, rows }: LinearModel, unit: number): ModelData {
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
    colCost: Float64Array.from(columns, (column) => column.objective / unit),
    colLower: new Float64Array(columns.length),
    colUpper: Float64Array.from(columns, (column) => column.upper),
    rowLower: Float64Array.from(rows, (row) => (row.sense === '=' ? row.limit : -highs.infinity)),
    rowUpper: Float64Array.from(rows, (row) => row.limit),
    matrix: { format: 'csr', ...size, starts, indices, values },
  };
}

export function withModel<T>(data: ModelData, limits: Limits, use: (model: Model) => T): T {
  const model = guarded('highs', () => highs.createModel(data));
  try {
    model.options.set({ output_flag: false });
    if (Number.isFinite(limits.deadline)) model.options.set({ time_limit: secondsLeft(limits) });
    return guarded('highs', () => use(model));
  } finally {
    if (!hasAborted()) model.dispose();
  }
}

function search(linear: LinearModel, limits: Limits, unit: number): RawResult {
  const integrality = new Int32Array(linear.columns.length).fill(variableType.integer);
  const boundOf = (scaled: unknown): number | null => {
    if (typeof scaled !== 'number' || !(Math.abs(scaled) < 1e20)) return null;
    // Past this total it may have pruned a better point, so the bound leaves room for one.
    return scaled * unit + (Math.abs(scaled) > LARGEST_TOTAL ? 1 + Math.abs(scaled * unit) * NOISE : 0);
  };
  return withModel({ ...modelData(linear, unit), integrality }, limits, (model) => {
    // The default relative gap would call a plan optimal 0.01% short of the optimum.
    model.options.set({ mip_rel_gap: 0, mip_abs_gap: 0.5 / unit });
    if (linear.columns.length < TINY_COLUMNS) model.options.set({ mip_heuristic_run_feasibility_jump: false });
    if (limits.mostNodes) model.options.set({ mip_max_nodes: Math.min(limits.mostNodes, MOST_NODES) });
    if (limits.start) model.setSolution({ colValue: Float64Array.from(limits.start) });
    const { modelStatus: status } = model.run({
      [callbackType.mipImprovingSolution]: ({ data }) =>
        void limits.onImprovement?.({ point: data.mip_solution ?? null, bound: boundOf(data.mip_dual_bound) }),
    });
    const hasPoint = Number(model.info.get('primal_solution_status')) === FEASIBLE_POINT;
    const searched = status === modelStatus.optimal || status === modelStatus.timeLimit;
    return {
      point: hasPoint ? model.getSolution().colValue : null,
      bound: searched ? boundOf(model.info.get('mip_dual_bound')) : null,
      iterations: Number(model.info.get('simplex_iteration_count')),
    };
  });
}

function searchWhole(linear: LinearModel, limits: Limits): RawResult {
  const unit = unitFor(linear);
  const first = search(linear, limits, unit);
  // The total is known only now. If it was too large for a proof, a larger unit gives one.
  const larger = unitFor(linear, first.bound ?? 0);
  if (larger === unit || first.point === null || Date.now() >= limits.deadline) return first;
  const second = search(linear, { deadline: limits.deadline, start: limits.start }, larger);
  return second.point !== null && second.bound !== null && Date.now() < limits.deadline ? second : first;
}

function searchNear(linear: LinearModel, { deadline, mostNodes = NEAR.mostNodes }: Limits): RawResult {
  const relaxation = solveRelaxation(linear, { deadline }, 'simplex');
  if (relaxation === null) return { point: null, bound: null };
  const { near, base } = around(linear, relaxation.point);
  const { point, iterations } = search(near, { deadline, mostNodes }, unitFor(near));
  return { point: point && base.map((value, column) => value + Math.round(point[column])), bound: null, iterations };
}

export const highsSolver: Solver = {
  mostColumns: 3_000_000,
  solveInteger: (linear, limits) => (hasLargeCounts(linear) ? searchNear : searchWhole)(linear, limits),
};

/** Solves a model that has no integer columns. */
export function reachesOptimum(model: Model): boolean {
  const { modelStatus: status } = model.run();
  if (status !== modelStatus.unknown) return status === modelStatus.optimal;
  // The dual simplex can stall where a few cents stand beside millions. The primal one, from scratch, gets through.
  model.clearSolver();
  model.options.set({ simplex_strategy: SIMPLEX.primal });
  const second = model.run().modelStatus;
  model.options.set({ simplex_strategy: SIMPLEX.dual });
  return second === modelStatus.optimal;
}

export interface Relaxation {
  value: number;
  point: Float64Array;
  /** For each row, what one more unit of its limit is worth. */
  duals: Float64Array;
}

const METHODS = {
  simplex: { solver: 'simplex' },
  ipm: { solver: 'ipm' },
  /** The quickest, but it ends inside the optimal face. With no corner, HiGHS cannot undo a presolve for the duals. */
  'ipm-only': { solver: 'ipm', run_crossover: 'off', presolve: 'off' },
} as const;

/** The optimum without the rule of whole numbers, or null when there is none in time. */
export function solveRelaxation(linear: LinearModel, limits: Limits, method: keyof typeof METHODS): Relaxation | null {
  if (linear.columns.length === 0) {
    return { value: 0, point: new Float64Array(), duals: new Float64Array(linear.rows.length) };
  }
  const unit = unitFor(linear);
  return withModel(modelData(linear, unit), limits, (model) => {
    model.options.set(METHODS[method]);
    return reachesOptimum(model) ? relaxationOf(model, unit) : null;
  });
}

/** Reads a solved model whose objective is in this unit. */
export function relaxationOf(model: Model, unit: number): Relaxation {
  const { colValue, rowDual } = model.getSolution();
  return { value: model.getObjectiveValue() * unit, point: colValue, duals: rowDual.map((dual) => dual * unit) };
}
