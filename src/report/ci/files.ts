import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Findings } from '../../harness/compare/findings.js';
import type { Row } from '../../harness/compare/judge.js';
import { summarise } from '../../harness/compare/summary.js';
import { writeAtomically } from '../../io/files.js';
import { writeJson } from '../../io/json.js';
import { junitXml, unfinishedXml } from './junit.js';
import { markdownSummary } from './markdown.js';

/** An entry of github-action-benchmark's `customSmallerIsBetter` format. */
interface BenchmarkEntry {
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

/** A comparison in the forms that CI systems read. */
export async function writeCiFiles(folder: string, findings: Findings): Promise<void> {
  await writeAtomically(join(folder, 'junit.xml'), junitXml(findings));
  await writeAtomically(join(folder, 'summary.md'), markdownSummary(findings));
  await writeJson(join(folder, 'benchmark.json'), benchmarkEntries(findings.rows));
}

const UNFINISHED = 'The comparison has not finished. Run its command again to resume it.';

/** What CI finds if the comparison is cut short. */
export async function writeUnfinishedCiFiles(folder: string): Promise<void> {
  await writeAtomically(join(folder, 'junit.xml'), unfinishedXml(UNFINISHED));
  await writeAtomically(join(folder, 'summary.md'), `## haulbench: incomplete\n\n${UNFINISHED}\n`);
  await rm(join(folder, 'benchmark.json'), { force: true });
}
