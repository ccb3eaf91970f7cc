import { InputError, show } from '../../../model/errors.js';
import { didYouMean } from '../../../model/suggest.js';
import { decode } from '../../decode.js';
import { readBytes } from '../../files.js';
import { unpacked } from '../../gzip.js';
import { parseDelimited } from '../../tables/delimited.js';
import type { Grid, HeaderTest } from '../../tables/grid.js';
import { squeeze } from '../../tables/layout.js';
import { openWorkbook, type Sheet } from '../../workbook/open.js';
import { isWorkbook } from '../../workbook/sniff.js';
import type { Account } from '../account.js';
import type { ImportSettings } from '../settings.js';
import type { Wanted } from './columns.js';
import { ExportTable } from './export-table.js';

/** How a table is known by its rows. */
interface Looks {
  headerTest: HeaderTest;
  /** Whether a sheet could be the table. */
  fits(grid: Grid): boolean;
}

/** How a table is found among sheets. */
interface Search {
  /** The sheet that the user named. */
  sheet?: string;
  /** Settles between sheets that fit. */
  title?: RegExp;
  /** What to do if nothing settles it. */
  advice: string;
}

function chooseSheet(sheets: Sheet[], path: string, { fits }: Looks, { sheet: named, title, advice }: Search): Sheet {
  const titles = (some: Sheet[]): string => some.map((sheet) => show(sheet.title)).join(', ');
  if (named !== undefined) {
    const found = sheets.find((sheet) => squeeze(sheet.title) === squeeze(named));
    if (found) return found;
    const known = sheets.map((sheet) => sheet.title);
    throw new InputError(
      `${path}: there is no sheet ${show(named)}${didYouMean(named, known)}; the sheets are ${titles(sheets)}`,
    );
  }
  const filled = sheets.filter((sheet) => !sheet.isEmpty());
  if (filled.length === 0) throw new InputError(`${path}: the workbook is empty`);
  if (filled.length === 1) return filled[0];
  const titled = filled.filter((sheet) => title?.test(sheet.title));
  if (titled.length === 1) return titled[0];
  const fitting = filled.filter((sheet) => fits(sheet.read(() => {})));
  if (fitting.length === 1) return fitting[0];
  const rivals = fitting.length > 0 ? fitting : filled;
  throw new InputError(`${path}: the table could be in any of the sheets ${titles(rivals)}; ${advice}`);
}

/** One table from a text file or a workbook, gzipped or not. */
export async function openGrid(
  path: string,
  looks: Looks,
  search: Search,
  { encoding }: ImportSettings,
  account: Account,
): Promise<Grid> {
  const bytes = unpacked(await readBytes(path), path);
  let grid: Grid;
  if (isWorkbook(bytes, path.replace(/\.gz$/i, ''))) {
    const sheets = openWorkbook(bytes, path);
    const sheet = chooseSheet(sheets, path, looks, search);
    const others = sheets.filter((other) => other !== sheet && !other.isEmpty()).map(({ title }) => show(title));
    if (others.length > 0) account.assume(`${sheet.source} holds the table, and not ${others.join(' or ')}`);
    grid = sheet.read(account.warn);
  } else {
    grid = parseDelimited(await decode(bytes, path, { encoding, warn: account.warn }), path, looks.headerTest);
  }
  if (grid.rows.length === 0) throw new InputError(`${grid.source}: the table is empty`);
  return grid;
}

export async function openTable<Field extends string>(
  path: string,
  wanted: Wanted<Field>,
  search: Search,
  settings: ImportSettings,
  account: Account,
): Promise<ExportTable<Field>> {
  return new ExportTable(await openGrid(path, wanted, search, settings, account), wanted, settings.decimal, account);
}
