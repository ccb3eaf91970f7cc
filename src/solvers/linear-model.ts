/** A column lies between 0 and a finite `upper`. It appears at most once in a row. */
interface Column {
  objective: number;
  upper: number;
}

export interface Row {
  sense: '<=' | '=';
  limit: number;
  columns: number[];
  coefficients: number[];
}

/** A column's coefficient in one row. */
export type Entry = readonly [row: number, coefficient: number];

/** A program to maximise, with whole coefficients. Columns and rows are known by number alone. */
export class LinearModel {
  readonly columns: Column[] = [];
  readonly rows: Row[] = [];

  addRow(sense: Row['sense'], limit: number): number {
    return this.rows.push({ sense, limit, columns: [], coefficients: [] }) - 1;
  }

  addColumn(objective: number, upper: number, entries: readonly Entry[]): number {
    const column = this.columns.push({ objective, upper }) - 1;
    for (const [row, coefficient] of entries) {
      this.rows[row].columns.push(column);
      this.rows[row].coefficients.push(coefficient);
    }
    return column;
  }

  /** The size of the objective's largest coefficient, and at least 1. */
  largestObjective(): number {
    return this.columns.reduce((most, { objective }) => Math.max(most, Math.abs(objective)), 1);
  }

  valueAt(point: ArrayLike<number>): number {
    return this.columns.reduce((sum, { objective }, column) => sum + objective * point[column], 0);
  }

  /** Whether a whole-numbered point obeys every bound and row exactly. */
  admits(point: ArrayLike<number>): boolean {
    const holds = ({ sense, limit, columns, coefficients }: Row): boolean => {
      const sum = columns.reduce((total, column, entry) => total + coefficients[entry] * point[column], 0);
      return sense === '=' ? sum === limit : sum <= limit;
    };
    return (
      this.columns.every(({ upper }, column) => point[column] >= 0 && point[column] <= upper) && this.rows.every(holds)
    );
  }
}

/**
 * A solver's search errs on large counts, and stalls on very large ones. Past `fromCount` it therefore moves no column
 * further than `reach` from the relaxation, proves nothing, and needs no more than `mostNodes`.
 */
export const NEAR = { fromCount: 2000, reach: 500, mostNodes: 1000 };

export function hasLargeCounts({ columns, rows }: LinearModel): boolean {
  return columns.some(({ upper }) => upper > NEAR.fromCount) && rows.some(({ limit }) => limit > NEAR.fromCount);
}

/** The model of the points near this one, counted from `base`, so that its numbers are small. */
export function around({ columns, rows }: LinearModel, point: Float64Array): { near: LinearModel; base: Float64Array } {
  const base = point.map((value) => Math.max(0, Math.round(value) - NEAR.reach));
  const near = new LinearModel();
  columns.forEach(({ objective, upper }, column) => {
    near.addColumn(objective, Math.min(upper, Math.round(point[column]) + NEAR.reach) - base[column], []);
  });
  for (const row of rows) {
    const sum = (term: (coefficient: number, column: number) => number): number =>
      row.columns.reduce((total, column, entry) => total + term(row.coefficients[entry], column), 0);
    const left = row.limit - sum((coefficient, column) => coefficient * base[column]);
    const most = sum((coefficient, column) => Math.max(0, coefficient) * near.columns[column].upper);
    near.rows.push({ ...row, limit: row.sense === '=' ? left : Math.min(left, most) });
  }
  return { near, base };
}
