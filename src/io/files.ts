import { EventEmitter } from 'node:events';
import { createReadStream } from 'node:fs';
import { mkdir, readdir, readFile, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import writeFileAtomic from 'write-file-atomic';
import { InputError, messageOf } from '../model/errors.js';

export const MOST_FILE_BYTES = 128 * 2 ** 20;
export const FILE_LIMIT = `${MOST_FILE_BYTES / 2 ** 20} MiB`;

/** `long` comes before a file is parsed that is large or packed, and so may keep the process busy for seconds. */
export const reads = new EventEmitter<{ long: [] }>();
const LONG_READ_BYTES = 2 ** 20;
const PACKED = /^(1f8b|504b)/;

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

/** For `catch`. */
export const cannot =
  (action: string, path: string) =>
  (error: unknown): never => {
    throw fileError(path, action, error);
  };

export async function readBytes(path: string): Promise<Buffer> {
  const requireSmall = (size: number): void => {
    if (size > MOST_FILE_BYTES) throw new InputError(`${path}: the file is too large; the limit is ${FILE_LIMIT}`);
  };
  const status = await stat(path).catch(cannot('read', path));
  requireSmall(status.size);
  // A pipe does not tell its size, so it is read no further than the limit.
  const reading = status.isFile() ? readFile(path) : buffer(createReadStream(path, { end: MOST_FILE_BYTES }));
  const bytes = await reading.catch(cannot('read', path));
  requireSmall(bytes.length);
  if (bytes.length > LONG_READ_BYTES || PACKED.test(bytes.toString('hex', 0, 2))) reads.emit('long');
  return bytes;
}

export async function isFolder(path: string): Promise<boolean> {
  return (await stat(path).catch(cannot('read', path))).isDirectory();
}

/** Names in natural order, without hidden files and the lock files of Office. */
export async function listFolder(path: string): Promise<string[]> {
  const names = await readdir(path).catch(cannot('read', path));
  return names.filter((name) => !/^(\.|~\$)/.test(name)).sort(new Intl.Collator('en', { numeric: true }).compare);
}

export async function isSameFile(first: string, second: string): Promise<boolean> {
  const [a, b] = await Promise.all([first, second].map((path) => stat(path, { bigint: true }).catch(() => undefined)));
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}

export async function makeFolder(path: string): Promise<void> {
  await mkdir(path, { recursive: true }).catch(cannot('make the folder', path));
}

/** Such a path must be written to, not replaced. */
export async function isPipeOrDevice(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isFile() === false;
}

/** Writes the whole file or leaves the old one, and makes its folder if need be. */
export async function writeAtomically(path: string, contents: string | Buffer): Promise<void> {
  await makeFolder(dirname(path));
  const writing = (await isPipeOrDevice(path)) ? writeFile(path, contents) : writeFileAtomic(path, contents);
  await writing.catch(cannot('write', path));
}
