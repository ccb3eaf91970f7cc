import type { Row } from './judge.js';
import { isReference } from './run.js';

export interface Gates {
  maxGap?: number;
  maxMeanGap?: number;
}

export interface GateFailure {
  message: string;
  /** The run to replay, where one is to blame. */
  row?: Row;
}

export function byEngine(rows: readonly Row[]): Map<string, Row[]> {
  const groups = new Map<string, Row[]>(rows.map((row) => [row.engine, []]));
  for (const row of rows) groups.get(row.engine)?.push(row);
  return groups;
}

function percent(gap: number): string {
  return `${Number(gap.toPrecision(4))}%`;
}

function judgeEngine(engine: string, rows: Row[], { maxGap, maxMeanGap }: Gates): GateFailure[] {
  const failures: GateFailure[] = [];
  let worst: Row | undefined;
  let total = 0;
  let measured = 0;
  for (const row of rows) {
    const fail = (reason: string): number => failures.push({ message: `${engine} on ${row.instance}: ${reason}`, row });
    if (row.gapPercent === null) {
      fail(`no gap to judge: ${row.message ?? 'nothing proves a reference; add --engine ilp or adp-priced'}`);
      continue;
    }
    if (maxGap !== undefined && row.gapPercent > maxGap) {
      fail(`the gap of ${percent(row.gapPercent)} to the ${row.referenceKind} is above --max-gap ${maxGap}`);
    }
    total += row.gapPercent;
    measured++;
    if (row.gapPercent > (worst?.gapPercent ?? -1)) worst = row;
  }
  if (maxMeanGap !== undefined && worst !== undefined && total / measured > maxMeanGap) {
    const mean = `the mean gap of ${percent(total / measured)} is above --max-mean-gap ${maxMeanGap}`;
    failures.push({ message: `${engine}: ${mean}; the worst instance is ${worst.instance}`, row: worst });
  }
  return failures;
}

/** Judges each engine apart. A missing number never passes, and neither does a gate with nothing to judge. */
export function applyGates(rows: readonly Row[], gates: Gates): GateFailure[] {
  if (gates.maxGap === undefined && gates.maxMeanGap === undefined) return [];
  const gated = [...byEngine(rows)].filter(([engine]) => !isReference(engine));
  if (gated.length === 0) return [{ message: 'nothing to judge: ilp is the reference and is not gated' }];
  return gated.flatMap(([engine, runs]) => judgeEngine(engine, runs, gates));
}
