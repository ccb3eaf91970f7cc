import { show } from '../../model/errors.js';
import type { ByClass, UncertainInstance, Vehicles } from '../../model/formats/instance.js';
import { LIMITS } from '../../model/formats/limits.js';
import { didYouMean } from '../../model/suggest.js';
import type { Row } from './grid.js';
import { classesOf, locationsOf } from './implied-names.js';
import type { Names } from './names.js';
import { calendarIn, type Settings } from './settings.js';
import type { Table, Tables } from './table.js';

/** Where one class's money stands: `at` holds its heading. */
interface Headed {
  typed: string;
  at: [row: Row, column: number | undefined];
}

/** Gives each heading its class, and leaves out those that are unknown or repeated. */
function resolve<H extends Headed>(table: Table, headings: H[], classes: Names): Map<string, H> {
  const resolved = new Map<string, H>();
  for (const heading of headings) {
    const { typed, at } = heading;
    const name = classes.findHeading(typed);
    if (name === undefined)
      table.refuse(...at, `${show(typed)} is an unknown vehicle class${didYouMean(typed, classes.list)}`);
    else if (resolved.has(name)) table.refuse(...at, `the class ${show(name)} is repeated`);
    else resolved.set(name, heading);
  }
  return resolved;
}

/** The field, or nothing if every class's cell is empty. */
function moneyField(field: string, cells: [string, number | undefined][]): Record<string, ByClass> {
  const filled = cells.filter((cell): cell is [string, number] => cell[1] !== undefined);
  return filled.length > 0 ? { [field]: Object.fromEntries(filled) } : {};
}

function lastPeriod({
  fleet,
  thirdParty = [],
  loads,
}: Pick<UncertainInstance, 'fleet' | 'thirdParty' | 'loads'>): number {
  const mentioned = [...fleet, ...thirdParty].map((row) => row.period).concat(loads.map((load) => load.latest));
  return mentioned.reduce((last, period) => (period > last ? Math.floor(period) : last), 0);
}

/** The instance that the tables spell, not yet validated. Row i of each table is entry i of its list. */
export function assemble(
  tables: Tables,
  settings: Settings,
  name: string,
): { draft: UncertainInstance; classes: Names } {
  const locations = locationsOf(tables);
  const classes = classesOf(tables, settings);
  const named = (table: Table, row: Row, field: string, names = locations): string => {
    const typed = table.text(row, field);
    return names.find(typed) ?? typed;
  };
  const moneyIn = (table: Table, field: string): ((row: Row) => Record<string, ByClass>) => {
    const headings = table.columns.byClass
      .filter((heading) => heading.field === field)
      .map(({ typed, column }): Headed => ({ typed, at: [table.header, column] }));
    const columns = [...resolve(table, headings, classes)];
    return (row) =>
      moneyField(
        field,
        columns.map(([name, { at }]) => [name, table.optionalMoney(row, at[1])]),
      );
  };
  const vehicles = (table: Table): Vehicles[] =>
    table.rows.map((row) => ({
      location: named(table, row, 'location'),
      period: table.number(row, 'period'),
      vehicleClass: named(table, row, 'vehicleClass', classes),
      count: table.number(row, 'count'),
    }));
  const holdCost = (table: Table): Record<string, ByClass> => {
    const headings = settings.holdCost.map(({ typed, row }): Headed => ({ typed, at: [row, table.column('setting')] }));
    const rows = [...resolve(table, headings, classes)];
    return moneyField(
      'holdCost',
      rows.map(([name, { at }]) => [name, table.optionalMoney(at[0], table.column('value'))]),
    );
  };
  const setting = <Kind extends 'text' | 'number'>(key: string, kind: Kind): ReturnType<Table[Kind]> | undefined => {
    const row = settings.plain.get(key);
    return row && (tables.settings?.[kind](row, 'value') as ReturnType<Table[Kind]>);
  };

  const { lanes, loads } = tables;
  const emptyCost = moneyIn(lanes, 'emptyCost');
  const [ownReward, thirdPartyReward] = [moneyIn(loads, 'ownReward'), moneyIn(loads, 'thirdPartyReward')];
  const optional = (row: Row, field: string): Record<string, number> => {
    const value = loads.optionalNumber(row, loads.column(field));
    return value === undefined ? {} : { [field]: value };
  };
  const lists = {
    lanes: lanes.rows.map((row) => ({
      from: named(lanes, row, 'from'),
      to: named(lanes, row, 'to'),
      travelTime: lanes.number(row, 'travelTime'),
      ...emptyCost(row),
    })),
    ...(tables.settings && holdCost(tables.settings)),
    fleet: vehicles(tables.fleet),
    ...(tables.thirdParty && { thirdParty: vehicles(tables.thirdParty) }),
    loads: loads.rows.map((row) => ({
      id: loads.text(row, 'id'),
      from: named(loads, row, 'from'),
      to: named(loads, row, 'to'),
      ...optional(row, 'travelTime'),
      earliest: loads.number(row, 'earliest'),
      latest: loads.number(row, 'latest'),
      ...optional(row, 'count'),
      ...optional(row, 'mean'),
      ...ownReward(row),
      ...thirdPartyReward(row),
      penalty: loads.money(row, 'penalty'),
    })),
  };
  const draft: UncertainInstance = {
    ...(settings.plain.has('$schema') && { $schema: setting('$schema', 'text') }),
    version: (setting('version', 'number') ?? 1) as 1,
    name: setting('name', 'text') ?? name,
    periods: setting('periods', 'number') ?? Math.min(lastPeriod(lists) + 1, LIMITS.periods),
    ...(tables.settings && calendarIn(tables.settings, settings)),
    locations: locations.list,
    vehicleClasses: classes.list,
    ...lists,
  };
  return { draft, classes };
}
