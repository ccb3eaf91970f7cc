import writeExcelFile, { type Cell as StyledCell } from 'write-excel-file/node';
import { InputError, show } from '../../model/errors.js';
import type { Cell } from '../csv.js';
import { writeAtomically } from '../files.js';
import { SHEET } from '../size.js';
import { columnLetters } from '../tables/grid.js';

export interface Page {
  title: string;
  /** The header first. */
  rows: readonly (readonly (Cell | Date)[])[];
  /** The number format of some columns, by their headings: one for all rows, or one for each. */
  formats?: Record<string, string | string[]>;
}

const WIDTH = { least: 10, most: 70, date: 17, sampledRows: 1000 };

/** The writer keeps its texts in a plain object, which garbles `constructor`. Excel's own escape hides the word. */
function storable(text: string): string {
  return text in Object.prototype ? `_x${text.charCodeAt(0).toString(16).padStart(4, '0')}_${text.slice(1)}` : text;
}

function sheetOf({ title, rows, formats = {} }: Page) {
  const [header, ...body] = rows;
  const columnFormats = header.map((heading) => new Map(Object.entries(formats)).get(String(heading)));
  const styled = (cell: Cell | Date, column: number, row: number): StyledCell => {
    if (typeof cell === 'string') return storable(cell);
    const given = columnFormats[column];
    const format = Array.isArray(given) ? given[row] : given;
    return format === undefined || cell === null || cell === undefined ? cell : { value: cell, format };
  };
  const lengthOf = (cell: Cell | Date): number => (cell instanceof Date ? WIDTH.date : String(cell ?? '').length);
  const widthOf = (column: number): number =>
    Math.max(...rows.slice(0, WIDTH.sampledRows).map((row) => lengthOf(row[column]) + 3));
  return {
    sheet: title,
    data: [
      header.map((heading) => ({ value: String(heading), fontWeight: 'bold' as const })),
      ...body.map((cells, row) => cells.map((cell, column) => styled(cell, column, row))),
    ],
    columns: header.map((_, column) => ({ width: Math.min(WIDTH.most, Math.max(WIDTH.least, widthOf(column))) })),
    stickyRowsCount: 1,
  };
}

/** A spreadsheet would cut a larger page short, or call the workbook damaged. */
function requireFit(path: string, { title, rows }: Page): void {
  const refuse = (what: string, limit: number): never => {
    throw new InputError(
      `${path}: not written: in the sheet ${show(title)}, ${what}; a workbook holds ${limit}, so write CSV or JSON`,
    );
  };
  if (rows.length > SHEET.rows) refuse(`there are ${rows.length} rows`, SHEET.rows);
  rows.forEach((cells, row) => {
    if (cells.length > SHEET.columns) refuse(`there are ${cells.length} columns`, SHEET.columns);
    const column = cells.findIndex((cell) => typeof cell === 'string' && cell.length > SHEET.cellCharacters);
    if (column < 0) return;
    const { length } = String(cells[column]);
    refuse(`cell ${columnLetters(column)}${row + 1} has ${length} characters`, SHEET.cellCharacters);
  });
}

export async function writePages(path: string, pages: readonly Page[]): Promise<void> {
  for (const page of pages) requireFit(path, page);
  await writeAtomically(path, await writeExcelFile(pages.map(sheetOf)).toBuffer());
}
