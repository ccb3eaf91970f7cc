import { show } from '../../model/errors.js';
import { isoTime } from '../../model/formats/calendar.js';
import { roundToCent } from '../../model/money.js';
import type { DecimalMark, Warn } from '../read-options.js';
import type { Faults, Place } from './faults.js';
import { Figure, FORMULA_ERROR, findHeader, type Grid, isBlank, RECALCULATE, type Row, UNCALCULATED } from './grid.js';
import { type Columns, headerAdvice, readHeader } from './header.js';
import { headerTestOf, type Layout, type TableName } from './layout.js';
import { cellText } from './names.js';
import { hidesDecimals, markShownBy, readNumber } from './numbers.js';
import { Records } from './records.js';
import { plainTime, readTime, textOfDate } from './times.js';

export interface Reading {
  decimal?: DecimalMark;
  ignoresFormats?: boolean;
  faults: Faults;
  /** The cells whose money was rounded. */
  rounded: Place[];
  warn: Warn;
}

/** One of an instance's own tables. */
export class Table extends Records {
  readonly columns: Columns = { plain: new Map(), byClass: [] };
  private shown?: { mark: DecimalMark | undefined };

  constructor(
    grid: Grid,
    private readonly layout: Layout,
    private readonly reading: Reading,
  ) {
    super(grid, reading.warn);
    const { index } = findHeader(grid.rows, headerTestOf(layout));
    // An optional table may be a blank sheet. Any other needs its header.
    if (index < 0) {
      if (layout.needed || grid.rows.length > 0)
        reading.faults.add(grid, `found no header; ${headerAdvice(grid.rows, layout)}`);
      // But a file of no bytes is what a failed export leaves.
      else if (grid.separator !== undefined)
        reading.warn(`${grid.source}: the file is empty, and is read as a table without rows`);
      return;
    }
    this.header = grid.rows[index];
    this.columns = readHeader(grid, grid.rows.slice(index), layout, reading);
    const nameColumns = layout.texts.flatMap((field) => this.column(field) ?? []);
    const last = Math.max(...this.columns.plain.values(), this.columns.byClass.at(-1)?.column ?? 0);
    this.take(grid.rows.slice(index + 1), nameColumns, last);
    this.warnOfErrors(nameColumns);
  }

  column(field: string): number | undefined {
    return this.columns.plain.get(field);
  }

  refuse(row: Row, column: number | undefined, message: string): void {
    this.reading.faults.add(this.place(row, column), message);
  }

  text(row: Row, field: string): string {
    const column = this.column(field);
    const cell = row.cells[column ?? -1];
    if (isBlank(cell)) this.refuse(row, column, 'is empty; it must be a name');
    if (cell instanceof Date) this.refuse(row, column, 'is a date; format the cell as text, and type the name again');
    if (cell === UNCALCULATED) this.refuse(row, column, `${show(cell)} must be a name; ${RECALCULATE}`);
    if (cell instanceof Figure && this.reading.ignoresFormats) return String(Number(cell));
    return typeof cell === 'boolean' ? String(cell).toUpperCase() : cellText(String(cell ?? ''));
  }

  /** Nothing for an empty cell, and NaN for a faulty one. */
  optionalNumber(row: Row, column: number | undefined): number | undefined {
    const cell = row.cells[column ?? -1];
    if (isBlank(cell)) return undefined;
    if (typeof cell === 'number' || cell instanceof Figure) return Number(cell);
    const read =
      typeof cell === 'string'
        ? readNumber(cellText(cell), () => this.reading.decimal ?? this.shownMark())
        : { refusal: `${cell instanceof Date ? 'a date' : show(cell)} must be a number` };
    if (typeof read === 'number') return read;
    this.refuse(row, column, read.refusal);
    return Number.NaN;
  }

  number(row: Row, field: string): number {
    const value = this.optionalNumber(row, this.column(field));
    if (value === undefined) this.refuse(row, this.column(field), 'is empty; it must be a number');
    return value ?? Number.NaN;
  }

  /** A workbook may hold more decimals than it shows, and those are rounded away. */
  optionalMoney(row: Row, column: number | undefined): number | undefined {
    const cell = row.cells[column ?? -1];
    if (!hidesDecimals(cell)) return this.optionalNumber(row, column);
    this.reading.rounded.push(this.place(row, column));
    return roundToCent(Number(cell));
  }

  money(row: Row, field: string): number {
    return this.optionalMoney(row, this.column(field)) ?? this.number(row, field);
  }

  /** As an instance spells it. A spreadsheet may have turned it into a date of its own spelling. */
  time(row: Row, field: string): string {
    const cell = row.cells[this.column(field) ?? -1] ?? '';
    const text = cell instanceof Date ? textOfDate(cell) : String(cell).trim();
    const time = plainTime(readTime(text));
    if (time === undefined) {
      this.refuse(row, this.column(field), `${show(text)} must be a date, written as 2026-05-31 or 2026-05-31 14:00`);
    }
    return isoTime(time ?? 0);
  }

  private warnOfErrors(nameColumns: readonly number[]): void {
    for (const column of nameColumns) {
      const row = this.rows.find(({ cells }) => typeof cells[column] === 'string' && FORMULA_ERROR.test(cells[column]));
      if (row) this.warnAt(row, column, `${show(row.cells[column])} is a formula's error, and is read as a name`);
    }
  }

  private shownMark(): DecimalMark | undefined {
    if (this.shown === undefined) {
      const plain = this.layout.numbers.flatMap((field) => this.column(field) ?? []);
      const columns = [...plain, ...this.columns.byClass.map(({ column }) => column)];
      const cells = this.rows.flatMap((row) => columns.map((column) => row.cells[column]));
      this.shown = { mark: markShownBy(cells.filter((cell) => typeof cell === 'string').map(cellText)) };
    }
    return this.shown.mark;
  }
}

export type Tables = Partial<Record<TableName, Table>> & Record<'settings' | 'lanes' | 'fleet' | 'loads', Table>;
