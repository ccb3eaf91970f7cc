import { show } from '../../model/errors.js';
import { didYouMean } from '../../model/suggest.js';
import { isBlank } from './grid.js';
import { foldCase, Names } from './names.js';
import type { Settings } from './settings.js';
import type { Table, Tables } from './table.js';

function listedIn(table: Table | undefined): Names | undefined {
  return table?.rows.length ? new Names(table.rows.map((row) => table.text(row, 'name'))) : undefined;
}

/** Without their own table, locations are those of the lanes, and of the loads that need no lane. */
export function locationsOf({ locations, lanes, loads }: Tables): Names {
  const listed = listedIn(locations);
  if (listed) return listed;
  const ends = lanes.rows.map((row) => [lanes.text(row, 'from'), lanes.text(row, 'to')]);
  // Two spellings are two places only if trucks run empty between them.
  const runsEmpty = (index: number): boolean =>
    lanes.columns.byClass.some(({ column }) => !isBlank(lanes.rows[index].cells[column]));
  const distinct = new Set(
    ends.filter(([from, to], index) => from !== to && foldCase(from) === foldCase(to) && runsEmpty(index)).flat(),
  );
  const timed = loads.rows.filter((row) => !isBlank(row.cells[loads.column('travelTime') ?? -1]));
  const loadEnds = timed.map((row) => [loads.text(row, 'from'), loads.text(row, 'to')]);
  const names = new Names();
  for (const name of [...ends, ...loadEnds].flat()) {
    if (distinct.has(name) ? !names.has(name) : names.find(name) === undefined) names.add(name);
  }
  return names;
}

/** Without their own table, classes are those of the vehicle tables and the headings. */
export function classesOf(
  { vehicleClasses, lanes, fleet, optionalFleet, thirdParty, loads }: Tables,
  settings: Settings,
): Names {
  const listed = listedIn(vehicleClasses);
  if (listed) return listed;
  const headings = [lanes, loads].flatMap((table) => table.columns.byClass.map((column) => ({ table, ...column })));
  // Two spellings are two classes only if each has its own column of one kind.
  const distinct = new Set<string>();
  const seen = new Map<string, string>();
  for (const { field, typed } of headings) {
    const key = `${field}:${foldCase(typed)}`;
    const twin = seen.get(key) ?? typed;
    if (twin !== typed) distinct.add(twin).add(typed);
    seen.set(key, typed);
  }

  const names = new Names(distinct);
  const headed = new Names(headings.map(({ typed }) => typed));

  const firstRows = [fleet, optionalFleet ?? [], thirdParty ?? []].flat().flatMap((table) =>
    table.rows.flatMap((row) => {
      const name = table.text(row, 'vehicleClass');
      if (names.find(name) !== undefined || name === '') return [];
      names.add(name);
      return [{ table, row, name }];
    }),
  );

  // With no list to check against, a misspelt class is a new one. It can only be pointed out.
  const used = new Set(headed.list.map((typed) => names.findHeading(typed)));
  const idle = firstRows.filter(({ name }) => !used.has(name));
  for (const { table, row, name } of idle) {
    const message = `no column names the class ${show(name)}${didYouMean(name, headed.list)}, so these trucks can only wait`;
    table.warnAt(row, table.column('vehicleClass'), message);
  }
  const driven = [...names.list];
  for (const { table, typed, column } of headings) {
    if (names.findHeading(typed) !== undefined) continue;
    table.warnAt(table.header, column, `no truck has the class ${show(typed)}${didYouMean(typed, driven)}`);
    names.add(typed);
  }
  // A hold cost for a near miss of a class is left to be refused.
  for (const { typed } of settings.holdCost) {
    if (names.findHeading(typed) === undefined && didYouMean(typed, names.list) === '') names.add(typed);
  }
  return names;
}
