// The two forms in which an instance's tables are kept: a folder of CSV files, and a workbook.
import { basename, join, parse, resolve } from 'node:path';
import { InputError } from '../../model/errors.js';
import { LIST_NAMES } from '../../model/formats/fields.js';
import type { UncertainInstance } from '../../model/formats/instance.js';
import { type Cell, formatSheet } from '../csv.js';
import { decode } from '../decode.js';
import { listFolder, makeFolder, readBytes, writeAtomically } from '../files.js';
import { type ReadOptions, withReadDefaults } from '../read-options.js';
import { parseDelimited } from './delimited.js';
import { holdsTables, IMPORT_HINT, spelledAs, TABLE_EXTENSION, TABLE_NAMES, tableInFile } from './layout.js';
import { type Candidate, readTables } from './read.js';
import { sheetsOf } from './sheets.js';

export async function readFolder(path: string, options: ReadOptions): Promise<UncertainInstance> {
  const files = await listFolder(path);
  if (!holdsTables(files)) {
    throw new InputError(
      `${path}: the folder is not an instance, which needs lanes.csv, fleet.csv and loads.csv; ${IMPORT_HINT}`,
    );
  }
  const candidates = files
    .filter((file) => tableInFile(file) !== undefined || /\.[ct]sv$/i.test(file))
    .map((file): Candidate => {
      const source = join(path, file);
      return {
        title: file.replace(TABLE_EXTENSION, ''),
        source,
        read: async (test) => parseDelimited(await decode(await readBytes(source), source, options), source, test),
      };
    });
  return readTables({ path, name: basename(resolve(path)), candidates }, options);
}

/** A mean of 1.234 would be ambiguous when read back, and 1.2340 is not. */
function unambiguous(cell: Cell): Cell {
  return typeof cell === 'number' && /^[1-9]\d{0,2}\.\d{3}$/.test(String(cell)) ? `${cell}0` : cell;
}

export async function writeFolder(path: string, instance: UncertainInstance): Promise<void> {
  await makeFolder(path);
  const files = await listFolder(path);
  const rival = files.find((file) => tableInFile(file) !== undefined && file !== `${tableInFile(file)}.csv`);
  if (rival !== undefined) {
    throw new InputError(`${join(path, rival)}: this table would clash with the new ones; choose another folder`);
  }
  // Rows left by an earlier instance would be read as this one's.
  const emptied = LIST_NAMES.filter((list) => instance[list] === undefined && files.includes(`${list}.csv`));
  for (const [name, rows] of sheetsOf({ ...instance, ...Object.fromEntries(emptied.map((list) => [list, []])) })) {
    await writeAtomically(join(path, `${name}.csv`), formatSheet(rows.map((row) => row.map(unambiguous))));
  }
}

export async function readWorkbook(bytes: Buffer, path: string, options: ReadOptions): Promise<UncertainInstance> {
  const { openWorkbook } = await import('../workbook/open.js');
  const sheets = openWorkbook(bytes, path).filter(
    (sheet) => spelledAs(sheet.title, TABLE_NAMES) !== undefined || !sheet.isEmpty(),
  );
  const { warn } = withReadDefaults(options);
  const attempt = async (ignoresFormats: boolean, warnings: string[]): Promise<UncertainInstance> => {
    const hold = (message: string): void => void warnings.push(message);
    const candidates = sheets.map(
      ({ title, source, read }): Candidate => ({ title, source, read: async () => read(hold) }),
    );
    return readTables({ path, name: parse(path).name, candidates, ignoresFormats }, { ...options, warn: hold });
  };

  let warnings: string[] = [];
  try {
    return await attempt(false, warnings);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // One sheet may show the location 7 as 007, and another as 7.
    const others = [
      `${path}: numbers that serve as names are read without their formats, which differ from cell to cell`,
    ];
    const instance = await attempt(true, others).catch(() => Promise.reject(error));
    warnings = others;
    return instance;
  } finally {
    for (const message of warnings) warn(message);
  }
}

export async function writeWorkbook(path: string, instance: UncertainInstance): Promise<void> {
  const { writePages } = await import('../workbook/write.js');
  const pages = [...sheetsOf(instance)].map(([title, rows]) => ({ title, rows }));
  await writePages(path, pages);
}
