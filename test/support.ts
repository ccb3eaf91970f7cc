import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'csv-parse/sync';
import { onTestFinished } from 'vitest';
import { execute } from '../src/harness/run/execute.js';
import { checkOutcome } from '../src/harness/run/run.js';
import { drawInstance } from '../src/sandbox/family.js';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const BIN = join(ROOT, 'dist/cli/main.js');

/** Runs the built command from the project's root. */
export function haulbench(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], {
    cwd: ROOT,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr };
}

/** A folder that is removed when the test ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'haulbench-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function readCsv(path) {
  return parse(readFileSync(path), { columns: true });
}

/** A fresh copy of a file under instances/, such as `example` or `edge/pennies`. */
export function named(name) {
  return JSON.parse(readFileSync(join(ROOT, 'instances', `${name}.json`), 'utf8'));
}

/** The named instances under a folder, each with an optimum computed outside this project. */
export function knownOptima(folder) {
  return readCsv(join(ROOT, 'instances/optima.csv'))
    .filter(({ file }) => file.startsWith(`${folder}/`))
    .map(({ file, optimum, relaxation }) => ({
      name: file.replace('.json', ''),
      optimum: Number(optimum),
      relaxation: Number(relaxation),
    }));
}

export async function generated(family, seed = 1) {
  return drawInstance(family, seed);
}

/** Runs an engine in this process, and checks its plan. */
export async function solved(instance, engine, { seed = 1, timeLimit = null } = {}) {
  const task = { instance, engine, seed, timeLimit };
  return checkOutcome(task, await execute({ ...task, instance: structuredClone(instance) }));
}
