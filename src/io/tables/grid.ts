import { firstFew } from '../../model/wording.js';

export interface NumberFormat {
  showsCentsAtMost: boolean;
  show(value: number): string;
}

/** A workbook's number that may not look as it is stored: it has a format, or a formula made it. */
export class Figure {
  constructor(
    private readonly value: number,
    readonly format: NumberFormat | undefined,
    readonly isComputed: boolean,
  ) {}

  valueOf(): number {
    return this.value;
  }

  toString(): string {
    return this.format?.show(this.value).trim() ?? String(this.value);
  }
}

/** A cell as it was stored. Only a workbook has anything but text. */
export type Value = string | number | boolean | Date | Figure;

/** Stands in a cell whose formula has no result, as `#N/A` does in one whose formula failed. */
export const UNCALCULATED = '#FORMULA NEVER CALCULATED';
export const RECALCULATE = 'recalculate the workbook in a spreadsheet program, and save it';
export const FORMULA_ERROR = /^#(N\/[AD]|(DIV\/0|REF|VALUE|VALOR|NUM|NULL|SPILL|CALC)!|(NAME|NOME)\?)$/;
/** A cell that labels its row as a sum of others. */
export const TOTAL = /^((grand |sub ?)?totals?|total geral|sum):?$/i;

/** How well a row serves as the header: the number of known columns that it names. */
export type HeaderTest = (cells: readonly Value[]) => number;

export interface Row {
  /** As a spreadsheet shows it, counting from 1. */
  number: number;
  cells: Value[];
  /** The columns that only continue a merged cell to their left. */
  continued?: Set<number>;
}

/** A file or a sheet, without its empty rows. */
export interface Grid {
  /** How messages name it. */
  source: string;
  rows: Row[];
  /** What parted the cells, in a text file. */
  separator?: string;
}

/** A title and notes may take this many rows above the header. */
export const MOST_TITLE_ROWS = 50;

export const isBlank = (value: Value | undefined): boolean =>
  value === undefined || (typeof value === 'string' && value.trim() === '');

export const numbersOf = (rows: readonly Row[]): string => firstFew(rows.map(({ number }) => number));

/** The first of the rows that name the most columns. */
export function findHeader(rows: readonly Row[], test: HeaderTest): { index: number; matches: number } {
  let best = { index: -1, matches: 0 };
  rows.slice(0, MOST_TITLE_ROWS + 1).forEach(({ cells }, index) => {
    const matches = test(cells);
    if (matches > best.matches) best = { index, matches };
  });
  return best;
}

/** Where no heading is known, the header is most likely the first of the rows that hold the most words. */
export function widestRow(rows: readonly Row[]): number {
  return findHeader(rows, (cells) => new Set(cells.filter((cell) => /^\s*\p{L}/u.test(String(cell)))).size).index;
}

/** A row's cells as headings. One that is merged over several columns heads the first. */
export function headingsIn({ cells, continued }: Row): string[] {
  return cells.map((cell, column) => (continued?.has(column) ? '' : String(cell).trim()));
}

export function columnLetters(column: number): string {
  return (column < 26 ? '' : columnLetters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}
