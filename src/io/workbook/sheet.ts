import { InputError } from '../../model/errors.js';
import { LIMITS } from '../../model/formats/limits.js';
import { SHEET, tooMany } from '../size.js';
import { isBlank, type Row, type Value } from '../tables/grid.js';
import { type Shared, type StoredCell, valueOfCell } from './cell.js';
import { type Attributes, isSet, RichText, scan } from './xml.js';

/** Rows count from 1, as a spreadsheet shows them, and columns from 0. */
interface Address {
  row: number;
  column: number;
}

/** All that a sheet says which bears on its values. */
export interface Contents {
  /** Those that hold something, by number. */
  rows: Map<number, Row>;
  width: number;
  merges: [first: Address, last: Address][];
  hiddenRows: number[];
  /** Those with a value that is struck through. */
  struckRows: Set<number>;
  hiddenColumns: [first: number, last: number][];
  formulas: number;
  /** The formulas whose saved result is 0 or nothing, which is what writers store in place of one. */
  noughts: (Address & { isNumber: boolean })[];
  /** Whether the sheet asks to be calculated, or spells a result 0.0, as Apache POI does and no spreadsheet. */
  isPending: boolean;
}

const MOST_NOUGHTS = 2 * SHEET.rows;

function addressOf(reference: string): Address {
  const [, letters, row] = /^\$?([A-Z]{1,3})\$?(\d+)$/.exec(reference.toUpperCase()) ?? [];
  if (row === undefined) throw new Error(`${reference} is not a cell`);
  let column = 0;
  for (let at = 0; at < letters.length; at++) column = column * 26 + letters.charCodeAt(at) - 64;
  return { row: Number(row), column: column - 1 };
}

export function readSheet(xml: string, shared: Shared, source: string): Contents {
  const sheet: Contents = {
    rows: new Map(),
    width: 0,
    merges: [],
    hiddenRows: [],
    struckRows: new Set(),
    hiddenColumns: [],
    formulas: 0,
    noughts: [],
    isPending: false,
  };
  const inline = new RichText();
  // A row or a cell without an address follows the one before it.
  let at: Address = { row: 0, column: -1 };
  let cell: StoredCell | undefined;
  let [height, rowsSeen] = [0, 0];

  const limit = (what: 'rows' | 'columns', count: number): void => {
    if (count > SHEET[what]) throw tooMany(source, 'the sheet', what, SHEET[what]);
  };
  const put = (value: Value): void => {
    height = Math.max(height, at.row);
    sheet.width = Math.max(sheet.width, at.column + 1);
    if (height * sheet.width > LIMITS.cells) {
      throw new InputError(
        `${source}: a sheet spans ${height} rows and ${sheet.width} columns; the limit is ${LIMITS.cells} cells`,
      );
    }
    const row = sheet.rows.get(at.row) ?? { number: at.row, cells: [] };
    sheet.rows.set(at.row, row);
    while (row.cells.length < at.column) row.cells.push('');
    row.cells[at.column] = value;
  };
  const noteFormula = ({ type, text = '' }: StoredCell): void => {
    sheet.formulas++;
    if (Number(text) !== 0) return;
    if (sheet.noughts.push({ row: at.row, column: at.column, isNumber: type === 'n' && text !== '' }) > MOST_NOUGHTS) {
      throw tooMany(source, 'the sheet', 'formulas whose result is 0 or missing', MOST_NOUGHTS);
    }
    sheet.isPending ||= type === 'n' && text === '0.0';
  };
  const opening = new Map<string, (attributes: Attributes) => void>(
    Object.entries({
      row({ r, hidden, ht }: Attributes) {
        at = { row: r === undefined ? at.row + 1 : Number(r), column: -1 };
        limit('rows', ++rowsSeen);
        if (isSet(hidden) || Number(ht) === 0) sheet.hiddenRows.push(at.row);
      },
      c({ r, t = 'n', s }: Attributes) {
        at = r === undefined ? { row: at.row, column: at.column + 1 } : addressOf(r);
        limit('rows', at.row);
        limit('columns', at.column + 1);
        cell = { type: t, style: Number(s ?? 0), text: undefined, hasFormula: false };
      },
      col({ min, max, hidden }: Attributes) {
        if (isSet(hidden)) sheet.hiddenColumns.push([Number(min) - 1, Number(max) - 1]);
        limit('columns', sheet.hiddenColumns.length);
      },
      mergeCell({ ref = '' }: Attributes) {
        const [first, last = first] = ref.split(':').map(addressOf);
        if (sheet.merges.push([first, last]) > SHEET.rows) throw tooMany(source, 'the sheet', 'merges', SHEET.rows);
      },
      sheetCalcPr({ fullCalcOnLoad }: Attributes) {
        sheet.isPending ||= isSet(fullCalcOnLoad);
      },
    }),
  );
  scan(xml, {
    open: (tag, attributes) => opening.get(tag)?.(attributes()),
    close(tag, text) {
      if (cell === undefined) return;
      if (tag === 'v') cell.text = text;
      else if (tag === 'f') cell.hasFormula = true;
      else if (tag === 'is') cell.text = inline.take();
      else if (tag !== 'c') inline.close(tag, text);
      else {
        const value = valueOfCell(cell, shared);
        if (!isBlank(value)) put(value);
        if (!isBlank(value) && shared.struck.has(cell.style)) sheet.struckRows.add(at.row);
        if (cell.hasFormula) noteFormula(cell);
        cell = undefined;
      }
    },
  });
  return sheet;
}
