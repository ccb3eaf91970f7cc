import { groupBy } from '../../model/group-by.js';
import { growthExponent } from '../statistics.js';
import type { ScalingRow } from './scaling-csv.js';
import type { Sweep } from './sweeps.js';

/** The k of size^k for each figure of one engine along one sweep: 0 is flat, and 1 is proportional. */
export interface Growth {
  engine: string;
  sweep: Sweep;
  /** The sizes behind the fit. A run that timed out or made no plan is left out, since its time is unknown. */
  fitted: number;
  leftOut: number;
  seconds: number | null;
  secondsPerSubproblem: number | null;
  workPerSubproblem: number | null;
  addedMegabytes: number | null;
}

export function isComplete({ objective, timedOut }: Pick<ScalingRow, 'objective' | 'timedOut'>): boolean {
  return objective !== null && !timedOut;
}

export function fitGrowth(rows: readonly ScalingRow[]): Growth[] {
  return [...groupBy(rows, ({ engine, sweep }) => `${sweep} ${engine}`).values()].map((curve) => {
    const [{ engine, sweep }] = curve;
    const complete = curve.filter(isComplete);
    const fit = (figure: keyof Growth & keyof ScalingRow): number | null =>
      growthExponent(complete.map((row) => ({ x: row.size, y: Number(row[figure]) })));
    return {
      engine,
      sweep,
      fitted: complete.length,
      leftOut: curve.length - complete.length,
      seconds: fit('seconds'),
      secondsPerSubproblem: fit('secondsPerSubproblem'),
      workPerSubproblem: fit('workPerSubproblem'),
      addedMegabytes: fit('addedMegabytes'),
    };
  });
}
