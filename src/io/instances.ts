import { join } from 'node:path';
import { doubtsAbout } from '../model/doubts/doubts.js';
import { InputError } from '../model/errors.js';
import type { Instance, UncertainInstance } from '../model/formats/instance.js';
import { parseUncertainInstance, requireCertain } from '../model/formats/instance-schema.js';
import { isFolder, listFolder, readBytes } from './files.js';
import { parseJson, writeJson } from './json.js';
import { MDVSP_EXTENSION, readMdvsp } from './mdvsp/read.js';
import { type ReadOptions, withReadDefaults } from './read-options.js';
import { holdsTables, IMPORT_HINT } from './tables/layout.js';
import { isWorkbook } from './workbook/sniff.js';
import { formOf } from './writable.js';

/** The readers and writers of tables load only when they are needed. */
const tables = () => import('./tables/forms.js');

/** Reads a JSON or .inp file, a folder of tables or a workbook. */
export async function readUncertainInstance(path: string, given?: ReadOptions): Promise<UncertainInstance> {
  const options = withReadDefaults(given);
  if (await isFolder(path)) return (await tables()).readFolder(path, options);
  if (/\.[ct]sv(\.gz)?$/i.test(path)) {
    throw new InputError(
      `${path}: one table is not an instance; name the folder that holds lanes, fleet and loads, or ${IMPORT_HINT}`,
    );
  }
  const bytes = await readBytes(path);
  if (MDVSP_EXTENSION.test(path)) return readMdvsp(bytes, path, options);
  if (isWorkbook(bytes, path)) return (await tables()).readWorkbook(bytes, path, options);
  const instance = parseUncertainInstance(await parseJson(bytes, path, options), path);
  for (const doubt of doubtsAbout(instance)) options.warn(`${path}: ${doubt}`);
  return instance;
}

/** Reads and validates an instance with known demand: a JSON or .inp file, a folder of tables or an .xlsx workbook. */
export async function readInstance(path: string, options?: ReadOptions): Promise<Instance> {
  return requireCertain(await readUncertainInstance(path, options), path);
}

/** The instances at a path: itself, or each file of a folder of JSON and .inp instances. */
export async function instancePaths(path: string): Promise<string[]> {
  if (!(await isFolder(path))) return [path];
  const files = await listFolder(path);
  if (holdsTables(files)) return [path];
  const names = files.filter((name) => /\.json$/i.test(name) || MDVSP_EXTENSION.test(name));
  if (names.length === 0)
    throw new InputError(`${path}: the folder holds no instances, in JSON or as tables or .inp files`);
  return names.map((name) => join(path, name));
}

/** Writes the form that the path's extension names. Without one, that is a folder of tables. */
export async function writeInstance(path: string, instance: UncertainInstance): Promise<void> {
  const extension = formOf(path);
  switch (extension) {
    case '.json':
      return writeJson(path, instance);
    case '':
      return (await tables()).writeFolder(path, instance);
    case '.xlsx':
      return (await tables()).writeWorkbook(path, instance);
    case '.lp':
    case '.mps':
      return (await import('./program/write.js')).writeProgram(path, extension, instance);
    default:
      throw new InputError(
        `${path}: cannot write ${extension}; use .json, .xlsx, .lp or .mps, or for a folder of CSV files no extension or a final /`,
      );
  }
}
