import { InputError, MOST_PROBLEMS, type Problem, show } from '../model/errors.js';
import type { UncertainInstance } from '../model/formats/instance.js';
import { LIMITS } from '../model/formats/limits.js';
import {
  mostScenarios,
  parseScenarios,
  type Scenario,
  uncertainIds,
  whyNotUncertain,
} from '../model/uncertain/scenario.js';
import { type Cell, formatSheet } from './csv.js';
import { decode } from './decode.js';
import { readBytes, writeAtomically } from './files.js';
import { parseJson, writeJson } from './json.js';
import type { ReadOptions } from './read-options.js';
import { SHEET } from './size.js';
import { parseDelimited, shiftedRows } from './tables/delimited.js';
import { findHeader, type HeaderTest, headingsIn, isBlank, type Row, TOTAL, widestRow } from './tables/grid.js';
import { spelledAs, TABLE_EXTENSION } from './tables/layout.js';
import { readNumber } from './tables/numbers.js';

const COLUMNS = ['scenario', 'load', 'count'] as const;
const SHAPES = 'scenarios need the columns scenario, load and count, or a row each and a column for each load';

/** A count as a table spells it. */
interface Entry {
  row: number;
  scenario: string;
  load: string;
  count: string;
}

const cellOf = ({ cells }: Row, column: number): string => String(cells[column] ?? '').trim();

/** Reads a list of scenarios, as JSON or, by its extension, as a table. */
export async function readScenarios(
  path: string,
  instance: UncertainInstance,
  options: ReadOptions = {},
): Promise<Scenario[]> {
  const bytes = await readBytes(path);
  if (!TABLE_EXTENSION.test(path)) return parseScenarios(await parseJson(bytes, path, options), instance, path);
  const entries = entriesIn(await decode(bytes, path, options), path, instance);
  return parseScenarios(gather(entries, path, instance, options), instance, path);
}

/** Writes JSON or, for a name that ends in .csv, a row for each count above 0. Scenarios are numbered from 0. */
export async function writeScenarios(path: string, scenarios: readonly Scenario[]): Promise<void> {
  if (!TABLE_EXTENSION.test(path)) return writeJson(path, scenarios);
  const rows = scenarios.flatMap((scenario, number): Cell[][] => {
    const counts = Object.entries(scenario).filter(([, count]) => count > 0);
    return counts.length === 0 ? [[number, '', '']] : counts.map((entry) => [number, ...entry]);
  });
  await writeAtomically(path, formatSheet([COLUMNS, ...rows]));
}

function requireFewScenarios(count: number, source: string, instance: UncertainInstance): void {
  const most = mostScenarios(instance);
  if (count > most) throw new InputError(`${source}: it holds ${count} scenarios; the limit is ${most}`);
}

function entriesIn(text: string, source: string, instance: UncertainInstance): Entry[] {
  const { loads } = instance;
  const ids = new Set(loads.map(({ id }) => id));
  const test: HeaderTest = (cells) =>
    new Set(cells.map(String).filter((cell) => ids.has(cell) || spelledAs(cell, COLUMNS))).size;
  const grid = parseDelimited(text, source, test, SHEET.columns + loads.length);
  if (grid.rows.length === 0) throw new InputError(`${source}: the file is empty; ${SHAPES}`);
  const { index, matches } = findHeader(grid.rows, test);
  const first = matches > 0 ? index : Math.max(0, widestRow(grid.rows));
  // A code fence would pass for a scenario without demand.
  const [header, ...rest] = grid.rows.slice(first);
  const rows = rest.filter((row) => !cellOf(row, 0).startsWith('```'));
  const headings = headingsIn(header);
  const refuse = (row: Row, message: string): never => {
    throw new InputError(`${source}: row ${row.number}: ${message}`);
  };
  for (const [row, message] of shiftedRows(grid, header, rows)) refuse(row, message);
  const seen = new Set<string>();
  const repeated = headings.find((heading) => heading !== '' && seen.size === seen.add(heading).size);
  if (repeated !== undefined) refuse(header, `the heading ${show(repeated)} is repeated`);

  const [scenario, load, count] = COLUMNS.map((name) => headings.findIndex((heading) => spelledAs(heading, [name])));
  const summary = rows.find((row) => TOTAL.test(cellOf(row, Math.max(0, scenario))) && !ids.has(cellOf(row, 0)));
  if (summary) refuse(summary, 'this sums up other rows and is no scenario; delete it');
  if (Math.min(scenario, load, count) >= 0) {
    return rows.map((row) => {
      const entry = {
        scenario: cellOf(row, scenario).normalize('NFKC'),
        load: cellOf(row, load),
        count: cellOf(row, count),
      };
      if (entry.scenario === '') refuse(row, 'the scenario is missing');
      if ((entry.load === '') !== (entry.count === '')) refuse(row, `the ${entry.load ? 'count' : 'load'} is missing`);
      return { row: row.number, ...entry };
    });
  }
  if (!headings.some((heading) => ids.has(heading))) {
    refuse(header, `${SHAPES}; the headings are ${headings.slice(0, 10).map(show).join(', ')}`);
  }
  // A column of labels is headed "scenario", or as an index is, by nothing.
  const isLabel = (column: number): boolean =>
    !ids.has(headings[column]) && (column === scenario || (column === 0 && headings[0] === ''));
  requireFewScenarios(rows.length, source, instance);
  return rows.flatMap((row) => {
    const entry = { row: row.number, scenario: String(row.number), load: '', count: '' };
    const filled = [...row.cells.keys()].filter((column) => !isLabel(column) && !isBlank(row.cells[column]));
    return [entry, ...filled.map((column) => ({ ...entry, load: headings[column], count: cellOf(row, column) }))];
  });
}

/** Scenarios keep the order in which they first appear. Repeated entries add up, and a load without any has count 0. */
function gather(entries: Entry[], source: string, instance: UncertainInstance, { decimal }: ReadOptions): Scenario[] {
  const ids = new Set(uncertainIds(instance));
  const scenarios = new Map<string, Map<string, number>>();
  const problems: Problem[] = [];
  const unknown = new Set<string>();
  for (const { row, scenario, load: spelling, count: cell } of entries) {
    const refuse = (message: string): void => void problems.push({ path: [], message: `row ${row}: ${message}` });
    const counts = scenarios.get(scenario) ?? new Map<string, number>();
    scenarios.set(scenario, counts);
    if (cell === '' || problems.length >= MOST_PROBLEMS) continue;
    // An apostrophe keeps a spreadsheet from running an id such as "=1".
    const load = ids.has(spelling) ? spelling : spelling.replace(/^'/, '');
    const count = readNumber(cell, () => decimal);
    if (!ids.has(load)) {
      if (!unknown.has(load)) refuse(whyNotUncertain(spelling, instance, unknown.size));
      unknown.add(load);
    } else if (typeof count !== 'number') refuse(`the count of ${show(load)}: ${count.refusal}`);
    else if (!Number.isInteger(count) || count < 0 || count > LIMITS.count) {
      refuse(`the count of ${show(load)}: ${show(cell)} must be a whole number from 0 to ${LIMITS.count}`);
    } else counts.set(load, count + (counts.get(load) ?? 0));
  }
  if (problems.length > 0) throw InputError.of(source, problems);
  requireFewScenarios(scenarios.size, source, instance);
  return [...scenarios.values()].map((counts) => Object.fromEntries([...ids].map((id) => [id, counts.get(id) ?? 0])));
}
