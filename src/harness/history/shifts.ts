import { mean, quantile, studentT } from '../statistics.js';

/** A lasting change in the level of a noisy figure. Places count from 0. */
interface Shift {
  /** The first value at the new level. */
  at: number;
  /** The value that settled it. */
  foundAt: number;
  before: number;
  after: number;
  /** Whether later values showed it to be noise after all. */
  withdrawn?: boolean;
}

/** How many values stand for the old level, and for the new. One odd night is never a shift. */
const SETTLED = { least: 3, most: 60 };
const RECENT = { least: 2, most: 10 };
/** Page's cumulative sum, set for a factor of 1.3: the excess over half that step must add up to `LEAST_EXCESS`. */
const HALF_STEP = Math.log(1.3) / 2;
const LEAST_EXCESS = 0.13;
/** A false improvement would lower the level, and so bring a false alarm after it. */
const CONFIDENCE = { rise: 0.98, fall: 0.9995 };
/** What is assumed of the noise until a series has shown its own, and how many values that counts for. */
const USUAL_NOISE = { size: 0.08, weight: 5 };
/** The median absolute deviation times this is the standard deviation, for normal noise. */
const SIGMAS_PER_DEVIATION = 1.4826;

const squares = (values: readonly number[], centre: number): number =>
  values.reduce((sum, value) => sum + (value - centre) ** 2, 0);

/** Pulls the furthest value in to within `reach` of the next, so that one odd night moves no mean far. */
function tamed(values: readonly number[], reach: number, sign: number): number[] {
  const sorted = values.map((value) => sign * value).sort((a, b) => b - a);
  return [Math.min(sorted[0], sorted[1] + reach), ...sorted.slice(1)].map((value) => sign * value);
}

/** How strongly the recent values differ from the settled ones, as Student's t, if they do beyond doubt. */
function weigh(settled: readonly number[], recent: readonly number[]) {
  const middle = quantile(settled, 0.5);
  const deviations = settled.map((value) => Math.abs(value - middle));
  const spread = Math.max(USUAL_NOISE.size, SIGMAS_PER_DEVIATION * quantile(deviations, 0.5));
  const old = settled.map((value) => Math.min(middle + 3 * spread, Math.max(middle - 3 * spread, value)));
  const before = mean(old);
  const sign = Math.sign(mean(recent) - before);
  const fresh = tamed(recent, 1.5 * spread, sign);
  const after = mean(fresh);
  const size = sign * (after - before);
  if (fresh.length * (size - HALF_STEP) < LEAST_EXCESS) return undefined;

  const degrees = USUAL_NOISE.weight + old.length + fresh.length - 2;
  const variance =
    (USUAL_NOISE.weight * USUAL_NOISE.size ** 2 + squares(old, before) + squares(fresh, after)) / degrees;
  const strength = size / Math.sqrt(variance / old.length + variance / fresh.length);
  const isCertain = strength > studentT(degrees, sign > 0 ? CONFIDENCE.rise : CONFIDENCE.fall);
  return isCertain ? { before, after, strength } : undefined;
}

export const stands = ({ withdrawn }: Shift): boolean => !withdrawn;

/** Once the values since a shift are, taken together, less than half of the least shift from the old level. */
function hasFaded({ before, after }: Shift, since: readonly number[]): boolean {
  return Math.sign(after - before) * (mean(since) - before) < HALF_STEP / 2;
}

/** The shifts in a series of logarithms, each found from the values up to its own night. */
export function findShifts(values: readonly number[]): Shift[] {
  const shifts: Shift[] = [];
  for (let now = 0; now < values.length; now++) {
    const latest = shifts.findLast(stands);
    if (latest && hasFaded(latest, values.slice(latest.at, now + 1))) latest.withdrawn = true;
    const start = shifts.findLast(stands)?.at ?? 0;
    const candidates = [];
    for (let at = Math.max(start + SETTLED.least, now + 1 - RECENT.most); at <= now + 1 - RECENT.least; at++) {
      const found = weigh(values.slice(Math.max(start, at - SETTLED.most), at), values.slice(at, now + 1));
      if (found) candidates.push({ ...found, at });
    }
    const [best] = candidates.sort((a, b) => b.strength - a.strength);
    if (best) shifts.push({ at: best.at, foundAt: now, before: best.before, after: best.after });
  }
  return shifts;
}
