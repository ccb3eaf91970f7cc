import { type Layout, spelledAs } from './layout.js';

/** A cell as it was stored. Only a workbook has anything but text. */
export type Value = string | number | boolean | Date;

export interface Row {
  /** As a spreadsheet shows it, counting from 1. */
  number: number;
  cells: Value[];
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

export function filledRows(rows: Value[][]): Row[] {
  return rows.flatMap((cells, index) => (cells.every(isBlank) ? [] : [{ number: index + 1, cells }]));
}

/** The first of the rows that name the most columns of the layout. */
export function findHeader(rows: readonly Row[], { texts, numbers }: Layout): { index: number; matches: number } {
  const fields = [...texts, ...numbers];
  let best = { index: -1, matches: 0 };
  rows.slice(0, MOST_TITLE_ROWS + 1).forEach(({ cells }, index) => {
    const matches = new Set(cells.flatMap((cell) => spelledAs(String(cell), fields) ?? [])).size;
    if (matches > best.matches) best = { index, matches };
  });
  return best;
}

export function columnLetters(column: number): string {
  return (column < 26 ? '' : columnLetters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}
