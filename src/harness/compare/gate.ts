import { isReference } from '../run/run.js';
import { brief, percent } from '../wording.js';
import { byEngine } from './groups.js';
import type { Row } from './judge.js';

export interface Gates {
  maxGap?: number;
  maxMeanGap?: number;
  /** A baseline is a gate too, so it needs a gap from every run. `applyBaseline` compares them. */
  baseline?: string;
}

export interface GateFailure {
  message: string;
  /** The run to replay, where one is to blame. */
  row?: Row;
}

/** A run as findings name it. */
export function nameOf(row: Pick<Row, 'engine' | 'instance' | 'seed' | 'repeat'>): string {
  return `${row.engine} on ${row.instance}${row.repeat === undefined ? '' : ` with seed ${row.seed}`}`;
}

/** Three gaps of 0.1 have a mean of 0.10000000000000002, which is not above 0.1. */
export function isAbove(gap: number, limit: number | undefined): boolean {
  return limit !== undefined && Number(gap.toPrecision(12)) > limit;
}

function judgeEngine(engine: string, rows: Row[], { maxGap, maxMeanGap }: Gates): GateFailure[] {
  const failures: GateFailure[] = [];
  let worst: Row | undefined;
  let total = 0;
  let measured = 0;
  for (const row of rows) {
    const fail = (reason: string): number => failures.push({ message: `${nameOf(row)}: ${reason}`, row });
    if (row.gapPercent === null) {
      fail(`no gap to judge: ${brief(row.message ?? 'nothing proves a reference; add --engine ilp or adp-priced')}`);
      continue;
    }
    if (isAbove(row.gapPercent, maxGap)) {
      fail(`the gap of ${percent(row.gapPercent)} to the ${row.referenceKind} is above --max-gap ${maxGap}`);
    }
    total += row.gapPercent;
    measured++;
    if (row.gapPercent > (worst?.gapPercent ?? -1)) worst = row;
  }
  if (worst !== undefined && isAbove(total / measured, maxMeanGap)) {
    const mean = `the mean gap of ${percent(total / measured)} is above --max-mean-gap ${maxMeanGap}`;
    failures.push({ message: `${engine}: ${mean}; the worst instance is ${worst.instance}`, row: worst });
  }
  return failures;
}

export function isGated({ maxGap, maxMeanGap, baseline }: Gates): boolean {
  return (maxGap ?? maxMeanGap ?? baseline) !== undefined;
}

/** Judges each engine apart. A missing number never passes, and neither does a gate with nothing to judge. */
export function applyGates(rows: readonly Row[], gates: Gates): GateFailure[] {
  if (!isGated(gates)) return [];
  const gated = [...byEngine(rows)].filter(([engine]) => !isReference(engine));
  if (gated.length === 0) return [{ message: 'nothing to judge: ilp is the reference and is not gated' }];
  return gated.flatMap(([engine, runs]) => judgeEngine(engine, runs, gates));
}
