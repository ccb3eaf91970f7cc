import { InputError, show } from '../../../model/errors.js';
import { firstFew } from '../../../model/wording.js';
import type { ReadOptions } from '../../read-options.js';
import { findHeader, type Grid } from '../../tables/grid.js';
import type { Account } from '../account.js';
import type { DateOrder, ImportSettings } from '../settings.js';
import { Wanted } from './columns.js';
import { Dates } from './dates.js';
import { ExportTable } from './export-table.js';
import { ORDER_FIELDS, type OrderField, TRUCK_FIELDS, type TruckField } from './headings.js';
import { openGrid, type Search } from './open.js';
import { askOfUnusedDates } from './trucks.js';

const MOST_HEADINGS = 100;

export interface Input<Field extends string> {
  table: ExportTable<Field>;
  dates: Dates<Field>;
}

export interface Inputs {
  orders: Input<OrderField>;
  fleet?: Input<TruckField>;
  thirdParty?: Input<TruckField>;
}

function askOfOrders(table: ExportTable<OrderField>, { rate, distances }: ImportSettings): void {
  const ask = (question: string): number => table.questions.push(question);
  if (table.lacks('price') && rate === undefined) {
    ask(
      'no column gives price; name one with --column price=HEADING, or give --rate, the price for a unit of distance',
    );
  }
  const axes = ['fromLat', 'fromLon', 'toLat', 'toLon'] as const;
  axes.forEach((axis, index) => {
    const partner = axes[index ^ 1];
    if (table.has(axis) && table.lacks(partner)) {
      ask(
        `${axis} has no ${partner}; name it with --column ${partner}=HEADING, or ignore both with "--column ${axis}="`,
      );
    }
  });
  if (distances === undefined && table.lacks('distance') && axes.every((axis) => table.lacks(axis))) {
    ask(
      `nothing gives distances; give --distances FILE, or name the column distance, or the columns ${axes.join(', ')}`,
    );
  }
}

function missingFlags(settings: ImportSettings): string[] {
  const { emptyCost, fleet, trucks, thirdParty, thirdPartyTrucks, thirdPartyMargin, cycle, testCycles } = settings;
  const hasOffers = thirdParty !== undefined || thirdPartyTrucks !== undefined;
  return [
    emptyCost === undefined && '--empty-cost is needed: the cost of running empty, for a unit of distance',
    fleet === undefined && trucks === undefined && '--fleet FILE or --trucks N is needed',
    hasOffers && thirdPartyMargin === undefined && '--third-party-margin is needed with third-party trucks',
    !hasOffers &&
      thirdPartyMargin !== undefined &&
      '--third-party FILE or --third-party-trucks N is needed with --third-party-margin',
    testCycles !== undefined && cycle === undefined && '--cycle is needed with --test-cycles',
  ].filter((lack) => lack !== false);
}

/** Opens the tables and finds their columns. One error lists all that is lacking, beginning with `lacks`. */
export async function openInputs(
  path: string,
  settings: ImportSettings,
  lacks: readonly string[],
  options: ReadOptions,
  account: Account,
): Promise<Inputs> {
  const open = async <Field extends string>(
    file: string,
    wanted: Wanted<Field>,
    where: Pick<Search, 'sheet' | 'title' | 'advice'>,
    usual?: DateOrder,
  ): Promise<Input<Field>> => {
    const { headerTest, needed } = wanted;
    const fits = ({ rows }: Grid): boolean => {
      const header = rows[findHeader(rows, headerTest).index];
      const { columns, questions } = wanted.match(header?.cells.map(String) ?? []);
      return needed.every((field) => columns.has(field) || questions.get(field)?.includes('could be'));
    };
    const grid = await openGrid(file, { headerTest, fits, ...where }, options, account);
    const table = new ExportTable(grid, wanted, options, account);
    return { table, dates: new Dates(table, { given: settings.dateOrder, usual }, account) };
  };

  const where = { sheet: settings.sheet, advice: 'choose with --sheet' };
  const orders = await open(path, new Wanted(ORDER_FIELDS, '--column', settings.column), where);
  askOfOrders(orders.table, settings);
  const openTrucks = async (file: string | undefined, name: string, title: RegExp) => {
    if (file === undefined) return undefined;
    const wanted = new Wanted(TRUCK_FIELDS, '--fleet-column', settings.fleetColumn);
    const input = await open(file, wanted, { title, advice: `name its sheet ${show(name)}` }, orders.dates.order);
    askOfUnusedDates(input.table);
    return input;
  };
  const fleet = await openTrucks(settings.fleet, 'fleet', /fleet|frota|flota/i);
  const thirdParty = await openTrucks(settings.thirdParty, 'third party', /third|terce/i);

  const tables = [orders, fleet, thirdParty].flatMap((input) => input?.table ?? []);
  const flags = [...lacks, ...missingFlags(settings)];
  if (flags.length === 0 && tables.every(({ questions }) => questions.length === 0)) {
    return { orders, fleet, thirdParty };
  }
  const lines = tables
    .filter((table) => table === orders.table || table.questions.length > 0)
    .flatMap(({ source, questions, headings }) => [
      ...questions.map((question) => `${source}: ${question}`),
      `${source}: the headings found are ${firstFew(headings.filter(Boolean).map(show), MOST_HEADINGS)}`,
    ]);
  throw new InputError(['the import needs more:', ...flags, ...lines].join('\n  '));
}
