import { show } from '../../../model/errors.js';
import { readTime } from '../../tables/times.js';
import { textOf } from './cells.js';
import type { Dates } from './dates.js';
import type { ExportTable } from './export-table.js';
import type { TruckField } from './headings.js';
import { wholeCount } from './orders.js';

/** A row of a fleet, or of third parties' offers. */
export interface TruckRow {
  row: number;
  location: string;
  /** Empty if the orders have at most one class. */
  vehicleClass: string;
  count: number;
  free?: number;
  period?: number;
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

export function readTrucks(
  { table, dates }: { table: ExportTable<TruckField>; dates: Dates<TruckField> },
  needsClass: boolean,
): TruckRow[] {
  const trucks = table.rows.map((row): TruckRow => {
    const vehicleClass = table.name(row, 'class');
    if (needsClass && vehicleClass === '') {
      const fault = table.has('class') ? 'is empty' : 'no column gives the class (--fleet-column class=HEADING)';
      table.refuse(row, 'class', `${fault}; the orders have several classes, so each truck needs its own`);
    }
    const count = table.number(row, 'count', wholeCount);
    if (count === undefined && table.has('count')) table.refuse(row, 'count', 'is empty; it must be a number');
    return {
      row: row.number,
      location: table.name(row, 'location'),
      vehicleClass,
      count: count ?? 1,
      free: dates.time(row, 'free'),
      period: table.number(row, 'period', wholeCount),
    };
  });
  table.requireNoBadRows();
  return trucks;
}
