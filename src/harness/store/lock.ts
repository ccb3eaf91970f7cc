import { statSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileError, makeFolder } from '../../io/files.js';
import { InputError } from '../../model/errors.js';
import { waitFor } from '../../sandbox/waits.js';
import { FILES } from './layout.js';

/** write-file-atomic writes to the file's name with a number after it, and leaves that behind if it is killed. */
const DRAFT = /\.(jsonl?|csv|md|xml|tex)\.\d{1,10}$/;

export interface FolderLock {
  /** Throws if another process took the folder while this one stood still. Call it before every write. */
  confirm(): void;
}

/** Keeps a result folder to one process at a time. */
export function withFolderLock<T>(folder: string, use: (lock: FolderLock) => Promise<T>): Promise<T> {
  const inUse = `${folder}: another haulbench is using this folder; wait, or choose another --out`;
  return withLock(join(folder, FILES.lock), inUse, () => readdir(folder, { recursive: true }), use);
}

/** Lets processes take turns to read and rewrite a file. */
export function withFileLock<T>(path: string, use: () => Promise<T>): Promise<T> {
  const [folder, name] = [dirname(path), basename(path)];
  const namesakes = async (): Promise<string[]> =>
    (await readdir(folder)).filter((each) => each.startsWith(`${name}.`));
  return withLock(join(folder, `.${name}.lock`), `${path}: another haulbench is writing it`, namesakes, use);
}

const changedAt = (path: string): number | undefined => statSync(path, { throwIfNoEntry: false })?.mtimeMs;

/** Only what was written as the holder of a lock died, so that a user's own `results.csv.1` stays. */
async function removeDrafts(folder: string, names: readonly string[], lastTouched: number): Promise<void> {
  for (const path of names.filter((name) => DRAFT.test(name)).map((name) => join(folder, name))) {
    if (Math.abs((changedAt(path) ?? 0) - lastTouched) < waitFor('stale')) await rm(path, { force: true });
  }
}

/** `guarded` lists the files that a holder of the lock writes, from its folder. */
async function withLock<T>(
  lockfilePath: string,
  refusal: string,
  guarded: () => Promise<string[]>,
  use: (lock: FolderLock) => Promise<T>,
): Promise<T> {
  const folder = dirname(lockfilePath);
  const { lock } = await import('proper-lockfile');
  await makeFolder(folder);
  let lost = false;
  const onCompromised = (): void => {
    lost = true;
  };
  const options = { lockfilePath, realpath: false, stale: waitFor('stale'), update: 1000, onCompromised };
  const inUse = new InputError(refusal);
  let release: (() => Promise<void>) | undefined;
  let lastTouched: number | undefined;
  for (const giveUp = Date.now() + waitFor('lock'); release === undefined; ) {
    try {
      lastTouched = changedAt(lockfilePath);
      release = await lock(lockfilePath, options);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ELOCKED') throw fileError(folder, 'write', error);
      if (Date.now() > giveUp) throw inUse;
      await sleep(100);
    }
  }
  const confirm = (): void => {
    if (lost) throw inUse;
  };
  try {
    // A lock that was there a moment ago, and could be taken, had gone stale.
    if (lastTouched !== undefined) await removeDrafts(folder, await guarded(), lastTouched);
    return await use({ confirm });
  } finally {
    const held = !lost;
    lost = true; // a run that outlives an error must not write to a folder that is free again
    if (held) await release();
  }
}
