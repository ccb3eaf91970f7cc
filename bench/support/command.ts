import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export function inScratchFolder<T>(use: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), 'haulbench-bench-'));
  try {
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Runs the built command into a new result folder. Gives its JSON, and the seconds from its start to its exit. */
export function haulbench<Printed>(...words: string[]): Printed & { seconds: number } {
  return inScratchFolder((out) => {
    const started = performance.now();
    const command = [join(ROOT, 'dist/cli/main.js'), ...words, '--out', out, '--json'];
    const printed = execFileSync(process.execPath, command, { encoding: 'utf8', maxBuffer: 2 ** 30, stdio: 'pipe' });
    return { seconds: (performance.now() - started) / 1000, ...JSON.parse(printed) };
  });
}

export function engineFlags(engines: readonly string[]): string[] {
  return engines.flatMap((engine) => ['--engine', engine]);
}
