import { realpath, rename, rm } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../model/errors.js';
import { cannot, isPipeOrDevice, isSameFile } from '../files.js';
import { writeInstance } from '../instances.js';
import { writeScenarios } from '../scenarios.js';
import { tableInFile } from '../tables/layout.js';
import { requireWritable, requireWritableInstance } from '../writable.js';
import type { Imported } from './import.js';
import type { ImportSettings } from './settings.js';

const isSamePath = async (first: string, second: string): Promise<boolean> =>
  resolve(first) === resolve(second) || isSameFile(first, second);

const isTableIn = async (folder: string, file: string): Promise<boolean> =>
  tableInFile(basename(file)) !== undefined && isSamePath(dirname(file), folder);

/** Nothing that is written may replace an input, or another output. */
export async function requireSafeTargets(
  out: string,
  { scenariosOut, trainScenariosOut }: ImportSettings,
  inputs: readonly string[],
): Promise<void> {
  const flags = { '--out': out, '--scenarios-out': scenariosOut, '--train-scenarios-out': trainScenariosOut };
  const targets = Object.entries(flags).flatMap(([flag, path]) => (path === undefined ? [] : { flag, path }));
  for (const input of inputs) {
    for (const { path } of targets) {
      if (await isSameFile(input, path)) throw new InputError(`${path}: this is an input; choose another name`);
    }
    if (await isTableIn(out, input)) {
      throw new InputError(`${out}: the instance's tables would replace ${input}; choose another folder`);
    }
  }
  await requireWritableInstance(out);
  for (const [index, { flag, path }] of targets.slice(1).entries()) {
    for (const other of targets.slice(0, index + 1)) {
      if (await isSamePath(path, other.path)) throw new InputError(`${path}: ${other.flag} and ${flag} must differ`);
    }
    if (await isTableIn(out, path)) throw new InputError(`${path}: this is a table of --out; choose another name`);
    await requireWritable(path);
  }
}

/** The scenarios take their names only once the instance is written, so that a failure leaves nothing. */
export async function writeImported(out: string, settings: ImportSettings, imported: Imported): Promise<void> {
  const files = [
    { path: settings.scenariosOut, scenarios: imported.scenarios },
    { path: settings.trainScenariosOut, scenarios: imported.trainScenarios },
  ];
  const drafts: string[] = [];
  const finishes: (() => Promise<void>)[] = [];
  try {
    for (const [index, { path, scenarios }] of files.entries()) {
      if (path === undefined) continue;
      if (await isPipeOrDevice(path)) {
        finishes.push(() => writeScenarios(path, scenarios));
        continue;
      }
      // A link stays a link, but its own name tells the format.
      const target = await realpath(path).catch(() => path);
      const draft = join(dirname(target), `.${process.pid}-${index}-${basename(path)}`);
      drafts.push(draft);
      await writeScenarios(draft, scenarios);
      finishes.push(() => rename(draft, target).catch(cannot('write', path)));
    }
    await writeInstance(out, imported.instance);
    for (const finish of finishes) await finish();
  } finally {
    for (const draft of drafts) await rm(draft, { force: true }).catch(() => {});
  }
}
