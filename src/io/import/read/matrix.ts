// Distances without known headings: a matrix, or bare rows of two names and a number.
import { InputError, show } from '../../../model/errors.js';
import { type Faults, type Place, placeIn } from '../../tables/faults.js';
import { columnLetters, type Grid, MOST_TITLE_ROWS, type Row, type Value } from '../../tables/grid.js';
import type { Account } from '../account.js';
import { nameKey } from '../register.js';
import type { FileUnit } from '../settings.js';
import { filledIn, numberOf, textOf } from './cells.js';
import { unitIn, wordsOf } from './words.js';

/** A distance that is not yet read. */
export interface Entry {
  from: string;
  to: string;
  cell: Value | undefined;
  unit?: FileUnit;
  place(): Place;
}

export interface Entries {
  entries: Entry[];
  /** All that tells what their numbers are. */
  caption: string[];
}

/** How a grid was read. */
interface Layout {
  entries: Entry[];
  columns: Record<string, string>;
  ignored: string[];
  /** How many of its rows hold distances, and as what. */
  records: [kind: string, count: number];
  totals: number;
  /** The cell that heads the distances, if any does. */
  heading?: Value;
}

export const NO_ROAD = /^([-–—x]+|n\/?a|inf(inity)?)?$/i;

const NO_DISTANCE =
  /\b(times?|hours?|hrs?|h|minutes?|mins?|seconds|days?|duration|tempo|horas|tiempo|costs?|prices?|rates?|tolls?|custo|costo)\b/;
/** What a matrix may have beside its places. */
const NO_PLACE = /^(totals?|sum|average|mean|code|id|no|zip|lat(itude)?|lon(gitude)?)$/;

export const isNumber = (cell: Value | undefined): boolean => typeof numberOf(cell, 'point') === 'number';

const isPair = (row: Row): boolean => filledIn(row) === 3 && !isNumber(row.cells[1]) && isNumber(row.cells[2]);

function withoutTitle(rows: Row[]): Row[] {
  const width = Math.max(...rows.slice(0, MOST_TITLE_ROWS + 1).map(filledIn));
  return rows.slice(rows.findIndex((row) => filledIn(row) >= Math.max(Math.min(2, width), width - 1)));
}

/** The column that repeats the most names of the header, and at least two. */
function labelsIn([top, ...rows]: Row[]): number | undefined {
  const above = new Map(
    top.cells.flatMap((cell, at) =>
      isNumber(cell) || textOf(cell) === '' ? [] : [[nameKey(textOf(cell)), at] as const],
    ),
  );
  const matches = top.cells.map((_, column) => {
    if (isNumber(rows[0]?.cells[column]) || isNumber(rows[1]?.cells[column])) return 0;
    const own = rows.map(({ cells }) => nameKey(textOf(cells[column])));
    return new Set(own).size === own.length ? own.filter((key) => (above.get(key) ?? column) !== column).length : 0;
  });
  return Math.max(...matches) < 2 ? undefined : matches.indexOf(Math.max(...matches));
}

/** Two names and a number in each row, under any headings or none. */
function barePairs({ source }: Grid, rows: Row[]): Layout | undefined {
  const [first, ...others] = rows;
  const isNamed = (row: Row): boolean => !isNumber(row.cells[1]) && !NO_ROAD.test(textOf(row.cells[1]));
  if (!rows.some(isPair) || !others.every(isNamed) || labelsIn(rows) !== undefined) return undefined;
  const header = isPair(first) ? { number: 0, cells: [] } : first;
  const entries = rows
    .filter((row) => row !== header)
    .map((row) => {
      const [from, to] = row.cells.map(textOf);
      return { from, to, cell: row.cells[2], place: () => placeIn(source, header, row, 2) };
    });
  const columns = { from: 'column A', to: 'column B', distance: 'column C' };
  return { entries, columns, ignored: [], records: ['pair', entries.length], totals: 0, heading: header.cells[2] };
}

/** Rows are origins. Without labels of their own, they follow the order of the header. */
function matrix({ source }: Grid, [top, ...all]: Row[], faults: Faults): Layout {
  const names = top.cells.map(textOf);
  while (names.at(-1) === '') names.pop();
  const keys = new Set(names.map(nameKey));
  const labelled = labelsIn([top, ...all]) ?? 0;
  const rows = all.filter(({ cells }) => !NO_PLACE.test(wordsOf(textOf(cells[labelled]))) || isNumber(cells[labelled]));
  const firsts = rows.map((row) => textOf(row.cells[labelled]));
  const labels = firsts.filter((text) => !NO_ROAD.test(text) && (!isNumber(text) || keys.has(nameKey(text))));
  const hasLabels = names[0] === '' || labels.length > rows.length / 2;
  // Some programs write no corner cell above the labels.
  if (hasLabels && labelled === 0 && names[0] !== '' && firsts.some((text) => nameKey(text) === nameKey(names[0])))
    names.unshift('');
  const origins = new Set(firsts.map(nameKey));
  const isRemark = (column: number): boolean =>
    (hasLabels ? !origins.has(nameKey(names[column])) : column >= rows.length) &&
    (NO_PLACE.test(wordsOf(names[column])) || !rows.some(({ cells }) => isNumber(cells[column])));
  // Before the labels stand codes, or else the places of a matrix that is labelled on the right.
  const isPlace = (column: number): boolean =>
    !hasLabels || column > labelled || (column < labelled && origins.has(nameKey(names[column])));
  const columns = [...names.keys()].filter((column) => isPlace(column) && !isRemark(column));
  if (rows.length === 0 || columns.length === 0 || (!hasLabels && rows.length !== columns.length)) {
    const shape = `row ${top.number} has ${names.length} names, and ${rows.length} rows without labels follow`;
    throw new InputError(`${source}: neither a list of from, to and distance, nor a square matrix: ${shape}`);
  }
  const header = { number: top.number, cells: names };
  const entries = rows.flatMap((row, index) => {
    const from = hasLabels ? firsts[index] : names[index];
    if (row.cells.slice(names.length).some((cell) => textOf(cell) !== '')) {
      faults.add({ source, row: row.number }, `has more cells than the header, which has ${names.length}`);
    }
    return columns.map((column) => ({
      from,
      to: names[column],
      cell: row.cells[column],
      place: () => placeIn(source, header, row, column),
    }));
  });
  const used = new Set([...columns, hasLabels ? labelled : 0]);
  const ignored = names.flatMap((name, column) => (used.has(column) ? [] : name || columnLetters(column)));
  const isCorner = !entries.some(({ to }) => to === textOf(top.cells[0]));
  return {
    entries,
    columns: { from: 'rows', to: 'columns' },
    ignored,
    records: ['origin', rows.length],
    totals: all.length - rows.length,
    heading: isCorner ? top.cells[0] : undefined,
  };
}

export function unheaded(grid: Grid, faults: Faults, account: Account): Entries {
  const { source } = grid;
  const rows = withoutTitle(grid.rows);
  const { entries, columns, ignored, records, totals, heading } = barePairs(grid, rows) ?? matrix(grid, rows, faults);
  const titles = grid.rows.slice(0, grid.rows.length - rows.length);
  const caption = [heading, ...titles.flatMap(({ cells }) => cells)].map(textOf).filter(Boolean);
  const other = caption.find((text) => NO_DISTANCE.test(wordsOf(text)));
  if (other !== undefined && !caption.some((text) => /dist/i.test(text) || unitIn(text))) {
    throw new InputError(
      `${source}: ${show(other)} does not head distances; --distances needs km or miles, and --speed or --road-speed makes times of them`,
    );
  }
  const [kind, count] = records;
  const tallies = { title: titles.length, header: rows.length - count - totals, total: totals, [kind]: count };
  const lines = Object.fromEntries(Object.entries(tallies).filter(([, some]) => some > 0));
  account.files.push({ source, rows: count, columns, ignored, lines });
  return { entries, caption };
}
