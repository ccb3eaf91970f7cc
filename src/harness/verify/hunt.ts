import fc, { type Arbitrary } from 'fast-check';
import { VERIFY_DEFAULTS } from './defaults.js';
import type { Verification, VerifyOptions } from './verification.js';

export function emptyTally(engine: string, properties: readonly string[], situations: readonly string[]): Verification {
  const zeros = (names: readonly string[]): Record<string, number> =>
    Object.fromEntries(names.map((name) => [name, 0]));
  const gaps = { cases: 0, optimal: 0, worstPercent: null };
  return { engine, cases: 0, cutShort: false, seconds: 0, held: zeros(properties), exercised: zeros(situations), gaps };
}

/** Tries the given cases, or else random ones, until one shows a fault. It counts them in `tally`. */
export async function hunt<Case, Found>(
  generated: Arbitrary<Case>,
  { instances, runs, seed = 1, onProgress }: VerifyOptions<Case>,
  tally: Verification,
  faultIn: (one: Case) => Promise<Found | undefined>,
): Promise<Found | undefined> {
  const started = performance.now();
  const chosen = instances?.length ?? runs;
  const numRuns = chosen ?? VERIFY_DEFAULTS.runs;
  let fault: Found | undefined;
  const passes = async (one: Case): Promise<boolean> => {
    tally.cutShort = chosen === undefined && performance.now() - started > VERIFY_DEFAULTS.seconds * 1000;
    if (tally.cutShort) return true;
    tally.cases++;
    onProgress?.(tally.engine, `case ${tally.cases} of ${numRuns}`);
    fault = await faultIn(one);
    return fault === undefined;
  };
  const examples = instances?.map((one): [Case] => [one]);
  const search = await fc.check(fc.asyncProperty(generated, passes), { numRuns, seed, examples, endOnFailure: true });
  if (search.failed && fault === undefined) throw search.errorInstance;
  return fault;
}
