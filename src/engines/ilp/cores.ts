import { highsSolver, type Relaxation } from '../../solvers/highs.js';
import { type Solution, settle } from '../../solvers/index.js';
import { type Entry, LinearModel } from '../../solvers/linear-model.js';
import type { Limits, RawResult } from '../../solvers/solver.js';
import { type Formulation, isIdle } from './formulation.js';

const CORES = {
  /** The first, as a multiple of the columns that cost the relaxation nothing. */
  first: 1.2,
  growth: 3,
  /** A core takes in every column that could still matter, and is the last, when those are at most this many times more. */
  last: 1.5,
};

/**
 * Solves with HiGHS on cores: growing sets of the columns that the relaxation favours. Small cores find good points
 * quickly, a good point rules out most columns, and the proof is made on the few that are left.
 */
export function solveOnCores({ model, meanings }: Formulation, relaxation: Relaxation, limits: Limits): Solution {
  const { deadline, start, onImprovement } = limits;
  const ceilings = ceilingsAt(model, relaxation.duals);
  // Waiting and missing loads are in every core, which keeps it feasible.
  const rank = ceilings.byColumn.map((ceiling, column) => (isIdle(meanings[column]) ? ceilings.bound : ceiling));
  const ranked = [...rank.keys()].sort((a, b) => rank[b] - rank[a]);
  const above = (value: number): number => rank.reduce((count, ceiling) => count + Number(ceiling > value), 0);

  let { bound } = ceilings;
  let best = null as Solution['best'];
  /** Keeps a point if it is the best so far, and returns the better of the bounds. */
  const offer = (raw: RawResult): number => {
    const found = settle(model, raw);
    if (found.best !== null && (best === null || found.best.value > best.value)) best = found.best;
    const lowest = Math.min(bound, found.bound ?? bound);
    if (best !== null) onImprovement?.({ point: best.point, bound: lowest });
    return lowest;
  };
  for (const point of [start, relaxation.point]) if (point) offer({ point, bound });

  // Rounding can take a column that costs nothing one below the bound.
  const free = above(bound - 2);
  for (let size = CORES.first * free; best?.value !== bound && Date.now() < deadline; size *= CORES.growth) {
    const needed = above(best?.value ?? Number.NEGATIVE_INFINITY);
    const isLast = needed <= CORES.last * size;
    const taken = isLast ? needed : Math.ceil(size);
    const outside = taken < ranked.length ? rank[ranked[taken]] : Number.NEGATIVE_INFINITY;
    const core = ranked.filter((column, place) => place < taken || best?.point[column]).sort((a, b) => a - b);
    const offerFromCore = ({ point, bound: inside }: RawResult): number =>
      offer({
        point: point && spread(point, core, model.columns.length),
        bound: inside === null ? null : Math.max(inside, outside),
      });
    const point = best?.point;
    bound = offerFromCore(
      highsSolver.solveInteger(restricted(model, core), {
        deadline,
        start: point && core.map((column) => point[column]),
        // A proof on an earlier core would have to be made again.
        mostNodes: isLast ? limits.mostNodes : 1,
        onImprovement: offerFromCore,
      }),
    );
    if (isLast) break;
  }
  return settle(model, { point: best?.point ?? null, bound });
}

/** The model with only these columns, numbered in this order. */
function restricted({ columns, rows }: LinearModel, core: readonly number[]): LinearModel {
  const entries = new Map(core.map((column): [number, Entry[]] => [column, []]));
  const model = new LinearModel();
  for (const row of rows) {
    const index = model.addRow(row.sense, row.limit);
    for (const [entry, column] of row.columns.entries()) entries.get(column)?.push([index, row.coefficients[entry]]);
  }
  for (const [column, own] of entries) model.addColumn(columns[column].objective, columns[column].upper, own);
  return model;
}

function spread(point: ArrayLike<number>, core: readonly number[], columns: number): Float64Array {
  const whole = new Float64Array(columns);
  for (const [index, column] of core.entries()) whole[column] = point[index];
  return whole;
}

/** Duals are rounded to this many binary places, and all else is exact. */
const PLACES = 30;

interface Ceilings {
  /** No whole-numbered point is worth more. */
  bound: number;
  /** For each column, the most that a whole-numbered point which uses it is worth. */
  byColumn: Float64Array;
}

/** What row prices prove, by weak duality. It holds for any prices, so the solver that found them is not trusted. */
export function ceilingsAt({ columns, rows }: LinearModel, duals: ArrayLike<number>): Ceilings {
  const places = BigInt(PLACES);
  const reduced = columns.map(({ objective }) => BigInt(objective) << places);
  let total = 0n;
  rows.forEach((row, index) => {
    const price = BigInt(Math.round((row.sense === '=' ? duals[index] : Math.max(0, duals[index])) * 2 ** PLACES));
    total += price * BigInt(row.limit);
    row.columns.forEach((column, entry) => {
      reduced[column] -= price * BigInt(row.coefficients[entry]);
    });
  });
  reduced.forEach((gain, column) => {
    if (gain > 0n) total += gain * BigInt(columns[column].upper);
  });
  return {
    bound: Number(total >> places),
    byColumn: Float64Array.from(reduced, (gain) => Number((gain < 0n ? total + gain : total) >> places)),
  };
}
