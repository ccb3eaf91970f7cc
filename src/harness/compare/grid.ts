import { type Cell as CsvCell, writeCsv } from '../../io/csv.js';
import { InputError, show } from '../../model/errors.js';
import { groupBy } from '../../model/group-by.js';
import { didYouMean } from '../../model/suggest.js';
import { labelsOf, parseSpec, type Setting, type Settings, untypedOptions } from '../../sandbox/spec.js';

/** Where an instance came from. */
export interface Origin {
  /** The family's spec, or the folder that the file lies in. */
  group: string;
  /** The family's options, with its defaults. An instance from a file has none. */
  options?: Settings;
}

export interface Placed extends Origin {
  engine: string;
}

/** The value of each `--by` option. It is null where the family or engine has no such option. */
export type Cell = Record<string, Setting | null>;

/** Stands for the family itself, or for a file's folder. */
const FAMILY = 'family';
/** Asks for an engine's option where a family has one of the same name. */
const OF_ENGINE = /^engine\./;

const optionsOf = (engine: string): Settings => untypedOptions(parseSpec(engine));
const namesIn = (all: readonly (Settings | undefined)[]): string[] => [
  ...new Set(all.flatMap((options) => Object.keys(options ?? {}))),
];
const settingIn = (options: Settings | undefined, name: string): Setting | null =>
  options && Object.hasOwn(options, name) ? options[name] : null;

/** Refuses a `--by` that nothing has. */
export function requireOptions(by: readonly string[], origins: readonly Origin[], engines: readonly string[]): void {
  const ofEngines = namesIn([...new Set(engines)].map(optionsOf));
  const known = [...new Set([FAMILY, ...namesIn(origins.map(({ options }) => options)), ...ofEngines])];
  const unknown = by.find((name) => !known.includes(name) && !ofEngines.includes(name.replace(OF_ENGINE, '')));
  if (unknown === undefined) return;
  const fault = `no family or engine here sets ${show(unknown)}${didYouMean(unknown, known)}`;
  throw new InputError(`--by: ${fault}; choose from ${known.join(', ')}`);
}

/** A CSV column for an option, which gives way to a column of the same name that is there already. */
export function columnFor(option: string, taken: readonly string[]): string {
  return taken.includes(option) ? `option.${option}` : option;
}

/** A truth value would be written as 1 or as nothing. */
export const csvCell = (value: Setting | null | undefined): CsvCell =>
  typeof value === 'boolean' ? String(value) : value;

/** Writes a table of runs, with a column for each family option after its own. */
export async function writeRuns<Column extends string>(
  path: string,
  columns: readonly Column[],
  rows: readonly (Pick<Origin, 'options'> & { [Key in Column]?: Setting | null })[],
): Promise<void> {
  const options = namesIn(rows.map((row) => row.options));
  const header = [...columns, ...options.map((name) => columnFor(name, columns))];
  const lines = rows.map((row) => {
    const cells = [...columns.map((column) => row[column]), ...options.map((name) => settingIn(row.options, name))];
    return Object.fromEntries(cells.map((cell, at) => [header[at], csvCell(cell)]));
  });
  await writeCsv(path, header, lines);
}

/** How `--by` parts a set of runs. A family's option parts the instances into cells, and an engine's tells specs apart. */
export class Grid<Run extends Placed> {
  readonly ofFamilies: string[];
  readonly ofEngines: string[];
  private readonly familyLabels: Map<string, string>;
  private readonly engineOptions: Map<string, Settings>;

  constructor(
    readonly runs: readonly Run[],
    readonly by: readonly string[] = [],
  ) {
    const generated = runs.filter(({ options }) => options);
    const familyOptions = new Set([FAMILY, ...namesIn(generated.map(({ options }) => options))]);
    this.ofFamilies = by.filter((name) => familyOptions.has(name));
    this.ofEngines = by.filter((name) => !familyOptions.has(name));
    this.familyLabels = labelsOf(new Set(generated.map(({ group }) => group)), this.ofFamilies);
    this.engineOptions = new Map([...new Set(runs.map(({ engine }) => engine))].map((each) => [each, optionsOf(each)]));
  }

  valueOf({ engine, group, options }: Placed, name: string): Setting | null {
    if (this.ofEngines.includes(name)) return settingIn(this.engineOptions.get(engine), name.replace(OF_ENGINE, ''));
    return settingIn(options, name) ?? (name === FAMILY ? (this.familyLabels.get(group) ?? group) : null);
  }

  /** What to call each engine where these options are shown beside it. */
  labels(shown: readonly string[] = []): Map<string, string> {
    const own = shown.filter((name) => this.ofEngines.includes(name)).map((name) => name.replace(OF_ENGINE, ''));
    return labelsOf(this.engineOptions.keys(), own);
  }

  /** Numbers rise, and other values follow as they came. */
  valuesOf(name: string): (Setting | null)[] {
    const values = [...new Set(this.runs.map((run) => this.valueOf(run, name)))];
    const numbers = values.filter((value) => typeof value === 'number').sort((a, b) => a - b);
    return [...numbers, ...values.filter((value) => typeof value !== 'number')];
  }

  /** Each holds all the runs on its instances. */
  cells(): { cell: Cell; rows: Run[] }[] {
    const { ofFamilies: names } = this;
    const orders = names.map((name) => this.valuesOf(name));
    const placeOf = (run: Run): number[] => names.map((name, at) => orders[at].indexOf(this.valueOf(run, name)));
    return [...groupBy(this.runs, (run) => placeOf(run).join()).values()]
      .map((rows) => ({ place: placeOf(rows[0]), rows }))
      .sort((a, b) => a.place.map((index, at) => index - b.place[at]).find(Boolean) ?? 0)
      .map(({ rows }) => ({
        cell: Object.fromEntries(names.map((name) => [name, this.valueOf(rows[0], name)])),
        rows,
      }));
  }
}
