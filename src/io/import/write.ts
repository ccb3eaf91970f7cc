import { rename, rm } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../model/errors.js';
import type { Scenario } from '../../model/uncertain/scenario.js';
import { cannot, isSameFile } from '../files.js';
import { writeInstance } from '../instances.js';
import { writeScenarios } from '../scenarios.js';
import { tableInFile } from '../tables/layout.js';
import { requireWritable, requireWritableInstance } from '../writable.js';
import type { Imported } from './import.js';
import type { ImportSettings } from './settings.js';

/** Nothing that is written may replace an input, or another output. */
export async function requireSafeTargets(
  out: string,
  scenarioFiles: readonly string[],
  inputs: readonly string[],
): Promise<void> {
  for (const input of inputs) {
    for (const target of [out, ...scenarioFiles]) {
      if (await isSameFile(input, target)) throw new InputError(`${target}: this is an input; choose another name`);
    }
    if (tableInFile(basename(input)) !== undefined && (await isSameFile(dirname(input), out))) {
      throw new InputError(`${out}: the instance's tables would replace ${input}; choose another folder`);
    }
  }
  await requireWritableInstance(out);
  for (const [index, file] of scenarioFiles.entries()) {
    for (const other of [out, ...scenarioFiles.slice(0, index)]) {
      if (resolve(file) !== resolve(other) && !(await isSameFile(file, other))) continue;
      throw new InputError(
        `${other}: ${other === out ? '--out' : '--train-scenarios-out'} and --scenarios-out must differ`,
      );
    }
    await requireWritable(file);
  }
}

/** The files of scenarios that are asked for, with what each holds. */
function scenarioFilesOf(
  { scenariosOut, trainScenariosOut }: ImportSettings,
  { scenarios, trainScenarios }: Imported,
): [path: string, Scenario[]][] {
  const files: [string | undefined, Scenario[]][] = [
    [scenariosOut, scenarios],
    [trainScenariosOut, trainScenarios],
  ];
  return files.flatMap(([path, own]) => (path === undefined ? [] : [[path, own]]));
}

/** The scenarios take their names only once the instance is written, so that a failure leaves nothing. */
export async function writeImported(out: string, settings: ImportSettings, imported: Imported): Promise<void> {
  const files = scenarioFilesOf(settings, imported);
  const draftOf = (path: string): string => join(dirname(path), `.${process.pid}-${basename(path)}`);
  try {
    for (const [path, scenarios] of files) await writeScenarios(draftOf(path), scenarios);
    await writeInstance(out, imported.instance);
    for (const [path] of files) await rename(draftOf(path), path).catch(cannot('write', path));
  } finally {
    for (const [path] of files) await rm(draftOf(path), { force: true }).catch(() => {});
  }
}
