import { stringify } from 'csv-stringify/sync';
import { writeAtomically } from './files.js';

export type Cell = string | number | null | undefined;

/** Numbers must be passed as numbers: text that starts like a formula, `-1` included, is escaped. */
export function formatCsv<Column extends string>(
  columns: readonly Column[],
  rows: readonly Record<Column, Cell>[],
): string {
  return stringify([[...columns], ...rows.map((row) => columns.map((column) => row[column]))], {
    escape_formulas: true,
  });
}

export async function writeCsv<Column extends string>(
  path: string,
  columns: readonly Column[],
  rows: readonly Record<Column, Cell>[],
): Promise<void> {
  await writeAtomically(path, formatCsv(columns, rows));
}
