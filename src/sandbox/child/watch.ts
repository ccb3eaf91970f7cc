import childProcess, { type ChildProcess } from 'node:child_process';
import { subscribe } from 'node:diagnostics_channel';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { basename } from 'node:path';
import type { Spec } from '../spec.js';
import { watchModules } from './modules.js';
import { noteIfAbsent, noteListed, noteRead, noteWritten } from './notes.js';
import { send } from './send.js';
import { spyOn } from './spy.js';

const { O_WRONLY, O_RDWR } = fs.constants;

function noteOpened(path: unknown, flags: unknown): void {
  const writes =
    typeof flags === 'number' ? flags & (O_WRONLY | O_RDWR) : typeof flags === 'string' && /[wa+]/.test(flags);
  (writes ? noteWritten : noteRead)(path);
}

/** Streams open their files through `fs.open`. */
function watchFiles(): void {
  for (const [owner, suffix] of [
    [fs, ''],
    [fs, 'Sync'],
    [fs.promises, ''],
  ] as const) {
    spyOn(owner, `open${suffix}`, noteOpened);
    spyOn(owner, `readFile${suffix}`, noteRead);
    spyOn(owner, `writeFile${suffix}`, noteWritten);
    spyOn(owner, `appendFile${suffix}`, noteWritten);
    spyOn(owner, `mkdir${suffix}`, noteWritten);
    spyOn(owner, `readdir${suffix}`, noteListed);
    spyOn(owner, `stat${suffix}`, noteIfAbsent);
    spyOn(owner, `access${suffix}`, noteIfAbsent);
    for (const name of ['rename', 'copyFile']) {
      spyOn(owner, name + suffix, (from, to) => {
        noteRead(from);
        noteWritten(to);
      });
    }
  }
  spyOn(fs, 'existsSync', noteIfAbsent);
}

function watchPrograms(): void {
  for (const name of ['spawnSync', 'execSync', 'execFileSync']) {
    spyOn(childProcess, name, (command) => send({ kind: 'program', name: basename(String(command).split(' ')[0]) }));
  }
  // Every other way to start a program ends here.
  const prototype = childProcess.ChildProcess.prototype as unknown as {
    spawn(options: { detached?: boolean }): unknown;
  };
  const { spawn } = prototype;
  prototype.spawn = function (this: ChildProcess, options) {
    const result = spawn.call(this, options);
    send({ kind: 'program', name: basename(this.spawnfile), session: options.detached ? this.pid : undefined });
    return result;
  };
}

/** Tells the pool from now on what outside code loads, reads and starts. */
export function watch({ options }: Spec): void {
  for (const value of options.values()) if (fs.existsSync(value)) noteRead(value);
  watchModules();
  watchFiles();
  watchPrograms();
  subscribe('worker_threads', () => send({ kind: 'unseen', reason: 'it starts a thread' }));
  syncBuiltinESMExports();
}
