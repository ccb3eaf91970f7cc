import fc from 'fast-check';
import { expect } from 'vitest';
import { bruteForce } from '../src/harness/verify/brute-force.js';
import { VERIFY_DEFAULTS } from '../src/harness/verify/verification.js';
import { toCents } from '../src/model/money.js';
import { solved } from './support.js';

/** Those of verify's default cases that the brute-force search solves, and the first on which an engine falls short. */
export function bruteForced(instances) {
  const cases = fc
    .sample(instances, { seed: 1, numRuns: VERIFY_DEFAULTS.runs })
    .map((instance) => ({ instance, optimum: bruteForce(instance) }))
    .filter(({ optimum }) => optimum !== null);
  async function firstMiss(engine) {
    for (const { instance, optimum } of cases) {
      const { run } = await solved(instance, engine);
      expect(run.status).not.toBe('failed');
      if (run.objective === null || toCents(run.objective) !== optimum) return instance;
    }
    return undefined;
  }
  return { cases, firstMiss };
}
