import { CsvError, type Options, parse } from 'csv-parse/sync';
import { InputError, messageOf, show } from '../../model/errors.js';
import { LIMITS } from '../../model/formats/limits.js';
import {
  filledRows,
  findHeader,
  type Grid,
  type HeaderTest,
  isBlank,
  MOST_TITLE_ROWS,
  type Row,
  widestRow,
} from './grid.js';

const SEPARATORS = [',', ';', '\t', '|'];
/** In a table of one column, a comma is part of the name. */
const NO_SEPARATOR = '\0';
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t ]*(?=[\r\n])/i;
const SAMPLE_CHARACTERS = 2 ** 16;

function split(text: string, delimiter: string, options?: Options): Row[] {
  const lenient = { relax_column_count: true, relax_quotes: true, trim: true };
  return filledRows(parse(text, { delimiter, record_delimiter: ['\r\n', '\n', '\r'], ...lenient, ...options }));
}

/** The separator is the one that brings out the header, so titles and decimal commas cannot mislead. */
function findSeparator(text: string, test: HeaderTest): string {
  let best = { separator: SEPARATORS[0], matches: 0, width: 0 };
  let widest = { separator: SEPARATORS[0], width: 0 };
  for (const separator of SEPARATORS) {
    const rows = split(text.slice(0, SAMPLE_CHARACTERS), separator, {
      to: 2 * MOST_TITLE_ROWS,
      skip_records_with_error: true,
    });
    const { index, matches } = findHeader(rows, test);
    if (matches > best.matches) best = { separator, matches, width: rows[index].cells.length };
    const width = rows[widestRow(rows)]?.cells.length ?? 0;
    if (width > widest.width) widest = { separator, width };
  }
  if (best.matches === 0) return widest.separator;
  return best.width === 1 ? NO_SEPARATOR : best.separator;
}

function requireFewRows(text: string, source: string): void {
  const filledLine = /[^\s,;|"][^\r\n]*/g;
  for (let lines = 0; filledLine.test(text); lines++) {
    if (lines > LIMITS.rows + MOST_TITLE_ROWS) {
      throw new InputError(`${source}: the table has too many rows; the limit is ${LIMITS.rows}`);
    }
  }
}

export function parseDelimited(whole: string, source: string, test: HeaderTest): Grid {
  requireFewRows(whole, source);
  // Old programs end a file with Ctrl-Z.
  const text = (whole.endsWith('\x1a') ? whole.slice(0, -1) : whole).replace(SEPARATOR_LINE, '');
  const separator = SEPARATOR_LINE.exec(whole)?.[1] ?? findSeparator(text, test);
  try {
    return { source, rows: split(text, separator), separator };
  } catch (error) {
    if (!(error instanceof CsvError && error.code.includes('QUOTE'))) {
      throw new InputError(`${source}: not valid CSV: ${messageOf(error)}`);
    }
    const rule = 'a cell that opens with a quotation mark must end with one';
    throw new InputError(`${source}: row ${Number(error.records) + 1}: ${rule}`);
  }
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
