import { doubtsAbout } from '../../model/doubts/doubts.js';
import { InputError, type Path, type Problem, show } from '../../model/errors.js';
import { LISTS, type ListName } from '../../model/formats/fields.js';
import type { UncertainInstance } from '../../model/formats/instance.js';
import { brokenRules } from '../../model/formats/instance-rules.js';
import { parseUncertainInstance } from '../../model/formats/instance-schema.js';
import { LIMITS } from '../../model/formats/limits.js';
import { closest, didYouMean } from '../../model/suggest.js';
import { type ReadOptions, withReadDefaults } from '../read-options.js';
import { assemble } from './assemble.js';
import { Faults, type Place } from './faults.js';
import type { Grid, HeaderTest } from './grid.js';
import {
  headerTestOf,
  headingOf,
  IMPORT_HINT,
  LAYOUTS,
  spelledAs,
  squeeze,
  TABLE_NAMES,
  type TableName,
} from './layout.js';
import type { Names } from './names.js';
import { warnOfRounding } from './numbers.js';
import { Settings } from './settings.js';
import { type Reading, Table, type Tables } from './table.js';

/** A file or a sheet that may be one of the tables. */
export interface Candidate {
  title: string;
  source: string;
  read(test: HeaderTest): Promise<Grid>;
}

interface Collection {
  path: string;
  /** The instance's name, if the settings give none. */
  name: string;
  candidates: Candidate[];
  /** Whether a number that serves as a name is read as it is stored, and not as it is shown. */
  ignoresFormats?: boolean;
}

async function openTables({ path, candidates }: Collection, reading: Reading): Promise<Tables> {
  const { faults, warn } = reading;
  const found = new Map<TableName, Candidate>();
  const strangers: Candidate[] = [];
  for (const candidate of candidates) {
    const name = spelledAs(candidate.title, TABLE_NAMES);
    if (name === undefined) strangers.push(candidate);
    else if (found.has(name)) faults.add(candidate, `the table ${show(name)} is also in ${found.get(name)?.source}`);
    else found.set(name, candidate);
  }
  const absent = TABLE_NAMES.filter((name) => !found.has(name));
  for (const stranger of strangers) {
    const meant = closest(squeeze(stranger.title), absent);
    const unknown = `${show(stranger.title)} is an unknown table${didYouMean(squeeze(stranger.title), absent)}`;
    // The lists of names and labels can be done without. Losing any other table would change the answer.
    if (meant === undefined || LAYOUTS[meant] === LAYOUTS.locations || LISTS[meant as ListName]?.label)
      warn(`${stranger.source}: ignored: ${unknown}`);
    else faults.add(stranger, unknown);
  }
  // Where trucks are optional, there need be no others.
  const layouts = { ...LAYOUTS, fleet: { ...LAYOUTS.fleet, needed: !found.has('optionalFleet') } };
  for (const name of absent.filter((name) => layouts[name].needed)) {
    const hint = found.size === 0 && name === 'loads' ? `; ${IMPORT_HINT}` : '';
    faults.add({ source: path }, `the table ${show(name)} is missing${hint}`);
  }

  const none = new Table({ source: path, rows: [] }, LAYOUTS.settings, reading);
  const tables: Partial<Tables> = { settings: none, fleet: none };
  for (const [name, candidate] of found)
    tables[name] = new Table(await candidate.read(headerTestOf(layouts[name])), layouts[name], reading);
  faults.throwIfAny();
  return tables as Tables;
}

/** The cell that a field of the instance came from. */
function placeOf(
  [key, entry, field, vehicleClass]: Path,
  tables: Tables,
  settings: Settings,
  classes: Names,
): Place | undefined {
  const isClass = (typed: string, name: PropertyKey): boolean => classes.findHeading(typed) === name;
  if (typeof entry !== 'number') {
    const row =
      settings.plain.get(String(key === 'calendar' ? entry : key === 'road' ? `road:${String(entry)}` : key)) ??
      settings.holdCost.find(({ typed }) => isClass(typed, entry))?.row;
    return row && tables.settings.place(row, tables.settings.column('value'));
  }
  const table = tables[key as TableName];
  if (table?.rows[entry] === undefined) return undefined;
  const headed = table.columns.byClass.find(
    (heading) => heading.field === field && isClass(heading.typed, vehicleClass),
  );
  const heading = field === undefined ? 'name' : headingOf(key as ListName, String(field));
  return table.place(table.rows[entry], headed?.column ?? table.column(heading));
}

/** Reads tables as an instance, under the same rules as JSON. Every fault is reported at its cell. */
export async function readTables(collection: Collection, options: ReadOptions): Promise<UncertainInstance> {
  const faults = new Faults();
  const { ignoresFormats } = collection;
  const reading: Reading = { ...withReadDefaults(options), ignoresFormats, faults, rounded: [] };
  const tables = await openTables(collection, reading);
  const settings = new Settings(tables.settings);
  const { draft, classes } = assemble(tables, settings, collection.name);
  let instance = draft;
  let problems: readonly Problem[] = [];
  try {
    instance = parseUncertainInstance(draft, collection.path);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // A draft always has the right shape, so the rules between rows need not wait for the cells to be mended.
    problems = [...error.problems, ...brokenRules(draft.periods >= 1 ? draft : { ...draft, periods: LIMITS.periods })];
  }
  for (const { path, message } of problems) {
    faults.add(placeOf(path, tables, settings, classes) ?? { source: collection.path }, message);
  }
  faults.throwIfAny();
  warnOfRounding(reading.rounded, reading.warn);
  warnOfMissingColumns(tables, instance, classes);
  for (const doubt of doubtsAbout(instance, (field, name) => `the column ${show(`${field}:${name}`)}`)) {
    reading.warn(`${collection.path}: ${doubt}`);
  }
  return instance;
}

/** A class with trucks whose column was forgotten in one table, where the other classes have theirs. */
function warnOfMissingColumns(
  { lanes, loads }: Tables,
  { fleet, optionalFleet = [] }: UncertainInstance,
  classes: Names,
): void {
  const duties = [
    { table: lanes, field: 'emptyCost', duty: 'run empty' },
    { table: loads, field: 'ownReward', duty: 'carry a load' },
  ].map((kind) => {
    const headings = kind.table.columns.byClass.filter(({ field }) => field === kind.field);
    return { ...kind, headed: new Set(headings.map(({ typed }) => classes.findHeading(typed))) };
  });
  for (const name of new Set([...fleet, ...optionalFleet].map(({ vehicleClass }) => vehicleClass))) {
    const lacking = duties.filter(({ headed }) => !headed.has(name));
    if (lacking.length !== 1) continue;
    const [{ table, field, duty }] = lacking;
    // A table with no column of money at all has a warning of its own.
    if (table.columns.byClass.length === 0) continue;
    const heading = show(`${field}:${name}`);
    table.warnAt(table.header, undefined, `the column ${heading} is missing, so no truck of that class can ${duty}`);
  }
}
