import { show } from '../../../model/errors.js';
import type { Point } from '../../../model/great-circle.js';
import { groupBy } from '../../../model/group-by.js';
import { firstFew } from '../../../model/wording.js';
import { readTime } from '../../tables/times.js';
import { nameKey } from '../register.js';
import { textOf, wholeCount } from './cells.js';
import type { Dates } from './dates.js';
import type { ExportTable } from './export-table.js';
import type { TruckField } from './headings.js';
import { doubtTrucks } from './ignored-columns.js';

export interface TruckList {
  table: ExportTable<TruckField>;
  dates: Dates<TruckField>;
}

/** A row of a fleet, or of third parties' offers. A text is empty where the row does not give it. */
export interface TruckRow {
  row: number;
  id: string;
  location: string;
  point?: Point;
  home: string;
  /** Empty if the orders have at most one class. */
  vehicleClass: string;
  count: number;
  free?: number;
  period?: number;
  /** It is free only once it has delivered an order that it was given. */
  isBusy?: boolean;
}

export interface TruckFile {
  source: string;
  rows: TruckRow[];
  /** The keys of the ids that a filter left out. */
  unwanted: string[];
}

/** To ignore a column of dates would free every truck from the start. */
export function askOfUnusedDates(table: ExportTable<TruckField>): void {
  if (!table.lacks('free') || table.has('period') || table.wanted.isNamed('free')) return;
  const holdsDates = (column: number): boolean =>
    table.rows.some(({ cells }) => {
      const { dmy, mdy, form } = readTime(textOf(cells[column]));
      return form !== 'serial' && (dmy ?? mdy) !== undefined;
    });
  for (const heading of table.unusedColumns().flatMap((column) => (holdsDates(column) ? table.headings[column] : []))) {
    const choices = `give --fleet-column free=HEADING if trucks are free from then, or else "--fleet-column free="`;
    table.questions.push(`${show(heading)} holds dates; ${choices}`);
  }
}

export function readTrucks({ table, dates }: TruckList, needsClass: boolean): TruckFile {
  const { source, account } = table;
  const kept = table.rows.filter((row) => !table.unwanted.has(row));
  const rows = kept.map((row): TruckRow => {
    const vehicleClass = table.name(row, 'class');
    if (needsClass && vehicleClass === '') {
      const fault = table.has('class') ? 'is empty' : 'no column gives the class (--fleet-column class=HEADING)';
      table.refuse(row, 'class', `${fault}; the orders have several classes, so each truck needs its own`);
    }
    const count = table.number(row, 'count', wholeCount);
    if (count === undefined && table.has('count')) table.refuse(row, 'count', 'is empty; it must be a number');
    const point = table.point(row, 'lat', 'lon');
    return {
      row: row.number,
      id: table.name(row, 'id'),
      location: table.town(row, 'location', point),
      point,
      home: table.name(row, 'home'),
      vehicleClass,
      count: count ?? 1,
      free: dates.when(row, 'free')?.opens,
      period: table.number(row, 'period', wholeCount),
    };
  });
  table.requireNoBadRows();
  table.tally('truck', rows.length);
  if (!table.has('count')) account.assume(`${source}: each row is one truck`);
  doubtTrucks(table, kept);
  const twice = [...groupBy(rows, ({ id }) => nameKey(id))]
    .filter(([key, same]) => key !== '' && same.length > 1)
    .map(([, same]) => `${show(same[0].id)} in rows ${firstFew(same.map(({ row }) => row))}`);
  if (twice.length > 0) table.warn(`each row counts as a truck of its own, though ids repeat: ${firstFew(twice, 3)}`);
  return { source, rows, unwanted: [...table.unwanted].map((row) => nameKey(table.name(row, 'id'))) };
}
