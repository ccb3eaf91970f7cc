import type { Row } from '../../harness/compare/judge.js';
import { summarise } from '../../harness/compare/summary.js';

/** An entry of github-action-benchmark's `customSmallerIsBetter` format. */
export interface BenchmarkEntry {
  name: string;
  unit: string;
  value: number;
  range?: string;
}

const rounded = (value: number): number => Number(value.toPrecision(6));

/** A figure that is unknown is left out, since 0 would chart as the best result ever. */
export function benchmarkEntries(rows: readonly Row[]): BenchmarkEntry[] {
  return summarise(rows).flatMap(({ engine, runs, exact, failed, meanGap, worstGap, seconds }) => {
    const entry = (figure: string, unit: string, value: number | null, range?: string): BenchmarkEntry[] =>
      value === null ? [] : [{ name: `${engine}: ${figure}`, unit, value: rounded(value), range }];
    const range = meanGap?.high ? `± ${rounded(meanGap.high - meanGap.mean)}` : undefined;
    return [
      ...entry('mean gap', '%', meanGap?.mean ?? null, range),
      ...entry('worst gap', '%', worstGap),
      ...entry('runs not exact', '%', (100 * (runs - exact)) / runs),
      // The gaps leave these out, so without this figure a crash on the hardest instance would look like progress.
      ...entry('failed runs', 'runs', failed),
      ...entry('time', 's', seconds),
    ];
  });
}
