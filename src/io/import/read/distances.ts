import { InputError, show } from '../../../model/errors.js';
import { firstFew } from '../../../model/wording.js';
import type { DecimalMark } from '../../read-options.js';
import { Faults, formatPlace } from '../../tables/faults.js';
import { findHeader, type Grid, type Value } from '../../tables/grid.js';
import type { Account } from '../account.js';
import { nameKey } from '../register.js';
import type { FileUnit, ImportSettings } from '../settings.js';
import { markIn, markQuestion, needsMark, numberOf, textOf } from './cells.js';
import { Wanted } from './columns.js';
import { ExportTable } from './export-table.js';
import { PAIR_FIELDS } from './headings.js';
import { type Entries, type Entry, isNumber, NO_ROAD, unheaded } from './matrix.js';
import { openGrid } from './open.js';
import { unitIn } from './words.js';

export interface Pair {
  from: string;
  to: string;
  distance: number;
  /** What its own cell or row says. */
  unit?: FileUnit;
}

export interface DistanceFile {
  source: string;
  pairs: Pair[];
  /** Each spelling of a place, once. */
  names: string[];
  /** What a heading says, or else every row. */
  unit?: FileUnit;
}

/** The right separator brings out the most numbers, and leaves none of the others behind. */
const numbersIn = (cells: readonly Value[]): number =>
  cells.some((cell) => /[;\t|]/.test(String(cell))) ? 0 : cells.filter(isNumber).length;

function pairsOf(entries: Entry[], decimal: DecimalMark | undefined, faults: Faults): Pair[] {
  const doubtful = entries.find(({ cell }) => needsMark(cell));
  const mark = decimal ?? (doubtful && markIn(entries.map(({ cell }) => cell)));
  if (doubtful && mark === undefined) throw new InputError(markQuestion(formatPlace(doubtful.place()), doubtful.cell));
  const seen = new Map<string, Map<string, number>>();
  const pairs = entries.flatMap(({ from, to, cell, unit, place }): Pair[] => {
    const distance = NO_ROAD.test(textOf(cell)) ? undefined : numberOf(cell, mark);
    if (distance === undefined) return [];
    const leaving = seen.get(nameKey(from)) ?? new Map<string, number>();
    const earlier = leaving.get(nameKey(to));
    if (typeof distance !== 'number') faults.add(place(), distance.refusal);
    else if (distance < 0) faults.add(place(), `${distance} must not be negative`);
    else if (from === '' || to === '') faults.add(place(), 'the distance lacks the name of a place');
    else if (earlier !== undefined && earlier !== distance) {
      faults.add(place(), `${distance} from ${show(from)} to ${show(to)} is also given as ${earlier}`);
    } else {
      seen.set(nameKey(from), leaving.set(nameKey(to), distance));
      return [{ from, to, distance, unit: unit ?? (/[a-z]/i.test(textOf(cell)) ? unitIn(textOf(cell)) : undefined) }];
    }
    return [];
  });
  faults.throwIfAny();
  return pairs;
}

/** Programs write 9999 or 1000000 where there is no road. Such a number towers over every other. */
function withoutSentinels(pairs: Pair[], source: string, account: Account): Pair[] {
  const isNines = (distance: number): boolean => /^9{4,}(\.9+)?$/.test(String(distance));
  const isSuspect = (distance: number): boolean =>
    distance >= 9999 && (isNines(distance) || /^(10{5,}|2147483647)$/.test(String(distance)));
  const longest = pairs.reduce((most, { distance }) => (isSuspect(distance) ? most : Math.max(most, distance)), 0);
  const isSentinel = ({ distance }: Pair): boolean =>
    isSuspect(distance) && distance > longest * (isNines(distance) ? 1.5 : 20) && (longest > 0 || isNines(distance));
  const found = pairs.filter(isSentinel);
  if (found.length === 0) return pairs;
  const routes = found.map(({ from, to }) => `${show(from)} to ${show(to)}`);
  account.assume(`${source}: ${found[0].distance} means no road, from ${firstFew(routes, 3)}`);
  return pairs.filter((pair) => !isSentinel(pair));
}

function listed(table: ExportTable<keyof typeof PAIR_FIELDS>): Entries {
  table.requireNoQuestions();
  table.adopt('unit', (codes) => codes.every((code) => /^\p{L}+$/u.test(code) && unitIn(code)));
  const entries = table.rows.map(
    (row): Entry => ({
      from: table.name(row, 'from'),
      to: table.name(row, 'to'),
      cell: table.cells(row, 'distance')[0],
      unit: unitIn(table.text(row, 'unit')),
      place: () => table.placeOf(row, 'distance'),
    }),
  );
  table.requireNoBadRows();
  table.tally('pair', entries.length);
  return { entries, caption: [table.headingOf('distance')] };
}

/** A matrix, with or without row labels, or a list of pairs. */
export async function readDistances(path: string, settings: ImportSettings, account: Account): Promise<DistanceFile> {
  const wanted = new Wanted(PAIR_FIELDS);
  const isList = ({ rows }: Grid): boolean => findHeader(rows, wanted.headerTest).matches === wanted.needed.length;
  const search = { title: /dist/i, advice: 'name its sheet "distances"' };
  const grid = await openGrid(path, { headerTest: numbersIn, fits: isList }, search, settings, account);
  const { source } = grid;
  const faults = new Faults();
  const { entries, caption } = isList(grid)
    ? listed(new ExportTable(grid, wanted, settings.decimal, account))
    : unheaded(grid, faults, account);
  const pairs = withoutSentinels(pairsOf(entries, settings.decimal, faults), source, account);
  const units = [...new Set(pairs.flatMap(({ unit }) => unit ?? []))];
  if (units.length > 1)
    account.warn(`${source}: the distances are in two units, ${units.join(' and ')}, and are converted to one`);
  const names = [...new Set(pairs.flatMap(({ from, to }) => [from, to]))];
  const unit = caption.map(unitIn).find(Boolean) ?? (units.length === 1 ? units[0] : undefined);
  return { source, pairs, names, unit };
}
