import { InputError, show } from '../../../model/errors.js';
import { groupBy } from '../../../model/group-by.js';
import { didYouMean } from '../../../model/suggest.js';
import { counted, firstFew } from '../../../model/wording.js';
import { formatPlace } from '../../tables/faults.js';
import type { Account } from '../account.js';
import { nameKey } from '../register.js';
import { type ImportSettings, readsDeadlines } from '../settings.js';
import { textOf } from './cells.js';
import { namedColumn, suchAs, Wanted } from './columns.js';
import { Dates } from './dates.js';
import type { ExportTable } from './export-table.js';
import { ORDER_FIELDS, type OrderField, TRUCK_FIELDS, type TruckField } from './headings.js';
import { overlookedFields } from './ignored-columns.js';
import { openTable } from './open.js';
import type { OrderList } from './orders.js';
import { type OrderTable, Qualifiers } from './qualifiers.js';
import { askOfUnusedDates, type TruckList } from './trucks.js';

const MOST_HEADINGS = 100;

export interface Inputs {
  orders: OrderList;
  fleet?: TruckList;
  thirdParty?: TruckList;
}

/** Keeps the rows that pass each `HEADING=VALUE` or `HEADING!=VALUE`. Of several values for a heading, any will do. */
function filter<Field extends string>(table: ExportTable<Field>, flag: string, conditions: string[] = []): void {
  const { source, account, unwanted } = table;
  const tests = conditions.flatMap((condition) => {
    const [, heading, sign, value] = /^(.+?)(!?=)(.*)$/s.exec(condition) ?? [];
    if (heading === undefined)
      throw new InputError(`${flag}: ${show(condition)} must be written HEADING=VALUE or HEADING!=VALUE`);
    const column = namedColumn(heading, table.headings);
    if (typeof column === 'number') return { column, keeps: sign === '=', value: value.trim(), key: nameKey(value) };
    table.questions.push(`${flag}: ${column}`);
    return [];
  });
  for (const [column, own] of groupBy(tests, (test) => test.column)) {
    const passes = (key: string): boolean => {
      const matched = own.filter((test) => test.key === key);
      return matched.length > 0 ? matched.every(({ keeps }) => keeps) : !own.some(({ keeps }) => keeps);
    };
    const byText = groupBy(table.rows, (row) => textOf(row.cells[column]));
    const failed = [...byText].flatMap(([text, rows]) => (passes(nameKey(text)) ? [] : rows));
    table.leaveOut(column, failed);
    const met = new Set([...byText.keys()].map(nameKey));
    for (const { value, keeps } of own.filter(({ key }) => !met.has(key))) {
      const hint = didYouMean(value, byText.keys());
      const news = `${source}: no row has ${show(value)} under ${show(table.nameOf(column))} (${flag})${hint}`;
      if (keeps || hint) account.warn(news);
      else account.assume(news);
    }
  }
  table.tally(`left out by ${flag}`, unwanted.size);
  if (unwanted.size > 0) account.assume(`left out ${counted(unwanted.size, 'row')} of ${source} (${flag})`);
}

function askOfOrders(table: OrderTable, { rate, distances, places, country, lateCost }: ImportSettings): void {
  const ask = (question: string): number => table.questions.push(question);
  const like = (field: OrderField): string => suchAs(table.hint(field));
  if (table.lacks('price') && rate === undefined) {
    const other = 'give --rate, the price for a unit of distance';
    ask(`no column gives price; name one with --column price=HEADING${like('price')}, or ${other}`);
  }
  if (lateCost !== undefined && table.lacks('delivery')) {
    ask(`--late-cost needs deadlines; name their column with --column delivery=HEADING${like('delivery')}`);
  }
  const axes = ['fromLat', 'fromLon', 'toLat', 'toLon'] as const;
  axes.forEach((axis, index) => {
    const partner = axes[index ^ 1];
    const advice = `name it with --column ${partner}=HEADING, or ignore both with "--column ${axis}="`;
    if (table.has(axis) && table.lacks(partner)) ask(`${axis} has no ${partner}; ${advice}`);
  });
  const lacksDistances = table.lacks('distance') && axes.every((axis) => table.lacks(axis));
  if (lacksDistances && (distances ?? places ?? country) === undefined) {
    const columns = `name the columns ${axes.join(', ')}, or the column distance${like('distance')}`;
    ask(`nothing gives distances; give --distances FILE, --places FILE or --country CODE, or ${columns}`);
  }
}

function missingFlags(settings: ImportSettings): string[] {
  const { emptyCost, fleet, trucks, thirdParty, thirdPartyTrucks, thirdPartyMargin, cycle, testCycles } = settings;
  const { roadSpeed, drive, rest } = settings;
  const hasOffers = thirdParty !== undefined || thirdPartyTrucks !== undefined;
  return [
    emptyCost === undefined && '--empty-cost is needed: the cost of running empty, for a unit of distance',
    fleet === undefined && trucks === undefined && '--fleet FILE or --trucks N is needed',
    hasOffers && thirdPartyMargin === undefined && '--third-party-margin is needed with third-party trucks',
    !hasOffers &&
      thirdPartyMargin !== undefined &&
      '--third-party FILE or --third-party-trucks N is needed with --third-party-margin',
    testCycles !== undefined && cycle === undefined && '--cycle is needed with --test-cycles',
    (drive === undefined) !== (rest === undefined) && '--drive and --rest are needed together',
    (drive ?? rest) !== undefined && roadSpeed === undefined && '--road-speed is needed with --drive and --rest',
    Boolean(settings.fleetWhere?.length) && fleet === undefined && '--fleet FILE is needed with --fleet-where',
    settings.keepOpen === true && settings.start === undefined && '--start is needed with --keep-open',
  ].filter((lack) => typeof lack === 'string');
}

/** The faults that the next attempt would meet, as far as the columns that are known show them. */
function foreseenFaults(table: OrderTable, { rate, skipBadRows, start, end }: ImportSettings): string[] {
  if (skipBadRows || (start ?? end) !== undefined) return [];
  const rows = table.rows.filter((row) => !table.unwanted.has(row) && !table.badRows.has(row));
  for (const row of rows) {
    for (const field of ['from', 'to'] as const) if (table.has(field)) table.name(row, field);
    if (table.has('price') && table.terms(row, 'price').length === 0 && rate === undefined) {
      table.refuse(row, 'price', 'is empty, and --rate would price it');
    }
  }
  const found: string[] = [];
  for (const { place, message } of table.faults()) {
    if (!message.includes('ambiguous') && found.push(`${formatPlace(place)}: ${message}`) > 1) break;
  }
  const advice = `--skip-bad-rows leaves out ${found.length > 1 ? 'all such rows' : 'the row'}`;
  return found.length === 0 ? [] : [`${found[0]}; ${advice}`];
}

function headingsFound<Field extends string>({ source, headings, rows }: ExportTable<Field>): string {
  const listed = (texts: string[]): string => firstFew(texts.map(show), MOST_HEADINGS);
  if (headings.some(Boolean)) return `${source}: the headings found are ${listed(headings.filter(Boolean))}`;
  return `${source}: there is no header, so name columns by their letters; the first row is ${listed(rows[0]?.cells.map(textOf) ?? [])}`;
}

/** Opens the tables and finds their columns. One error lists all that is lacking, beginning with `lacks`. */
export async function openInputs(
  path: string,
  settings: ImportSettings,
  lacks: readonly string[],
  account: Account,
): Promise<Inputs> {
  const wanted = new Wanted<OrderField>(ORDER_FIELDS, '--column', settings.column);
  const search = { sheet: settings.sheet, advice: 'choose with --sheet' };
  const table = await openTable(path, wanted, search, settings, account);
  if (!table.wanted.isNamed('delivery') && !readsDeadlines(settings)) {
    const column = table.has('delivery') ? show(table.headingOf('delivery')) : table.hint('delivery') && 'a column';
    if (column)
      account.assume(
        `the delivery times in ${column} are ignored; --road-speed, --late-cost or --column delivery=HEADING makes them deadlines`,
      );
    table.drop('delivery');
  }
  const dates = new Dates(table, settings);
  filter(table, '--where', settings.where);
  askOfOrders(table, settings);

  const openTrucks = async (file: string | undefined, name: string, title: RegExp): Promise<TruckList | undefined> => {
    if (file === undefined) return undefined;
    const wanted = new Wanted<TruckField>(TRUCK_FIELDS, '--fleet-column', settings.fleetColumn);
    const trucks = await openTable(file, wanted, { title, advice: `name its sheet ${show(name)}` }, settings, account);
    askOfUnusedDates(trucks);
    return { table: trucks, dates: new Dates(trucks, settings, dates) };
  };
  const fleet = await openTrucks(settings.fleet, 'fleet', /fleet|frota|flota/i);
  if (fleet) filter(fleet.table, '--fleet-where', settings.fleetWhere);
  const thirdParty = await openTrucks(settings.thirdParty, 'third party', /third|terce/i);

  const flags = [...lacks, ...missingFlags(settings)];
  if (table.has('truck') && !fleet?.table.has('id'))
    flags.push('--fleet FILE is needed with --column truck, with a column id');
  if (table.has('truck') && settings.cycle)
    flags.push('--column truck cannot go with --cycle, since every cycle starts with the same fleet');
  const asking = [fleet, thirdParty].flatMap((list) => (list?.table.questions.length ? list.table : []));
  if (flags.length === 0 && asking.length === 0 && table.questions.length === 0) {
    return { orders: { table, dates, qualifiers: new Qualifiers(table) }, fleet, thirdParty };
  }
  const lines = [
    ...table.asks(overlookedFields(table, readsDeadlines(settings) && settings.lateCost === undefined)),
    ...foreseenFaults(table, settings),
    headingsFound(table),
    ...asking.flatMap((trucks) => [...trucks.asks(), headingsFound(trucks)]),
  ];
  throw new InputError(['the import needs more:', ...flags, ...lines].join('\n  '));
}
