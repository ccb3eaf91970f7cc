// What the benchmarks of whole commands share.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Runs the built command into a new result folder. Gives its JSON, and the seconds from its start to its exit. */
export function haulbench(...args) {
  const out = mkdtempSync(join(tmpdir(), 'haulbench-bench-'));
  try {
    const started = performance.now();
    const printed = execFileSync(process.execPath, ['dist/cli/main.js', ...args, '--out', out, '--json'], {
      cwd: ROOT,
      maxBuffer: 2 ** 30,
      stdio: 'pipe',
    });
    return { seconds: (performance.now() - started) / 1000, ...JSON.parse(printed) };
  } finally {
    rmSync(out, { recursive: true });
  }
}

/** A missed target is the exit code too. */
export function verdict(claim, holds) {
  console.log(`${claim}: ${holds ? 'holds' : 'FAILS'}`);
  if (!holds) process.exitCode = 1;
}
