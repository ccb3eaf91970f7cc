import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileError, makeFolder } from '../../io/files.js';
import { InputError } from '../../model/errors.js';
import { FILES } from './layout.js';

/** The holder touches its lock every second. One untouched for this long was left by a killed process. */
const STALE_MS = 4000;
/** A new lock's time may be up to a second ahead. */
const WAIT_MS = STALE_MS + 2000;

export interface FolderLock {
  /** Throws if another process took the folder while this one stood still. Call it before every write. */
  confirm(): void;
}

/** Keeps a result folder to one process at a time. */
export async function withFolderLock<T>(folder: string, use: (lock: FolderLock) => Promise<T>): Promise<T> {
  const { lock } = await import('proper-lockfile');
  await makeFolder(folder);
  let lost = false;
  const onCompromised = (): void => {
    lost = true;
  };
  const options = { lockfilePath: join(folder, FILES.lock), stale: STALE_MS, update: 1000, onCompromised };
  const inUse = new InputError(`${folder}: another haulbench is using this folder; wait, or choose another --out`);
  let release: (() => Promise<void>) | undefined;
  for (const giveUp = Date.now() + WAIT_MS; release === undefined; ) {
    try {
      release = await lock(folder, options);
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
    return await use({ confirm });
  } finally {
    const held = !lost;
    lost = true; // a run that outlives an error must not write to a folder that is free again
    if (held) await release();
  }
}
