import { InputError, show } from '../../model/errors.js';
import { LIMITS } from '../../model/formats/limits.js';
import { requireSmallTable, SHEET, TEXT_TABLE, tooMany } from '../size.js';
import { findHeader, type Grid, type HeaderTest, isBlank, MOST_TITLE_ROWS, type Row, widestRow } from './grid.js';
import { escaped } from './names.js';

const SEPARATORS = [',', ';', '\t', '|'];
/** In a table of one column, a comma is part of the name. */
const NO_SEPARATOR = '\0';
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t ]*(?=[\r\n])/i;
const SAMPLE_CHARACTERS = 2 ** 16;

/**
 * The rows that hold something, as csv-parse reads them with `trim` and `relax_quotes`. That builds an error for every
 * row whose width is not the first's, so that a title made a million rows take 15 s.
 * `misquoted` hears of a row with a cell that opens with a quotation mark and does not end with one.
 */
function* rowsIn(text: string, separator: string, misquoted: (number: number) => void): Generator<Row> {
  const unparted = new RegExp(`[^${escaped(separator)}\\r\\n]*`, 'y');
  let at = 0;
  const untilParted = (from: number): string => {
    unparted.lastIndex = from;
    unparted.test(text);
    at = unparted.lastIndex;
    return text.slice(from, at).trim();
  };
  const nextCell = (number: number): string => {
    const start = at;
    const plain = untilParted(start);
    if (!plain.startsWith('"')) return plain;
    const open = text.indexOf('"', start);
    let close = text.indexOf('"', open + 1);
    while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
    const isClosed = close >= 0 && close - open <= TEXT_TABLE.rowCharacters && untilParted(close + 1) === '';
    if (isClosed) return text.slice(open + 1, close).replaceAll('""', '"');
    misquoted(number);
    return untilParted(start);
  };
  let above: string[] = [];
  for (let number = 1; at < text.length; number++) {
    const cells: string[] = [];
    do {
      // Sharing the text above, and dropping the list's spare room, halves a large table's memory.
      const cell = nextCell(number);
      cells.push(cell === above[cells.length] ? above[cells.length] : cell);
    } while (text[at++] === separator);
    above = cells;
    if (text[at - 1] === '\r' && text[at] === '\n') at++;
    if (!cells.every(isBlank)) yield { number, cells: cells.slice() };
  }
}

/** The separator is the one that brings out the header, so titles and decimal commas cannot mislead. */
function findSeparator(text: string, test: HeaderTest): string {
  let best = { separator: SEPARATORS[0], matches: 0, width: 0 };
  let widest = { separator: SEPARATORS[0], width: 0 };
  for (const separator of SEPARATORS) {
    const rows: Row[] = [];
    for (const row of rowsIn(text.slice(0, SAMPLE_CHARACTERS), separator, () => {})) {
      if (rows.push(row) > MOST_TITLE_ROWS) break;
    }
    const { index, matches } = findHeader(rows, test);
    if (matches > best.matches) best = { separator, matches, width: rows[index].cells.length };
    const width = rows[widestRow(rows)]?.cells.length ?? 0;
    if (width > widest.width) widest = { separator, width };
  }
  if (best.matches === 0) return widest.separator;
  return best.width === 1 ? NO_SEPARATOR : best.separator;
}

/** A sheet that was formatted to its end is saved with a million rows of separators. */
function withoutEmptyEnd(text: string, separator: string): string {
  const blanks = new Uint8Array(2 ** 16);
  for (const blank of `${separator} \t\r\n`) blanks[blank.charCodeAt(0)] = 1;
  let end = text.length;
  while (end > 0 && blanks[text.charCodeAt(end - 1)] === 1) end--;
  const rest = /[^\r\n]*/y;
  rest.lastIndex = end;
  return end > 0 && rest.test(text) ? text.slice(0, rest.lastIndex) : '';
}

export function parseDelimited(whole: string, source: string, test: HeaderTest, widest: number = SHEET.columns): Grid {
  // Old programs end a file with Ctrl-Z.
  const body = (whole.endsWith('\x1a') ? whole.slice(0, -1) : whole).replace(SEPARATOR_LINE, '');
  const separator = SEPARATOR_LINE.exec(whole)?.[1] ?? findSeparator(body, test);
  const text = withoutEmptyEnd(body, separator);
  requireSmallTable(text, separator, source);
  const refuse = (number: number): never => {
    throw new InputError(`${source}: row ${number}: a cell that opens with a quotation mark must end with one`);
  };
  const rows: Row[] = [];
  for (const row of rowsIn(text, separator, refuse)) {
    if (row.cells.length > widest) throw tooMany(source, `row ${row.number}`, 'columns', widest);
    if (rows.push(row) > LIMITS.rows + MOST_TITLE_ROWS) throw tooMany(source, 'the table', 'rows', LIMITS.rows);
  }
  return { source, rows, separator };
}

/** An unquoted separator shifts the cells after it, and the row may still look valid. */
export function shiftedRows({ separator }: Grid, header: Row, rows: readonly Row[]): Map<Row, string> {
  if (separator === undefined) return new Map();
  const width = header.cells.length;
  const mayShift = separator === ',' && rows.some((row) => row.cells.length === width);
  const advice = `put quotation marks around a value that holds ${show(separator)}`;
  return new Map(
    rows
      .filter(({ cells }) => cells.length > width && (mayShift || !cells.slice(width).every(isBlank)))
      .map((row) => [row, `has ${row.cells.length} cells, and the header ${width}; ${advice}`]),
  );
}
