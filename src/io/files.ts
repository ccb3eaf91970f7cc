import { mkdir, readFile, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { InputError, messageOf } from '../model/errors.js';

export const MOST_FILE_BYTES = 256 * 2 ** 20;

const REASONS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is a file, not a folder',
  EEXIST: 'part of the path is a file, not a folder',
  EACCES: 'permission denied',
  ENOSPC: 'the disk is full',
};

export function fileError(path: string, action: string, error: unknown): InputError {
  const code = (error as NodeJS.ErrnoException).code ?? '';
  return new InputError(`${path}: cannot ${action}: ${REASONS[code] ?? messageOf(error)}`);
}

export async function readBytes(path: string): Promise<Buffer> {
  const fail = (error: unknown): never => {
    throw fileError(path, 'read', error);
  };
  const { size } = await stat(path).catch(fail);
  if (size > MOST_FILE_BYTES) {
    throw new InputError(`${path}: the file has ${size} bytes; the limit is ${MOST_FILE_BYTES / 2 ** 20} MiB`);
  }
  return readFile(path).catch(fail);
}

export async function makeFolder(path: string): Promise<void> {
  await mkdir(path, { recursive: true }).catch((error: unknown) => {
    throw fileError(path, 'make the folder', error);
  });
}

/** Writes the whole file or leaves the old one, and makes its folder if need be. */
export async function writeAtomically(path: string, contents: string | Buffer): Promise<void> {
  await makeFolder(dirname(path));
  await writeFileAtomic(path, contents).catch((error: unknown) => {
    throw fileError(path, 'write', error);
  });
}
