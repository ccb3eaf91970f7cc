import { parseSpec } from '../../sandbox/spec.js';
import type { Task } from '../run/run.js';
import type { Runner } from '../run/runner.js';
import type { Findings } from './findings.js';
import type { ComparedRow } from './judge.js';

/** For each plug-in, since a gate may fail on thousands of runs. */
const MOST_TRIED = 3;
const CAVEAT = 'the failure may need earlier runs, or chance, since this engine gives other plans in a fresh process';

/**
 * A valid plan that fails a gate may be poor only because its plug-in remembered earlier runs, and then its replay would
 * pass. So a few are made again in a fresh process. `warmTaskOf` gives the task of a run that may have come after others.
 */
export async function withRecurrenceTried(
  findings: Findings,
  runner: Runner,
  warmTaskOf: (row: ComparedRow) => Task | undefined,
): Promise<Findings> {
  const tried = new Map<string, number>();
  const unsteady = new Set<string>();
  for (const row of new Set(findings.failures.map((failure) => failure.row as ComparedRow | undefined))) {
    if (!row || row.objective === null || row.timedOut || parseSpec(row.engine).kind !== 'module') continue;
    const count = tried.get(row.engine) ?? 0;
    if (count === MOST_TRIED || unsteady.has(row.engine)) continue;
    const task = warmTaskOf(row);
    if (task === undefined) continue;
    tried.set(row.engine, count + 1);
    const { run } = await runner.run(task, undefined, { fresh: true });
    if (run.objective !== row.objective) unsteady.add(row.engine);
  }
  const failures = findings.failures.map((failure) =>
    failure.row && unsteady.has(failure.row.engine)
      ? { ...failure, message: `${failure.message} (${CAVEAT})` }
      : failure,
  );
  return { ...findings, failures };
}
