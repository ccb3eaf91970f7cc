import { parse } from 'node:path';
import { InputError } from '../../model/errors.js';
import type { UncertainInstance } from '../../model/formats/instance.js';
import { type ReadOptions, withReadDefaults } from '../read-options.js';
import { openWorkbook } from '../workbook/open.js';
import { writePages } from '../workbook/write.js';
import { spelledAs, TABLE_NAMES } from './layout.js';
import { type Candidate, readTables } from './read.js';
import { sheetsOf } from './sheets.js';

export async function readWorkbook(bytes: Buffer, path: string, options: ReadOptions): Promise<UncertainInstance> {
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
  await writePages(
    path,
    [...sheetsOf(instance)].map(([title, rows]) => ({ title, rows })),
  );
}
