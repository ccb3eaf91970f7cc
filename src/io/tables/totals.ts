import { stripAccents } from '../../model/doubts/look-alike.js';
import { firstFew } from '../../model/wording.js';
import type { Warn } from '../read-options.js';
import { isBlank, type Row, type Value } from './grid.js';
import { readNumber } from './numbers.js';

const LABEL = /\b((sub|grand)?tota(l|ls|is|les)|sum|soma|suma)\b/i;

const isLabel = (cell: Value | undefined): boolean => typeof cell === 'string' && LABEL.test(stripAccents(cell));

function amountIn(cell: Value | undefined): number {
  const read = typeof cell === 'string' ? readNumber(cell.trim(), () => undefined) : Number(cell);
  return typeof read === 'number' && Number.isFinite(read) ? read : 0;
}

function addsUp(last: Row, others: readonly Row[]): boolean {
  const sumOf = (column: number): number => others.reduce((sum, row) => sum + amountIn(row.cells[column]), 0);
  return last.cells.some((cell, column) => amountIn(cell) !== 0 && Math.abs(amountIn(cell) - sumOf(column)) < 0.005);
}

/**
 * The rows that hold totals, not records. Where a record has its names, in the given columns, such a row has at most a
 * label. A last row needs no label if it holds the sum of a column.
 */
function totalsAmong(rows: readonly Row[], nameColumns: readonly number[]): Set<Row> {
  if (nameColumns.length < 2) return new Set();
  const isEmptyAt = (row: Row, column: number): boolean =>
    isBlank(row.cells[column]) || row.continued?.has(column) === true;
  const isLabelled = (row: Row): boolean =>
    nameColumns.some((column) => isEmptyAt(row, column)) &&
    nameColumns.every((column) => isBlank(row.cells[column]) || isLabel(row.cells[column])) &&
    row.cells.some(isLabel);
  const totals = new Set(rows.filter(isLabelled));
  const records = rows.filter((row) => !totals.has(row));
  const last = records.pop();
  if (last && nameColumns.every((column) => isBlank(last.cells[column])) && addsUp(last, records)) totals.add(last);
  return totals;
}

export function withoutTotals(source: string, rows: Row[], nameColumns: readonly number[], warn: Warn): Row[] {
  const totals = totalsAmong(rows, nameColumns);
  if (totals.size === 0) return rows;
  const numbers = firstFew([...totals].map(({ number }) => number));
  warn(
    `${source}: ${totals.size === 1 ? `row ${numbers}: left out the totals row` : `rows ${numbers}: left out the totals rows`}`,
  );
  return rows.filter((row) => !totals.has(row));
}
