import { parse } from 'node:path';
import readExcelFile from 'read-excel-file/node';
import writeExcelFile from 'write-excel-file/node';
import { InputError, messageOf, show } from '../../model/errors.js';
import type { UncertainInstance } from '../../model/formats/instance.js';
import type { Cell } from '../csv.js';
import { writeAtomically } from '../files.js';
import type { ReadOptions } from '../read-options.js';
import { vetWorkbook } from './archive.js';
import { filledRows, type Value } from './grid.js';
import { spelledAs, TABLE_NAMES } from './layout.js';
import { type Candidate, readTables } from './read.js';
import { sheetsOf } from './sheets.js';

async function openSheets(bytes: Buffer, path: string): Promise<{ sheet: string; data: unknown[][] }[]> {
  try {
    return await readExcelFile(vetWorkbook(bytes, path), { trim: false });
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`${path}: not a valid .xlsx workbook: ${messageOf(error)}`);
  }
}

export async function readWorkbook(bytes: Buffer, path: string, options: ReadOptions): Promise<UncertainInstance> {
  const candidates = (await openSheets(bytes, path))
    .filter(({ sheet, data }) => data.length > 0 || spelledAs(sheet, TABLE_NAMES) !== undefined)
    .map(({ sheet, data }): Candidate => {
      const source = `${path}, sheet ${show(sheet)}`;
      const cells = (): Value[][] => data.map((row) => row.map((cell) => (cell ?? '') as Value));
      return { title: sheet, source, read: async () => ({ source, rows: filledRows(cells()) }) };
    });
  return readTables({ path, name: parse(path).name, candidates }, options);
}

/** The writer keeps its texts in a plain object, which garbles `constructor`. Excel's own escape hides the word. */
function storable(cell: Cell): Cell {
  if (typeof cell !== 'string' || !(cell in Object.prototype)) return cell;
  return `_x${cell.charCodeAt(0).toString(16).padStart(4, '0')}_${cell.slice(1)}`;
}

export async function writeWorkbook(path: string, instance: UncertainInstance): Promise<void> {
  const sheets = [...sheetsOf(instance)].map(([sheet, [header, ...rows]]) => ({
    sheet,
    data: [
      header.map((heading) => ({ value: String(heading), fontWeight: 'bold' as const })),
      ...rows.map((row) => row.map(storable)),
    ],
    columns: header.map((heading) => ({ width: Math.min(40, Math.max(14, String(heading).length + 3)) })),
    stickyRowsCount: 1,
  }));
  await writeAtomically(path, await writeExcelFile(sheets).toBuffer());
}
