import type { Case } from './cases.js';
import { judge, type Row } from './judge.js';
import { type Run, type TracePoint, timeLimitFor } from './run.js';
import { withRunner } from './runner.js';

export interface Comparison {
  cases: readonly Case[];
  engines: readonly string[];
  /** Seconds for each run. By default only `ilp` has a limit. */
  timeLimit?: number;
  onProgress?(label: string, point: TracePoint): void;
}

/** The main job: every engine on every instance, each plan checked, each run set against its reference. */
export function compare({ cases, engines, timeLimit, onProgress }: Comparison): Promise<Row[]> {
  return withRunner(1, async (runner) => {
    for (const engine of engines) await runner.describe(engine);
    const rows: Row[] = [];
    for (const entry of cases) {
      const runs: Run[] = [];
      for (const engine of engines) {
        const task = { instance: entry.instance, engine, seed: entry.seed, timeLimit: timeLimitFor(engine, timeLimit) };
        runs.push((await runner.run(task, (point) => onProgress?.(`${engine} on ${entry.name}`, point))).run);
      }
      rows.push(...judge(entry, runs));
    }
    return rows;
  });
}
