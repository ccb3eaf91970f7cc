import { type Estimate, estimateMean, shiftedGeometricMean } from '../statistics.js';
import { byEngine } from './gate.js';
import type { Row } from './judge.js';

export const TIME_SHIFT_SECONDS = 1;

/** One engine over a whole comparison. */
export interface Summary {
  engine: string;
  runs: number;
  /** Runs with a gap of 0. */
  exact: number;
  /** Runs with no valid plan or no reference, which the gap figures leave out. */
  withoutGap: number;
  timeOuts: number;
  meanGap: Estimate | null;
  worstGap: number | null;
  /** The shifted geometric mean. A time-out counts with the time it took; a crash or refusal, being quick, does not count. */
  seconds: number | null;
}

export function summarise(rows: readonly Row[]): Summary[] {
  return [...byEngine(rows)].map(([engine, runs]) => {
    const gaps = runs.map((row) => row.gapPercent).filter((gap) => gap !== null);
    const times = runs.filter((row) => row.objective !== null || row.timedOut).map((row) => row.seconds);
    const meanGap = gaps.length > 0 ? estimateMean(gaps) : null;
    return {
      engine,
      runs: runs.length,
      exact: gaps.filter((gap) => gap === 0).length,
      withoutGap: runs.length - gaps.length,
      timeOuts: runs.filter((row) => row.timedOut).length,
      // No gap is negative, so neither is their mean.
      meanGap: meanGap && { ...meanGap, low: meanGap.low && Math.max(0, meanGap.low) },
      worstGap: gaps.length > 0 ? gaps.reduce((most, gap) => Math.max(most, gap)) : null,
      seconds: times.length > 0 ? shiftedGeometricMean(times, TIME_SHIFT_SECONDS) : null,
    };
  });
}
