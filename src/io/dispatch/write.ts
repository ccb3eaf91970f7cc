import { ledgerOf } from '../../model/checker/ledger.js';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/formats/instance.js';
import type { Plan } from '../../model/formats/plan.js';
import { formatSheet } from '../csv.js';
import { writeAtomically } from '../files.js';
import type { Warn } from '../read-options.js';
import type { Page } from '../workbook/write.js';
import { Pages, spelledOut } from './pages.js';
import { fitsByTruck, MOST_TRUCKS_AND_MOVES, trucksOf } from './trucks.js';

export const SHEET_EXTENSION = /\.(csv|xlsx)$/i;

const TOO_MANY = `the view by truck holds at most ${MOST_TRUCKS_AND_MOVES.toLocaleString('en-US')} trucks and moves`;

const isWorkbookName = (path: string): boolean => /\.xlsx$/i.test(path);

/** A CSV file takes the first page alone. */
async function write(path: string, pages: readonly Page[]): Promise<void> {
  if (isWorkbookName(path)) return (await import('../workbook/write.js')).writePages(path, pages);
  await writeAtomically(path, formatSheet(spelledOut(pages[0])));
}

/** A checked plan with a row for each move. A workbook adds the view by truck, the totals and the missed loads. */
export async function writeDispatchSheet(path: string, instance: Instance, plan: Plan, warn: Warn): Promise<void> {
  const ledger = ledgerOf(instance, plan);
  const pages = new Pages(instance, ledger);
  if (!isWorkbookName(path)) return write(path, [pages.dispatch()]);
  const trucks = fitsByTruck(instance, ledger) ? trucksOf(instance, ledger) : undefined;
  if (trucks === undefined) warn(`${path}: left out the sheet "trucks", and "use" with it: ${TOO_MANY}`);
  const all = [
    pages.dispatch(),
    trucks && pages.byTruck(trucks),
    pages.totals(trucks),
    trucks && pages.use(trucks),
    pages.missed(trucks),
  ].filter((page) => page !== undefined);
  await write(path, all);
}

export async function writeTruckSheet(path: string, instance: Instance, plan: Plan): Promise<void> {
  const ledger = ledgerOf(instance, plan);
  if (!fitsByTruck(instance, ledger)) throw new InputError(`${path}: not written: ${TOO_MANY}`);
  await write(path, [new Pages(instance, ledger).byTruck(trucksOf(instance, ledger))]);
}
