import type { LinearModel } from './linear-model.js';

/** What a solver says, before anyone has checked it. */
export interface RawResult {
  point: ArrayLike<number> | null;
  /** An upper bound on the optimum, or null when the solver proves none. */
  bound: number | null;
  /** Simplex iterations, from solvers that count them. */
  iterations?: number;
}

export interface Limits {
  /** On the clock of `Date.now()`; Infinity for none. Solvers overrun it, so a hard limit needs a worker. */
  deadline: number;
  /** A feasible point to begin from, for solvers that can. */
  start?: ArrayLike<number>;
  /** Ends the search after this many nodes of its tree, with no bound, for solvers that can. */
  mostNodes?: number;
  /** Receives better points on the way, from solvers that can tell. */
  onImprovement?(result: RawResult): void;
}

/** One solver's adapter. It is never given a model without columns. */
export interface Solver {
  mostColumns: number;
  solveInteger(model: LinearModel, limits: Limits): RawResult;
}

export function secondsLeft({ deadline }: Limits): number {
  return Math.max(0.001, (deadline - Date.now()) / 1000);
}
