import fc from 'fast-check';
import { expect, test } from 'vitest';
import greedy from '../examples/engines/greedy.js';
import { bruteForce } from '../src/harness/verify/brute-force.js';
import { instances } from '../src/harness/verify/generators.js';
import { certifiedBound } from '../src/model/checker/certificate.js';
import { checkPlan } from '../src/model/checker/check.js';
import { fromCents } from '../src/model/money.js';

/** Each load's price is a share of what carrying it can gain, which is where the tightest bounds lie. */
const priced = fc.tuple(instances, fc.infiniteStream(fc.nat(1_200_000))).map(([instance, shares]) => ({
  instance,
  prices: instance.loads.map(({ id, penalty, ownReward = {} }) => {
    const gain = Math.min(penalty + Math.max(0, ...Object.values(ownReward)), 1e8);
    return { load: id, price: Math.round(gain * shares.next().value) / 1e6 };
  }),
}));

test('plan ≤ optimum ≤ bound, whatever the prices', () => {
  let tight = 0;
  const ordered = ({ instance, prices }) => {
    const optimum = bruteForce(instance);
    fc.pre(optimum !== null);
    const bound = certifiedBound(instance, prices);
    expect(checkPlan(instance, greedy.solve(instance)).objective).toBeLessThanOrEqual(fromCents(optimum));
    expect(bound).toBeGreaterThanOrEqual(optimum);
    if (bound === BigInt(optimum) && instance.loads.length > 0) tight++;
  };
  fc.assert(fc.property(priced, ordered), { seed: 1, numRuns: 500, maxSkipsPerRun: 1 });
  expect(tight).toBeGreaterThan(5);
});

test('check accepts the bound that prices prove, and rejects one a cent lower', () => {
  const judged = ({ instance, prices }) => {
    const cents = Number(certifiedBound(instance, prices));
    fc.pre(Math.abs(cents) < 1e15);
    const verdictAt = (bound) => checkPlan(instance, { ...greedy.solve(instance), prices, bound: fromCents(bound) });
    expect(verdictAt(cents)).toMatchObject({ valid: true, certifiedBound: fromCents(cents) });
    expect(verdictAt(cents - 1).violations).toMatchObject([{ rule: 'bound' }]);
  };
  fc.assert(fc.property(priced, judged), { seed: 1, numRuns: 300, maxSkipsPerRun: 1 });
});
