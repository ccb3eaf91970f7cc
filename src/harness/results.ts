import { join } from 'node:path';
import { writeCsv } from '../io/csv.js';
import { writeJson } from '../io/json.js';
import { describeEnvironment } from './environment.js';
import type { Row } from './judge.js';

const COLUMNS = [
  'instance',
  'engine',
  'seed',
  'status',
  'objective',
  'bound',
  'reference',
  'referenceKind',
  'gapPercent',
  'seconds',
  'group',
  'message',
] as const;

/** Records which command filled a result folder, with what options and on what machine. */
export async function writeManifest(folder: string, command: string, options: object): Promise<void> {
  await writeJson(join(folder, `${command}.json`), {
    version: 1,
    command,
    options,
    environment: describeEnvironment(),
  });
}

export async function writeResults(folder: string, rows: readonly Row[]): Promise<void> {
  const cells = rows.map((row) => ({ ...row, message: row.message, seconds: Number(row.seconds.toFixed(6)) }));
  await writeCsv(join(folder, 'results.csv'), COLUMNS, cells);
}
