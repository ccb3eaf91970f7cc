import { type ComparedRow, hasValidPlan } from '../../../harness/compare/judge.js';
import { readStoredInstance, readStoredPlan } from '../../../harness/compare/read-comparison.js';
import { isReference } from '../../../harness/run/run.js';
import type { Palette } from '../../charts/palette.js';
import type { CheckedPlan, Subject } from '../../picture/subject.js';
import { contenders } from './conclusion.js';

/** Each instance's run with the widest gap, widest first. Plans without a gap come last. */
export function worstRuns(rows: readonly ComparedRow[]): ComparedRow[] {
  const worst = new Map<string, ComparedRow>();
  const ranked = contenders(rows.filter(hasValidPlan)).toSorted((a, b) => (b.gapPercent ?? -1) - (a.gapPercent ?? -1));
  for (const row of ranked) if (!worst.has(row.instance)) worst.set(row.instance, row);
  return [...worst.values()];
}

/** A run beside the best other plan for its instance, the reference's among equals. Both are checked again. */
export async function subjectOf(
  folder: string,
  row: ComparedRow,
  rows: readonly ComparedRow[],
  palette: Palette,
): Promise<Subject> {
  const others = rows
    .filter((other) => other.instance === row.instance && other !== row && hasValidPlan(other))
    .sort((a, b) => (b.objective ?? 0) - (a.objective ?? 0) || +isReference(b.engine) - +isReference(a.engine));
  const instance = await readStoredInstance(folder, row);
  const checked = async (run: ComparedRow): Promise<CheckedPlan> =>
    ({ engine: run.engine, ...(await readStoredPlan(folder, run, instance)) }) as CheckedPlan;
  const { reference: value, referenceKind: kind } = row;
  return {
    instance,
    plans: others.length > 0 ? [await checked(row), await checked(others[0])] : [await checked(row)],
    runs: [row, ...others],
    reference: value === null || kind === 'none' ? undefined : { value, kind },
    palette,
  };
}
