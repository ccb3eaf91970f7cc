import type { HeaderTest } from './grid.js';

/** A table's columns. Each of `byClass` is headed `field:CLASS`, once for each class. */
export interface Layout {
  needed: boolean;
  texts: readonly string[];
  numbers: readonly string[];
  byClass: readonly string[];
  /** Those of `numbers` that the table may leave out. */
  optional?: readonly string[];
}

const names: Layout = { needed: false, texts: ['name'], numbers: [], byClass: [] };
const vehicles = { texts: ['location', 'vehicleClass'], numbers: ['period', 'count'], byClass: [] };

export const LAYOUTS = {
  settings: { needed: false, texts: ['setting'], numbers: ['value'], byClass: [] },
  locations: names,
  vehicleClasses: names,
  lanes: { needed: true, texts: ['from', 'to'], numbers: ['travelTime'], byClass: ['emptyCost'] },
  fleet: { needed: true, ...vehicles },
  thirdParty: { needed: false, ...vehicles },
  loads: {
    needed: true,
    texts: ['id', 'from', 'to'],
    numbers: ['earliest', 'latest', 'count', 'mean', 'penalty', 'travelTime'],
    optional: ['mean', 'travelTime'],
    byClass: ['ownReward', 'thirdPartyReward'],
  },
} satisfies Record<string, Layout>;

export type TableName = keyof typeof LAYOUTS;
export const TABLE_NAMES = Object.keys(LAYOUTS) as TableName[];

export const IMPORT_HINT = 'for an order list with dates and prices, use "haulbench import"';

/** Excel's "Unicode Text" is saved as .txt. */
export const TABLE_EXTENSION = /\.(csv|tsv|txt)$/i;

/** A heading without its letter case and spacing. */
export function squeeze(text: string): string {
  return text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s\p{Cf}_-]+/gu, '');
}

export function spelledAs<Name extends string>(text: string, names: readonly Name[]): Name | undefined {
  const squeezed = squeeze(text);
  return names.find((name) => name.toLowerCase() === squeezed);
}

export function headerTestOf({ texts, numbers }: Layout): HeaderTest {
  const fields = [...texts, ...numbers];
  return (cells) => new Set(cells.flatMap((cell) => spelledAs(String(cell), fields) ?? [])).size;
}

export function tableInFile(file: string): TableName | undefined {
  return TABLE_EXTENSION.test(file) ? spelledAs(file.replace(TABLE_EXTENSION, ''), TABLE_NAMES) : undefined;
}

export function holdsTables(files: readonly string[]): boolean {
  return files.map(tableInFile).some((name) => name !== undefined && LAYOUTS[name].needed);
}
