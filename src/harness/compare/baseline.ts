import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { keyOf } from '../../model/formats/instance.js';
import { formatMoney } from '../../model/money.js';
import { isReference } from '../run/run.js';
import { FILES } from '../store/layout.js';
import { manifestPath, readManifest } from '../store/manifest.js';
import { numberCell, optionalNumberCell, readResultCsv, textCell } from '../store/read-csv.js';
import { formatSeconds, percent } from '../wording.js';
import { nameOf } from './gate.js';
import { byEngine } from './groups.js';
import type { Row } from './judge.js';
import { requireFinished } from './options.js';

/** A total time warns once it has grown by this factor and this many seconds. */
const SLOWER = { factor: 1.5, seconds: 0.25 };
/** What a spreadsheet's rounding may do to a saved gap. */
const GAP_NOISE = 1e-9;

const rowSchema = z.object({
  instance: textCell,
  group: textCell,
  engine: textCell,
  seed: numberCell,
  instanceHash: z.string(),
  objective: optionalNumberCell,
  gapPercent: optionalNumberCell,
  seconds: numberCell,
});
export type BaselineRow = z.infer<typeof rowSchema>;

/** A run of `compare`, or all the runs of one policy on one instance. */
type Judged = BaselineRow & { timedOut: boolean; repeat?: number };

export interface BaselineVerdict<Run = Row> {
  failures: { message: string; row?: Run }[];
  warnings: string[];
}

/** A baseline is a result folder, of which results.csv is enough. */
export async function readBaseline(folder: string): Promise<BaselineRow[]> {
  if (existsSync(manifestPath(folder, 'compare'))) {
    const { options } = await readManifest(folder, 'compare', z.object({ plannedRuns: z.int().optional() }));
    requireFinished(folder, options);
  }
  return readResultCsv(join(folder, FILES.results), rowSchema);
}

/** On one instance a lower objective is a wider gap, whatever the reference. A bound cut short by the clock is timing. */
function worsePlan(row: Judged, old: BaselineRow, referenceTimedOut: boolean): string | undefined {
  if (row.gapPercent === null || row.objective === null) return undefined; // the gates fail it anyway
  const wider = old.gapPercent !== null && row.gapPercent > old.gapPercent + GAP_NOISE;
  const gap = `the gap grew from ${percent(old.gapPercent ?? 0)} to ${percent(row.gapPercent)}`;
  if (old.objective !== null && row.objective < old.objective) {
    const fall = `the plan fell from ${formatMoney(old.objective)} to ${formatMoney(row.objective)}`;
    return `${wider ? `${gap}: ` : ''}${fall}${row.timedOut ? ', stopped by the time limit' : ''}`;
  }
  return wider && !referenceTimedOut ? `${gap}: the plan is no worse, but the proved bound is looser` : undefined;
}

function slowdown(engine: string, pairs: readonly { row: Judged; old: BaselineRow }[]): string[] {
  const before = pairs.reduce((sum, { old }) => sum + old.seconds, 0);
  const now = pairs.reduce((sum, { row }) => sum + row.seconds, 0);
  if (now < before * SLOWER.factor || now < before + SLOWER.seconds) return [];
  return [`${engine} is slower than the baseline: ${formatSeconds(now)} in all, against ${formatSeconds(before)}`];
}

/** Sets each run against the baseline's run of the same engine and seed on the same instance, by content. */
export function applyBaseline<Run extends Judged>(
  rows: readonly Run[],
  baseline: readonly BaselineRow[],
  regression = worsePlan,
): BaselineVerdict<Run> {
  const contentKey = (row: BaselineRow): string => keyOf(row.engine, row.seed, row.instanceHash);
  const nameKey = (row: BaselineRow): string => keyOf(row.engine, row.seed, row.group, row.instance);
  const byContent = new Map(baseline.map((old) => [contentKey(old), old]));
  const names = new Set(baseline.map(nameKey));
  const timedOut = new Set(rows.filter((row) => row.timedOut).map((row) => row.instance));
  const { failures, warnings }: BaselineVerdict<Run> = { failures: [], warnings: [] };
  const engines = byEngine(rows);

  for (const [engine, runs] of engines) {
    const pairs = runs.flatMap((row) => {
      const old = byContent.get(contentKey(row));
      return old ? [{ row, old }] : [];
    });
    warnings.push(...slowdown(engine, pairs));
    if (isReference(engine)) continue;

    for (const row of runs) {
      const old = byContent.get(contentKey(row));
      const changed = names.has(nameKey(row)) && 'the instance has changed since the baseline; make a new baseline';
      const reason = old ? regression(row, old, timedOut.has(row.instance)) : changed;
      if (reason) failures.push({ message: `${nameOf(row)}: ${reason}`, row });
    }
    const left = baseline.filter((old) => old.engine === engine).length - pairs.length;
    if (pairs.length === 0) {
      failures.push({ message: `${engine}: nothing to judge: the baseline has none of its runs (instance and seed)` });
    } else if (pairs.length < runs.length) {
      warnings.push(`${engine}: the baseline lacks ${runs.length - pairs.length} of these ${runs.length} runs`);
    }
    if (pairs.length > 0 && left > 0) warnings.push(`${engine}: ${left} of the baseline's runs were not repeated`);
  }
  for (const engine of byEngine(baseline).keys()) {
    if (!engines.has(engine)) warnings.push(`${engine} is in the baseline, but is no longer run`);
  }
  return { failures, warnings };
}
