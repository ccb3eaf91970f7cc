import type { SolverName } from '../solvers/index.js';

interface Needs {
  /** Loaded and warmed up before the clock starts. An option named `solver` overrides it. */
  solver?: SolverName;
  /** Seconds, where the user gives no limit. */
  timeLimit?: number;
}

/** What the harness must know of a built-in engine before it runs it. */
export const NEEDS: ReadonlyMap<string, Needs> = new Map<string, Needs>([
  ['ilp', { solver: 'highs', timeLimit: 60 }],
  ['adp-paper', { solver: 'highs' }],
  ['hybrid', { solver: 'highs', timeLimit: 60 }],
  ['myopic', { solver: 'highs' }],
  ['rolling', { solver: 'highs' }],
]);
