import { spawn } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Task } from '../harness/run/run.js';
import { InputError, messageOf, show } from '../model/errors.js';

const MOST_OUTPUT_BYTES = 256 * 2 ** 20;
const STDERR_KEPT = 400;

/** The process groups of running programs, which must not outlive the harness. */
const running = new Set<number>();
process.on('exit', () => running.forEach(endGroup));

function endGroup(group: number | undefined): void {
  // Only once, since the system may give the number to someone else afterwards.
  if (group === undefined || !running.delete(group)) return;
  try {
    process.kill(-group, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}

function whyNotStarted(error: NodeJS.ErrnoException): string {
  // The file itself was there a moment ago.
  return error.code === 'ENOENT' ? 'the interpreter on its #! line was not found' : messageOf(error);
}

export function requireExecutable(path: string): void {
  try {
    accessSync(path, constants.X_OK);
    if (statSync(path).isFile()) return;
  } catch {
    // The message below covers every cause.
  }
  throw new InputError(`exec:${path}: no executable file is there; check the path, and run chmod +x on it`);
}

/** Gives a program the instance on standard input, and reads its plan from standard output. */
export function runExecutable(path: string, task: Task, signal: AbortSignal): Promise<unknown> {
  const env = { ...process.env, HAULBENCH_SEED: String(task.seed), HAULBENCH_TIME_LIMIT: String(task.timeLimit ?? '') };
  // In a process group of its own, so that its children end with it.
  const child = spawn(resolve(path), [], { env, detached: true });
  if (child.pid !== undefined) running.add(child.pid);

  return new Promise<unknown>((succeed, fail) => {
    const output: Buffer[] = [];
    let bytes = 0;
    let errors = '';
    signal.addEventListener('abort', () => fail(signal.reason));
    child.on('error', (error) => fail(new Error(`could not start: ${whyNotStarted(error)}`)));
    child.stdin.on('error', () => undefined); // its exit code says more than a broken pipe
    child.stdin.end(`${JSON.stringify(task.instance)}\n`);
    child.stdout.on('data', (chunk: Buffer) => {
      bytes += chunk.length;
      if (bytes > MOST_OUTPUT_BYTES) fail(new Error(`printed more than ${MOST_OUTPUT_BYTES / 2 ** 20} MiB`));
      else output.push(chunk);
    });
    child.stderr.setEncoding('utf8').on('data', (chunk: string) => {
      errors = (errors + chunk).slice(-STDERR_KEPT);
    });
    child.on('exit', () => endGroup(child.pid));
    child.on('close', (code, killedBy) => {
      const text = new TextDecoder().decode(Buffer.concat(output));
      const said = errors.trim() === '' ? '' : `; it said: ${errors.trim().split('\n').at(-1)}`;
      if (code !== 0)
        return fail(new Error(`${killedBy ? `ended by ${killedBy}` : `exited with code ${code}`}${said}`));
      try {
        succeed(JSON.parse(text));
      } catch {
        fail(new Error(text.trim() === '' ? `printed no plan${said}` : `printed ${show(text)}, which is not JSON`));
      }
    });
  }).finally(() => {
    endGroup(child.pid);
    for (const stream of child.stdio) stream?.destroy();
  });
}
