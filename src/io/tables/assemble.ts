import { show } from '../../model/errors.js';
import {
  type AnyRow,
  eachValue,
  type Field,
  fieldsOf,
  isMoney,
  isName,
  LIST_NAMES,
  type ListName,
} from '../../model/formats/fields.js';
import type { ByClass, UncertainInstance } from '../../model/formats/instance.js';
import { LIMITS } from '../../model/formats/limits.js';
import { didYouMean } from '../../model/suggest.js';
import { isBlank, type Row } from './grid.js';
import { classesOf, locationsOf } from './implied-names.js';
import { headingOf } from './layout.js';
import type { Names } from './names.js';
import type { Settings } from './settings.js';
import type { Table, Tables } from './table.js';

/** A heading that names a class, and its cell. */
interface Headed {
  typed: string;
  row: Row;
  column: number | undefined;
}

/** Gives each heading its class, and leaves out those that are unknown or repeated. */
function resolve(table: Table, headings: Headed[], classes: Names): [string, Headed][] {
  const resolved = new Map<string, Headed>();
  for (const heading of headings) {
    const { typed, row, column } = heading;
    const name = classes.findHeading(typed);
    if (name === undefined)
      table.refuse(row, column, `${show(typed)} is an unknown vehicle class${didYouMean(typed, classes.list)}`);
    else if (resolved.has(name)) table.refuse(row, column, `the class ${show(name)} is repeated`);
    else resolved.set(name, heading);
  }
  return [...resolved];
}

/** Nothing if every class's cell is empty. */
function moneyOf(headings: [string, Headed][], read: (heading: Headed) => number | undefined): ByClass | undefined {
  const cells = headings.map(([name, heading]) => [name, read(heading)]).filter(([, money]) => money !== undefined);
  return cells.length > 0 ? Object.fromEntries(cells) : undefined;
}

function withoutUndefined<Fields extends object>(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Fields;
}

function lastPeriod(lists: Pick<UncertainInstance, ListName>): number {
  let last = 0;
  eachValue(
    lists,
    ({ kind }) => kind === 'period',
    (row, name) => {
      if (Number(row[name]) > last) last = Math.floor(Number(row[name]));
    },
  );
  return last;
}

/** The instance that the tables spell, not yet validated. Row i of each table is entry i of its list. */
export function assemble(
  tables: Tables,
  settings: Settings,
  name: string,
): { draft: UncertainInstance; classes: Names } {
  const locations = locationsOf(tables);
  const classes = classesOf(tables, settings);
  const reader = (table: Table, heading: string, field: Field): ((row: Row) => AnyRow[string]) => {
    if (field.byClass) {
      const own = table.columns.byClass.filter((column) => column.field === heading);
      const headings = own.map((column) => ({ ...column, row: table.header }));
      const resolved = resolve(table, headings, classes);
      return (row) => moneyOf(resolved, ({ column }) => table.optionalMoney(row, column));
    }
    const [column, names] = [table.column(heading), field.kind === 'location' ? locations : classes];
    return (row) => {
      if (field.optional && isBlank(row.cells[column ?? -1])) return undefined;
      if (field.kind === 'time') return table.time(row, heading);
      if (!isName(field)) return isMoney(field) ? table.money(row, heading) : table.number(row, heading);
      const typed = table.text(row, heading);
      return field.kind === 'text' ? typed : (names.find(typed) ?? typed);
    };
  };
  const listIn = (table: Table, list: ListName): AnyRow[] => {
    const readers = fieldsOf(list).map(([name, field]) => ({
      name,
      read: reader(table, headingOf(list, name), field),
    }));
    return table.rows.map((row) => {
      const entry: Record<string, AnyRow[string]> = {};
      for (const { name, read } of readers) {
        const value = read(row);
        if (value !== undefined) entry[name] = value;
      }
      return entry;
    });
  };
  const holdCost = (table: Table): ByClass | undefined => {
    const headings = settings.holdCost.map((heading) => ({ ...heading, column: table.column('setting') }));
    return moneyOf(resolve(table, headings, classes), ({ row }) => table.optionalMoney(row, table.column('value')));
  };

  const lists = Object.fromEntries(
    LIST_NAMES.flatMap((list) => (tables[list] ? [[list, listIn(tables[list], list)]] : [])),
  ) as unknown as Pick<UncertainInstance, ListName>;
  const draft = withoutUndefined<UncertainInstance>({
    $schema: settings.text('$schema'),
    version: (settings.number('version') ?? 1) as 1,
    name: settings.text('name') ?? name,
    periods: settings.number('periods') ?? Math.min(lastPeriod(lists) + 1, LIMITS.periods),
    calendar: settings.calendar(),
    locations: locations.list,
    vehicleClasses: classes.list,
    holdCost: holdCost(tables.settings),
    ...lists,
    road: settings.road(),
  });
  return { draft, classes };
}
