import type { LinearModel } from '../../solvers/linear-model.js';

/** Duals are rounded to this many binary places, and all else is exact. */
const PLACES = 30;

export interface Ceilings {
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
