import { rename, rm } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../model/errors.js';
import { fileError, isSameFile } from '../files.js';
import { writeInstance } from '../instances.js';
import { writeScenarios } from '../scenarios.js';
import { tableInFile } from '../tables/layout.js';
import { requireWritable, requireWritableInstance } from '../writable.js';
import type { Imported } from './import.js';

/** Nothing that is written may replace an input, or the other output. */
export async function requireSafeTargets(
  out: string,
  scenariosOut: string | undefined,
  inputs: readonly string[],
): Promise<void> {
  for (const input of inputs) {
    for (const target of [out, scenariosOut ?? out]) {
      if (await isSameFile(input, target)) throw new InputError(`${target}: this is an input; choose another name`);
    }
    if (tableInFile(basename(input)) !== undefined && (await isSameFile(dirname(input), out))) {
      throw new InputError(`${out}: the instance's tables would replace ${input}; choose another folder`);
    }
  }
  await requireWritableInstance(out);
  if (scenariosOut === undefined) return;
  if (resolve(scenariosOut) === resolve(out) || (await isSameFile(scenariosOut, out))) {
    throw new InputError(`${out}: --out and --scenarios-out must differ`);
  }
  await requireWritable(scenariosOut);
}

/** The scenarios take their name only once the instance is written, so that a failure leaves neither. */
export async function writeImported(
  out: string,
  scenariosOut: string | undefined,
  { instance, scenarios }: Imported,
): Promise<void> {
  if (scenariosOut === undefined) return writeInstance(out, instance);
  const draft = join(dirname(scenariosOut), `.${process.pid}-${basename(scenariosOut)}`);
  try {
    await writeScenarios(draft, scenarios);
    await writeInstance(out, instance);
    await rename(draft, scenariosOut).catch((error) => Promise.reject(fileError(scenariosOut, 'write', error)));
  } finally {
    await rm(draft, { force: true }).catch(() => {});
  }
}
