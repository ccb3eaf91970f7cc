import { constants, type Stats } from 'node:fs';
import { access, mkdtemp, realpath, rmdir, stat } from 'node:fs/promises';
import { dirname, extname, join, resolve } from 'node:path';
import { cannot } from './files.js';

type Kind = 'file' | 'folder';

function statIfThere(path: string): Promise<Stats | undefined> {
  return stat(path).catch((error) => (error.code === 'ENOENT' ? undefined : Promise.reject(error)));
}

/** Makes something in the nearest folder that exists, since permissions do not tell of a read-only or full disk. */
async function tryFolder(path: string): Promise<void> {
  if ((await statIfThere(path)) === undefined && dirname(path) !== path) return tryFolder(dirname(path));
  await rmdir(await mkdtemp(join(path, '.haulbench-')));
}

async function tryPath(path: string, kind: Kind): Promise<void> {
  const status = await statIfThere(path);
  if (kind === 'folder') return tryFolder(resolve(path));
  if (status?.isDirectory() || path.endsWith('/')) throw Object.assign(new Error(), { code: 'EISDIR' });
  if (status?.isFile() === false) return access(path, constants.W_OK); // a pipe or a device
  return tryFolder(dirname(status ? await realpath(path) : resolve(path)));
}

/** Tries an output before the work that fills it, and leaves no trace. */
export async function requireWritable(path: string | undefined, kind: Kind = 'file'): Promise<void> {
  if (path !== undefined) await tryPath(path, kind).catch(cannot('write', path));
}

/** The extension that names the form of an instance to be written. Without one, it is a folder of tables. */
export const formOf = (path: string): string => (path.endsWith('/') ? '' : extname(path).toLowerCase());

export function requireWritableInstance(path: string): Promise<void> {
  return requireWritable(path, formOf(path) === '' ? 'folder' : 'file');
}
