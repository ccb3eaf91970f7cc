import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../model/errors.js';
import type { Instance, UncertainInstance } from '../model/instance.js';
import { parseUncertainInstance, requireCertain } from '../model/instance-schema.js';
import { fileError } from './files.js';
import { readJson } from './json.js';

export async function readUncertainInstance(path: string): Promise<UncertainInstance> {
  return parseUncertainInstance(await readJson(path), path);
}

/** Reads and validates an instance with known demand. */
export async function readInstance(path: string): Promise<Instance> {
  return requireCertain(await readUncertainInstance(path), path);
}

/** The instances at a path: itself, or each file of a folder of JSON instances. */
export async function instancePaths(path: string): Promise<string[]> {
  const fail = (error: unknown): never => {
    throw fileError(path, 'read', error);
  };
  if (!(await stat(path).catch(fail)).isDirectory()) return [path];
  const names = (await readdir(path).catch(fail)).filter((name) => /^[^.].*\.json$/i.test(name));
  if (names.length === 0) throw new InputError(`${path}: the folder holds no instances`);
  return names.sort(new Intl.Collator('en', { numeric: true }).compare).map((name) => join(path, name));
}
