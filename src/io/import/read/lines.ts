import { parse } from 'csv-parse/sync';
import { show } from '../../../model/errors.js';
import { firstFew } from '../../../model/wording.js';
import {
  findHeader,
  type Grid,
  type HeaderTest,
  isBlank,
  MOST_TITLE_ROWS,
  numbersOf,
  type Row,
  type Value,
  widestRow,
} from '../../tables/grid.js';
import type { Account } from '../account.js';
import { commonest } from '../collections.js';
import { filledIn, numberOf, textOf } from './cells.js';
import type { Holding } from './columns.js';
import { isDate, rangeIn, readClock } from './ranges.js';

const SAMPLE_CELLS = 40;
/** The share of a row's cells that counts as most of them. */
const MOST = 0.6;
const LINE_END = /\r\n|[\r\n]/;

function holdingIn(cell: Value | undefined): Holding {
  const text = textOf(cell);
  if (text === '') return 'nothing';
  if (!/\d/.test(text)) return 'text';
  const isNumber = (['point', 'comma'] as const).some((mark) => typeof numberOf(cell, mark) === 'number');
  if (isNumber && !(cell instanceof Date) && !/^20\d\d[01]\d[0-3]\d$/.test(text)) return 'number';
  const first = rangeIn(text)?.opens ?? text;
  return readClock(first) !== undefined ? 'clock' : isDate(first) ? 'date' : 'text';
}

/** What most of the first filled cells of a column hold. */
export function holdingOf(rows: readonly Row[], column: number): Holding {
  const sample: Holding[] = [];
  for (let at = 0; at < rows.length && sample.length < SAMPLE_CELLS; at++) {
    const holding = holdingIn(rows[at].cells[column]);
    if (holding !== 'nothing') sample.push(holding);
  }
  return commonest(sample) ?? 'nothing';
}

/** Whether a line has what the model has in most of its columns, and among that a date or a number. */
function isShapedLike(line: readonly Value[], model: readonly Value[]): boolean {
  const kinds = model.map(holdingIn);
  const shared = kinds.filter((kind, column) => kind !== 'nothing' && holdingIn(line[column]) === kind);
  const telling = kinds.includes('date') ? 'date' : 'number';
  return (
    shared.includes(telling) && shared.length >= Math.max(2, MOST * kinds.filter((kind) => kind !== 'nothing').length)
  );
}

function cellsIn(line: string, delimiter: string): string[] {
  try {
    return parse(line, { delimiter, relax_quotes: true, trim: true })[0] ?? [];
  } catch {
    return line.split(delimiter);
  }
}

/**
 * A stray quotation mark makes one cell of all the lines up to the next. Where each is shaped like a row, they are read
 * as rows, and numbered as lines. Where only some are, the cell stays whole. Either way it is warned of.
 */
function withSwallowedRows({ source, separator }: Grid, rows: Row[], account: Account): Row[] {
  const [freed, doubted]: number[][] = [[], []];
  let gained = 0;
  const all = rows.flatMap((row): Row[] => {
    const host = gained === 0 ? row : { ...row, number: row.number + gained };
    const column = row.cells.findIndex(
      (cell) => typeof cell === 'string' && LINE_END.test(cell) && /[,;\t|]/.test(cell),
    );
    if (column < 0) return [host];
    const delimiter = separator ?? /[\t;|]/.exec(String(row.cells[column]))?.[0] ?? ',';
    const [first, ...others] = String(row.cells[column])
      .split(LINE_END)
      .map((line) => cellsIn(line, delimiter));
    const lines: Value[][] = [[...row.cells.slice(0, column), ...first], ...others];
    lines[lines.length - 1].push(...row.cells.slice(column + 1));
    const isRow = lines.slice(1).flatMap((line) => (line.length > 0 ? isShapedLike(line, lines[0]) : []));
    if (!isRow.includes(true)) return [host];
    const areRows = separator !== undefined && !isRow.includes(false);
    (areRows ? freed : doubted).push(host.number);
    if (!areRows) return [host];
    gained += others.length;
    return lines
      .map((cells, index) => ({ number: host.number + index, cells }))
      .filter(({ cells }) => cells.length > 0);
  });
  const warn = (numbers: number[], doubt: string): void => {
    if (numbers.length > 0) account.warn(`${source}: row ${firstFew(numbers)}: ${doubt}`);
  };
  warn(freed, 'a stray quotation mark makes one cell of several rows; they are read as rows');
  warn(doubted, 'a cell holds lines that are shaped like rows, and they are not read; look for a stray quotation mark');
  return all;
}

/** Where no heading is known: the row with the most words, unless it is only a title above fuller rows. */
function firstFullRow(rows: readonly Row[]): number {
  const filled = rows.slice(0, MOST_TITLE_ROWS + 1).map(filledIn);
  const isFull = (count: number): boolean => count >= MOST * Math.max(...filled);
  const wordiest = widestRow(rows);
  return isFull(filled[wordiest]) ? wordiest : filled.findIndex(isFull);
}

/** One header from two rows, where headings such as "Origin" are merged above others such as "City" and "State". */
function stackedHeader(upper: Row, lower: Row | undefined): Row | undefined {
  const isWords = (cell: Value): boolean => typeof cell === 'string' && !/\d/.test(cell);
  if (lower === undefined || !lower.cells.every(isWords)) return undefined;
  if (![...(upper.continued ?? [])].some((column) => !isBlank(lower.cells[column]) && !lower.continued?.has(column)))
    return undefined;
  const cells = Array.from({ length: Math.max(upper.cells.length, lower.cells.length) }, (_, column) =>
    [...new Set([upper.cells[column], lower.cells[column]])].join(' ').trim(),
  );
  return { number: upper.number, cells, continued: lower.continued };
}

interface Lines {
  /** Without a header, its cells are empty. */
  header: Row;
  body: Row[];
  /** How many lines are not in the body, and as what. */
  others: Record<string, number>;
}

/** Sorts a grid's lines into titles, a header and a body. A line that is shaped like a record is never a title. */
export function sortLines(grid: Grid, test: HeaderTest, account: Account): Lines {
  const { source, rows } = grid;
  const { index } = findHeader(rows, test);
  const at = index >= 0 ? index : firstFullRow(rows);
  const kinds = rows[at].cells.map(holdingIn);
  const neighbours = [rows[at + 1], rows[at - 1]].flatMap((row) => row ?? []);
  const isRecord =
    (kinds.includes('date') || (index < 0 && kinds.includes('number'))) &&
    (neighbours.length === 0 || neighbours.some(({ cells }) => isShapedLike(rows[at].cells, cells)));
  const stacked = isRecord ? undefined : stackedHeader(rows[at], rows[at + 1]);
  const header = isRecord ? { number: 0, cells: new Array(rows[at].cells.length).fill('') } : (stacked ?? rows[at]);
  const headerLines = isRecord ? 0 : stacked ? 2 : 1;

  // A report that runs over several pages repeats its header.
  const isHeader = (row: Row): boolean => !isRecord && header.cells.every((cell, column) => cell === row.cells[column]);
  const below = rows.slice(at + headerLines);
  const records = below.filter((row) => !isHeader(row));
  const strays = rows
    .slice(0, at)
    .filter(({ cells }) => records.slice(0, 3).some((row) => isShapedLike(cells, row.cells)));
  const titles = rows.slice(0, at).filter((row) => !strays.includes(row));
  if (isRecord) account.assume(`${source}: there is no header, so columns go by their letters`);
  else if (strays.length > 0) {
    const doubt = 'stands above the header, but is shaped like those below it, and is read';
    account.warn(`${source}: row ${numbersOf(strays)}: ${doubt}`);
  }
  if (titles.length > 0) {
    const firsts = titles.map(({ cells }) => show(cells.map(textOf).filter(Boolean).join(' ')));
    account.assume(`${source}: the title is ${firstFew(firsts, 3)}`);
  }
  return {
    header,
    body: withSwallowedRows(grid, [...strays, ...records], account),
    others: { title: titles.length, header: headerLines + below.length - records.length },
  };
}
