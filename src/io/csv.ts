import { stringify } from 'csv-stringify/sync';
import { writeAtomically } from './files.js';

export type Cell = string | number | null | undefined;

// A spreadsheet may trim a cell before it looks for a formula, which csv-stringify does not allow for.
const PADDED_FORMULA = /^(?![\t\r])\s+[-=+@]/;

function formatRows(rows: readonly (readonly Cell[])[]): string {
  return stringify(rows as Cell[][], {
    escape_formulas: true,
    // These part the cells in some locales.
    quoted_match: /[;\t]/,
    cast: { string: (text) => (PADDED_FORMULA.test(text) ? `'${text}` : text) },
  });
}

/** Numbers must be passed as numbers: text that starts like a formula, `-1` included, is escaped. */
export function formatCsv<Column extends string>(
  columns: readonly Column[],
  rows: readonly Record<Column, Cell>[],
): string {
  return formatRows([columns, ...rows.map((row) => columns.map((column) => row[column]))]);
}

/** CSV for a spreadsheet. Excel shows accents only after a byte-order mark. */
export function formatSheet(rows: readonly (readonly Cell[])[]): string {
  const text = formatRows(rows);
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}

export async function writeCsv<Column extends string>(
  path: string,
  columns: readonly Column[],
  rows: readonly Record<Column, Cell>[],
): Promise<void> {
  await writeAtomically(path, formatCsv(columns, rows));
}
