import { columnFor, csvCell, type Grid, type Placed } from '../harness/compare/grid.js';
import { type Cell as CsvCell, formatCsv } from '../io/csv.js';
import { counted } from '../model/wording.js';
import { labelsOf, type Setting } from '../sandbox/spec.js';
import type { Table } from './text.js';

export type Namer = (engine: string) => string;

/** How a command sums up some of its runs. */
export interface Figures<Run> {
  summaries(runs: readonly Run[]): { engine: string }[];
  differences(runs: readonly Run[]): { engine: string; against: string }[];
  /** A line an engine, which starts with its spec. Counts in its notes are of `all` runs. */
  table(runs: readonly Run[], all: readonly Run[]): Table;
  /** A line for each two engines. `isAsked` says that there is a `--by`. */
  pairs(runs: readonly Run[], nameOf: Namer, isAsked: boolean): Table;
}

/** More would bury the summary. */
const MOST_PAIRS = 40;
const PAIRS = 'Paired differences';
export const SHARED_SEEDS = 'Instances that share a seed count as one sample in an interval.';

/** Of more than five engines in a grid, only each one's difference from the leader is shown. */
export function fewPairs<Pair extends { engine: string; against: string }>(
  pairs: readonly Pair[],
  scores: readonly { engine: string; score: number | undefined }[],
): { pairs: readonly Pair[]; notes: string[] } {
  const [leader] = scores.filter(({ score }) => score !== undefined).sort((a, b) => Number(b.score) - Number(a.score));
  if (scores.length <= 5 || leader === undefined) return { pairs, notes: [] };
  return {
    pairs: pairs.filter(({ engine, against }) => engine === leader.engine || against === leader.engine),
    notes: ['Only the pairs with the best engine are shown. It was chosen on these runs, which flatters it.'],
  };
}

export const settingText = (value: Setting | null): string => String(value ?? '-');

/** Calls each of these specs by its label. */
export function namerOf(specs: Iterable<string>): Namer {
  const labels = labelsOf(specs);
  return (spec) => labels.get(spec) ?? spec;
}

export function namer<Run extends Placed>(grid: Grid<Run>, shown?: readonly string[]): Namer {
  const labels = grid.labels(shown);
  return (engine) => labels.get(engine) ?? engine;
}

/** With the engines by their labels, and the options that they are parted by in columns of their own. */
function named<Run extends Placed>(grid: Grid<Run>, { header, lines, textColumns, notes }: Table): Table {
  const nameOf = namer(grid, grid.by);
  const settingsOf = (engine: string): string[] =>
    grid.ofEngines.map((name) => settingText(grid.valueOf({ engine, group: '' }, name)));
  return {
    header: header.toSpliced(1, 0, ...grid.ofEngines),
    lines: lines.map(([engine, ...figures]) => [nameOf(engine), ...settingsOf(engine), ...figures]),
    textColumns: textColumns + grid.ofEngines.length,
    notes,
    engines: { column: 0, specs: lines.map(([engine]) => engine) },
  };
}

/** The tables of all cells as one, after a column for each option. A cell may lack a column that another has. */
function stacked<Run extends Placed>(grid: Grid<Run>, tableOf: (runs: readonly Run[]) => Table): Table {
  const names = grid.ofFamilies;
  const tables = grid.cells().map(({ cell, rows }) => ({ cell, ...tableOf(rows) }));
  const header = tables.map((table) => table.header).reduce((a, b) => (b.length > a.length ? b : a));
  const lines = tables.flatMap(({ cell, header: own, lines }) => {
    const aligned = (line: string[]): string[] =>
      own.length === header.length ? line : header.map((heading) => line[own.indexOf(heading)] ?? '-');
    return lines.map((line) => [...names.map((name) => settingText(cell[name])), ...aligned(line)]);
  });
  const specs = tables.flatMap(({ engines }) => engines?.specs ?? []);
  return {
    header: [...names, ...header],
    lines,
    textColumns: names.length + tables[0].textColumns,
    notes: [...new Set(tables.flatMap(({ notes }) => notes))],
    engines: specs.length > 0 ? { column: names.length, specs } : undefined,
  };
}

/** A line for each cell and engine. */
export function summaryTable<Run extends Placed>(grid: Grid<Run>, figures: Figures<Run>): Table {
  return stacked(grid, (runs) => named(grid, figures.table(runs, grid.runs)));
}

/** The summary and the paired differences by cell, and then over all cells if there are several. */
export function summaryTables<Run extends Placed>(grid: Grid<Run>, figures: Figures<Run>): Table[] {
  const cells = grid.cells();
  if (cells.length === 0) return [];
  const nameOf = namer(grid);
  const pairsOf = (runs: readonly Run[]): Table => figures.pairs(runs, nameOf, grid.by.length > 0);
  const summary = summaryTable(grid, figures);
  const pairs = stacked(grid, pairsOf);
  const tables = [summary, { ...pairs, title: PAIRS }];
  if (cells.length > 1) {
    const pooled = named(grid, figures.table(grid.runs, grid.runs));
    tables.push(
      { ...pooled, title: `Over all ${cells.length} cells` },
      { ...pairsOf(grid.runs), title: `${PAIRS} over all cells` },
    );
    if (pairs.lines.length > MOST_PAIRS) {
      const many = counted(pairs.lines.length, 'paired difference');
      summary.notes.push(`The ${many} by cell are in --json and differences.csv.`);
      tables.splice(1, 1);
    }
  }
  const said = new Set<string>();
  const isNews = (note: string): boolean => said.size < said.add(note).size;
  return tables
    .filter(({ lines }) => lines.length > 0)
    .map((table) => ({ ...table, notes: table.notes.filter(isNews) }));
}

/** An estimate `x` becomes `x`, `xLow` and `xHigh`. */
function flattened(record: object, prefix = ''): [column: string, value: CsvCell][] {
  return Object.entries(record).flatMap(([key, value]): [string, CsvCell][] => {
    const column = prefix === '' ? key : prefix + (key === 'mean' ? '' : key[0].toUpperCase() + key.slice(1));
    if (typeof value === 'object' && value !== null) return flattened(value, column);
    return [[column, typeof value === 'number' ? Number(value.toPrecision(12)) : csvCell(value)]];
  });
}

/** Every figure of each cell's records, after the engine and these options. */
export function cellsCsv<Run extends Placed>(
  grid: Grid<Run>,
  names: readonly string[],
  recordsOf: (runs: readonly Run[]) => { engine: string }[],
): string {
  const nameOf = namer(grid, names);
  const lines = grid
    .cells()
    .flatMap(({ rows }) =>
      recordsOf(rows).map(({ engine, ...record }) => ({ run: { ...rows[0], engine }, figures: flattened(record) })),
    );
  const own = [...new Set(lines.flatMap(({ figures }) => figures.map(([column]) => column))), 'label'];
  const columns = names.map((name) => columnFor(name, ['engine', ...own]));
  return formatCsv(
    ['engine', ...columns, ...own],
    lines.map(({ run, figures }) => ({
      engine: run.engine,
      ...Object.fromEntries([...names.map((name, at) => [columns[at], csvCell(grid.valueOf(run, name))]), ...figures]),
      label: nameOf(run.engine),
    })),
  );
}
