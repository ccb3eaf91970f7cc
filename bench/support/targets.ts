import type { Estimate } from '../../dist/harness/statistics.js';

type Standing = 'holds' | 'missed, but within the noise' | 'FAILS';
export type Limit = { atMost: number } | { atLeast: number };

/** A target fails only when the whole interval misses it. So does a figure that is missing. */
export function standingOf({ mean, low, high }: Estimate, limit: Limit): Standing {
  const meets = (value: number | null): boolean =>
    value !== null && ('atMost' in limit ? value <= limit.atMost : value >= limit.atLeast);
  if (meets(mean)) return 'holds';
  return meets(low) || meets(high) ? 'missed, but within the noise' : 'FAILS';
}

function announce(claim: string, standing: Standing): void {
  console.log(`${claim}: ${standing}`);
  if (standing === 'FAILS') process.exitCode = 1;
}

export function formatEstimate({ mean, low, high }: Estimate): string {
  const short = (value: number): number => Number(value.toPrecision(3));
  return low === null || high === null || short(low) === short(high)
    ? `${short(mean)}`
    : `${short(mean)} (${short(low)} to ${short(high)})`;
}

/** Judges a measured figure. */
export function target(figure: string, estimate: Estimate, limit: Limit): void {
  const wanted = 'atMost' in limit ? `at most ${limit.atMost}` : `at least ${limit.atLeast}`;
  announce(`${figure} is ${formatEstimate(estimate)}, against ${wanted}`, standingOf(estimate, limit));
}

/** Judges a claim that has no noise. */
export function verdict(claim: string, holds: boolean): void {
  announce(claim, holds ? 'holds' : 'FAILS');
}
