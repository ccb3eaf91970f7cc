import { show } from '../../model/errors.js';
import type { DecimalMark, Warn } from '../read-options.js';
import { type Faults, formatPlace, type Place } from './faults.js';
import { columnLetters, findHeader, type Grid, isBlank, type Row } from './grid.js';
import { type Columns, readHeader } from './header.js';
import type { Layout } from './layout.js';
import { cellText } from './names.js';
import { markShownBy, readNumber } from './numbers.js';

export interface Reading {
  decimal?: DecimalMark;
  faults: Faults;
  warn: Warn;
}

/** A grid whose header is understood. A cell that cannot be read is recorded as a fault, and reading goes on. */
export class Table {
  readonly header: Row;
  readonly rows: Row[];
  readonly columns: Columns;
  private shown?: { mark: DecimalMark | undefined };

  constructor(
    private readonly grid: Grid,
    private readonly layout: Layout,
    private readonly reading: Reading,
  ) {
    const { index } = findHeader(grid.rows, layout);
    // An optional table may be a blank sheet. Any other needs its header.
    if (index < 0) {
      const fields = [...layout.texts, ...layout.numbers].join(', ');
      if (layout.needed || grid.rows.length > 0) reading.faults.add(grid, `found no header; the columns are ${fields}`);
      [this.header, this.rows, this.columns] = [{ number: 1, cells: [] }, [], { plain: new Map(), byClass: [] }];
      return;
    }
    this.header = grid.rows[index];
    this.rows = grid.rows.slice(index + 1);
    this.columns = readHeader(grid, grid.rows.slice(index), layout, reading);
    if (grid.separator !== undefined) this.checkWidths();
  }

  place(row: Row, column?: number): Place {
    if (column === undefined) return { source: this.grid.source, row: row.number };
    const label = `${columnLetters(column)} (${String(this.header.cells[column]).trim().replace(/\s+/g, ' ')})`;
    return { source: this.grid.source, row: row.number, column, label };
  }

  column(field: string): number | undefined {
    return this.columns.plain.get(field);
  }

  refuse(row: Row, column: number | undefined, message: string): void {
    this.reading.faults.add(this.place(row, column), message);
  }

  warn(row: Row, column: number | undefined, message: string): void {
    this.reading.warn(`${formatPlace(this.place(row, column))}: ${message}`);
  }

  text(row: Row, field: string): string {
    const column = this.column(field);
    const cell = row.cells[column ?? -1];
    if (isBlank(cell)) this.refuse(row, column, 'is empty; it must be a name');
    if (cell instanceof Date) this.refuse(row, column, 'is a date; format the cell as text, and type the name again');
    return typeof cell === 'boolean' ? String(cell).toUpperCase() : cellText(String(cell ?? ''));
  }

  /** Nothing for an empty cell, and NaN for a faulty one. */
  optionalNumber(row: Row, column: number | undefined): number | undefined {
    const cell = row.cells[column ?? -1];
    if (isBlank(cell)) return undefined;
    if (typeof cell === 'number') return cell;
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

  private shownMark(): DecimalMark | undefined {
    if (this.shown === undefined) {
      const plain = this.layout.numbers.flatMap((field) => this.column(field) ?? []);
      const columns = [...plain, ...this.columns.byClass.map(({ column }) => column)];
      const cells = this.rows.flatMap((row) => columns.map((column) => row.cells[column]));
      this.shown = { mark: markShownBy(cells.filter((cell) => typeof cell === 'string').map(cellText)) };
    }
    return this.shown.mark;
  }

  /** An unquoted separator shifts the cells after it, and the row may still look valid. */
  private checkWidths(): void {
    const width = this.header.cells.length;
    const mayShift = this.grid.separator === ',' && this.rows.some((row) => row.cells.length === width);
    const sizes = (row: Row): string => `has ${row.cells.length} cells, and the header ${width}`;
    for (const row of this.rows) {
      if (row.cells.length > width && (mayShift || !row.cells.slice(width).every(isBlank))) {
        this.refuse(
          row,
          undefined,
          `${sizes(row)}; put quotation marks around a value that holds ${show(this.grid.separator)}`,
        );
      }
    }
    const last = Math.max(...this.columns.plain.values(), this.columns.byClass.at(-1)?.column ?? 0);
    const short = this.rows.find((row) => row.cells.length <= last);
    if (short) this.warn(short, undefined, `${sizes(short)}; missing cells count as empty`);
  }
}

export interface Tables {
  settings?: Table;
  locations?: Table;
  vehicleClasses?: Table;
  lanes: Table;
  fleet: Table;
  thirdParty?: Table;
  loads: Table;
}
