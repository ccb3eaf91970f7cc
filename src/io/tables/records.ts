import { stripAccents } from '../../model/doubts/look-alike.js';
import type { Warn } from '../read-options.js';
import { shiftedRows } from './delimited.js';
import { formatPlace, type Place, placeIn } from './faults.js';
import { type Grid, isBlank, numbersOf, type Row, type Value } from './grid.js';
import { readNumber } from './numbers.js';

const LABEL = /\b((sub|grand)?tota(l|ls|is|les)|sum|soma|suma)\b/i;

const isLabel = (cell: Value): boolean => typeof cell === 'string' && LABEL.test(stripAccents(cell));

function amountIn(cell: Value): number {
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

/** The rows under a header. A cell that cannot be read is recorded as a fault, and reading goes on. */
export abstract class Records {
  readonly source: string;
  header: Row = { number: 1, cells: [] };
  rows: Row[] = [];

  constructor(
    private readonly grid: Grid,
    private readonly tell: Warn,
  ) {
    this.source = grid.source;
  }

  abstract refuse(row: Row, column: undefined, message: string): void;

  place(row: Row, column?: number): Place {
    return placeIn(this.source, this.header, row, column);
  }

  warn(message: string): void {
    this.tell(`${this.source}: ${message}`);
  }

  warnAt(row: Row, column: number | undefined, message: string): void {
    this.tell(`${formatPlace(this.place(row, column))}: ${message}`);
  }

  /** Takes the rows but for their totals. Each should be as wide as the header, or at least reach column `last`. */
  protected take(body: Row[], nameColumns: readonly number[], last: number, isNote?: (row: Row) => boolean): void {
    const totals = totalsAmong(body, nameColumns);
    const s = totals.size > 1 ? 's' : '';
    if (totals.size > 0) this.warn(`row${s} ${numbersOf([...totals])}: left out the totals row${s}`);
    this.rows = body.filter((row) => !totals.has(row));
    for (const [row, fault] of shiftedRows(this.grid, this.header, this.rows)) this.refuse(row, undefined, fault);
    const short = this.grid.separator && this.rows.find((row) => row.cells.length <= last && !isNote?.(row));
    const width = `and the header ${this.header.cells.length}; missing cells count as empty`;
    if (short) this.warnAt(short, undefined, `has ${short.cells.length} cells, ${width}`);
  }
}
