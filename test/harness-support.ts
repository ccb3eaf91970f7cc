import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { BIN, ROOT, readCsv } from './support.js';

export const ACTOR = './test/fixtures/harness/engine.js';
export const TINY = 'regional:periods=3';

/** Starts a program, and ends it with the test. `ended` gives its exit code and all that it printed. */
export function background(program, args, env = {}, cwd = ROOT) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].on('data', (chunk) => {
      output[name] += chunk;
    });
  }
  const ended = new Promise((resolve) => child.on('close', (status) => resolve({ status, ...output })));
  const kill = (signal = 'SIGKILL') => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(() => kill());
  return { output, ended, kill };
}

export const start = (args, env = {}) => background(process.execPath, [BIN, ...args], env);

export const until = (condition) => vi.waitUntil(condition, { timeout: 120_000, interval: 20 });

export const linesOf = (path) => (existsSync(path) ? readFileSync(path, 'utf8').split('\n').slice(0, -1) : []);

/** A folder's results.csv, timings aside. */
export const untimed = (folder) => readCsv(join(folder, 'results.csv')).map(({ seconds: _, ...row }) => row);

/** A checked run, for tests of what is done with runs. */
export const aRun = (engine, objective, more = {}) => ({
  ...{ engine, seed: 1, status: 'feasible', objective, bound: null, claimsOptimal: false, provedBound: null },
  ...{ seconds: 1, timedOut: false, stats: {}, trace: [], ...more },
});

/** A judged run on an instance whose optimum is 100. */
export const aRow = (engine, instance, gapPercent, more = {}) => ({
  ...aRun(engine, gapPercent === null ? null : 100 - gapPercent),
  ...{ instance, group: 'group', source: [`${instance}.json`], instanceHash: `hash of ${instance}` },
  ...{ reference: 100, referenceKind: 'optimum', gapPercent, bestKnown: 100, gapToBestPercent: gapPercent, ...more },
});
