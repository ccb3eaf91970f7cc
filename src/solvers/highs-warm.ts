// Relaxations that stay in HiGHS, so that each solve starts from the last basis.
import { modelData, type Relaxation, reachesOptimum, relaxationOf, unitFor, withModel } from './highs.js';
import type { LinearModel } from './linear-model.js';

/** A solved relaxation that can be asked "what if". */
export interface WhatIf {
  value: number;
  point: Float64Array;
  /** The optimum with an equality row's limit changed by this much. */
  valueWith(row: number, change: number): number;
}

/** Solves the relaxation of a feasible model, and keeps it in the solver while `ask` runs. */
export function withRelaxation<T>(linear: LinearModel, ask: (relaxation: WhatIf) => T): T {
  // The simplex method gives up on very large costs. A power of two scales them without rounding.
  const scale = 2 ** Math.max(0, Math.ceil(Math.log2(linear.largestObjective())) - 16);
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

/** The least and the most that a sum of columns may come to. */
export type Range = readonly [least: number, most: number];

/** A relaxation for branching on sums of its columns. Each such sum is one more row, and has a dual. */
export interface Branching {
  /** Returns the row's number. */
  addSum(columns: readonly number[]): number;
  /**
   * The optimum with these rows in their ranges, and the other sums free. A sum may fall short of its least at `fine`
   * a unit, so that there are always duals. Null when the iterations or the time ran out.
   */
  solve(ranges: ReadonlyMap<number, Range>, fine: number, mostIterations: number): Relaxation | null;
  /** Simplex iterations so far. */
  readonly iterations: number;
}

const FREE: Range = [0, Number.POSITIVE_INFINITY];
const MOST_ITERATIONS = 2 ** 31 - 1;

export function withBranching<T>(linear: LinearModel, deadline: number, use: (branching: Branching) => T): T {
  const unit = unitFor(linear);
  return withModel(modelData(linear, unit), { deadline }, (model) => {
    model.options.set({ presolve: 'off', solver: 'simplex' });
    let [rows, iterations] = [linear.rows.length, 0];
    let held: ReadonlyMap<number, Range> = new Map();
    const shortfallOf = (row: number): number => linear.columns.length + row - linear.rows.length;
    return use({
      get iterations() {
        return iterations;
      },
      addSum(columns) {
        model.addRow(Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY, {
          indices: columns,
          values: columns.map(() => 1),
        });
        model.addCol(0, 0, 0, { indices: [rows], values: [1] });
        return rows++;
      },
      solve(ranges, fine, mostIterations) {
        for (const row of new Set([...held.keys(), ...ranges.keys()])) {
          const [least, most] = ranges.get(row) ?? FREE;
          // At 0, a lower bound would take duals that belong to the columns.
          model.changeRowBounds(row, least > 0 ? least : Number.NEGATIVE_INFINITY, most);
          model.changeColBounds(shortfallOf(row), 0, least > 0 ? least + 1 : 0);
          model.changeColCost(shortfallOf(row), -fine / unit);
        }
        held = ranges;
        model.options.set({ simplex_iteration_limit: Math.min(Math.ceil(mostIterations), MOST_ITERATIONS) });
        const isSolved = reachesOptimum(model);
        iterations += Math.max(0, Number(model.info.get('simplex_iteration_count')));
        return isSolved ? relaxationOf(model, unit) : null;
      },
    });
  });
}
