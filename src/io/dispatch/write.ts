import { InputError } from '../../model/errors.js';
import { formatTime, isDaily, timeOf } from '../../model/formats/calendar.js';
import type { Instance } from '../../model/formats/instance.js';
import type { Plan } from '../../model/formats/plan.js';
import { fromCents } from '../../model/money.js';
import { type Cell, formatSheet } from '../csv.js';
import { writeAtomically } from '../files.js';
import type { Warn } from '../read-options.js';
import { nameCell } from '../tables/names.js';
import type { Page } from '../workbook/write.js';
import { fitsByTruck, MOST_TRUCKS_AND_MOVES, movesByTruck, type TruckMove } from './by-truck.js';
import { type Move, movesOf } from './moves.js';

export const SHEET_EXTENSION = /\.(csv|xlsx)$/i;

const TIMES = ['period', 'date', 'action', 'from', 'to', 'arrival', 'arrivalDate'] as const;
const BY_PERIOD = [...TIMES, 'vehicleClass', 'count', 'load', 'amount'] as const;
const BY_TRUCK = ['truck', 'vehicleClass', ...TIMES, 'load', 'amount'] as const;
const TOO_MANY = `the view by truck holds at most ${MOST_TRUCKS_AND_MOVES.toLocaleString('en-US')} trucks and moves`;
const LAST_TIME = Date.UTC(9999, 11, 31);

type Column = (typeof BY_PERIOD | typeof BY_TRUCK)[number];

/** Dates have their columns only if the instance has a calendar. */
function pageOf(
  title: string,
  all: readonly Column[],
  moves: readonly (Move | TruckMove)[],
  { calendar }: Instance,
): Page {
  const columns = all.filter((column) => calendar || (column !== 'date' && column !== 'arrivalDate'));
  const dateOf = (period: number | undefined): Date | undefined => {
    const time = calendar && period !== undefined ? timeOf(calendar, period) : Number.NaN;
    return time <= LAST_TIME ? new Date(time) : undefined;
  };
  const rows = moves.map(({ cents, ...move }) => {
    const cells: Partial<Record<Column, Cell | Date>> = {
      ...move,
      date: dateOf(move.period),
      arrivalDate: dateOf(move.arrival),
      amount: fromCents(cents),
    };
    return columns.map((column) => cells[column]).map((cell) => (typeof cell === 'string' ? nameCell(cell) : cell));
  });
  const date = calendar && isDaily(calendar) ? 'yyyy-mm-dd' : 'yyyy-mm-dd hh:mm';
  return { title, rows: [columns, ...rows], formats: { date, arrivalDate: date, amount: '#,##0.00' } };
}

/** A CSV file takes the first page alone. */
async function write(path: string, pages: readonly Page[], { calendar }: Instance): Promise<void> {
  if (isWorkbookName(path)) return (await import('../workbook/write.js')).writePages(path, pages);
  // A column of dates keeps one spelling, at midnight too.
  const spell = (date: Date): string =>
    calendar && isDaily(calendar) ? formatTime(date.getTime()) : date.toISOString().slice(0, 16).replace('T', ' ');
  const rows = pages[0].rows.map((row) => row.map((cell) => (cell instanceof Date ? spell(cell) : cell)));
  await writeAtomically(path, formatSheet(rows));
}

const isWorkbookName = (path: string): boolean => /\.xlsx$/i.test(path);
const truckPage = (instance: Instance, plan: Plan): Page =>
  pageOf('trucks', BY_TRUCK, movesByTruck(instance, plan), instance);

/** A checked plan with a row for each move. A workbook holds the view by truck too. */
export async function writeDispatchSheet(path: string, instance: Instance, plan: Plan, warn: Warn): Promise<void> {
  const pages = [pageOf('dispatch', BY_PERIOD, movesOf(instance, plan), instance)];
  if (isWorkbookName(path)) {
    if (fitsByTruck(instance, plan)) pages.push(truckPage(instance, plan));
    else warn(`${path}: left out the sheet "trucks": ${TOO_MANY}`);
  }
  await write(path, pages, instance);
}

export async function writeTruckSheet(path: string, instance: Instance, plan: Plan): Promise<void> {
  if (!fitsByTruck(instance, plan)) throw new InputError(`${path}: not written: ${TOO_MANY}`);
  await write(path, [truckPage(instance, plan)], instance);
}
