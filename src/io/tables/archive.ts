import { unzipSync, zipSync } from 'fflate';
import { InputError } from '../../model/errors.js';
import { LIMITS } from '../../model/formats/limits.js';
import { MOST_FILE_BYTES } from '../files.js';

const ERROR_CELL = /(<(?:\w+:)?c\s[^<>]*\bt=)["']e["']/g;
const UNCALCULATED_CELL = /<c\s([^<>]*)><f\b[^<>]*(?:\/>|>[^<]*<\/f>)(?:<v\s*\/>|<v><\/v>)?<\/c>/g;
const FILLED_CELL = /<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]+)(\d+)["'][^<>]*(?<!\/)>/g;

/** The workbook reader gives #N/A and a formula without a result as an empty cell, which would mean "cannot". */
function exposeErrors(sheet: string): string {
  return sheet.replace(ERROR_CELL, '$1"str"').replace(UNCALCULATED_CELL, (cell, attributes: string) => {
    if (attributes.includes('t="str"')) return cell;
    return `<c ${attributes.replace(/\bt="\w+"/, '')} t="str"><v>#FORMULA NEVER CALCULATED</v></c>`;
  });
}

/** The reader fills in every cell up to the farthest one. */
function requireFewCells(sheet: string, path: string): void {
  let [rows, columns] = [0, 0];
  for (const [, letters, row] of sheet.matchAll(FILLED_CELL)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0),
    );
  }
  if (rows * columns > LIMITS.cells) {
    throw new InputError(
      `${path}: a sheet spans ${rows} rows and ${columns} columns; the limit is ${LIMITS.cells} cells`,
    );
  }
}

/** A copy of a workbook that is safe to read. Its size is checked before it is unpacked. */
export function vetWorkbook(bytes: Buffer, path: string): Buffer {
  const isXml = (name: string): boolean => /\.(xml|rels)$/.test(name);
  let unpacked = 0;
  unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (isXml(name)) unpacked += originalSize;
      return false;
    },
  });
  if (unpacked > MOST_FILE_BYTES) {
    throw new InputError(
      `${path}: the workbook unpacks to ${unpacked} bytes; the limit is ${MOST_FILE_BYTES / 2 ** 20} MiB`,
    );
  }
  const parts = unzipSync(bytes, { filter: ({ name }) => isXml(name) });
  for (const name of Object.keys(parts).filter((name) => /worksheets\/[^/]*\.xml$/.test(name))) {
    const sheet = Buffer.from(parts[name]).toString();
    requireFewCells(sheet, path);
    parts[name] = Buffer.from(exposeErrors(sheet));
  }
  return Buffer.from(zipSync(parts, { level: 0 }));
}
