import { expect, test } from 'vitest';
import { verify } from '../src/library/verify.js';
import { haulbench, scratch } from './support.js';
import { runEnginesHere } from './warm-pool.js';

const planted = (fault) => `./test/fixtures/verify/policy-faults.js:fault=${fault}`;
const failureOf = async (fault) => (await verify({ policies: [planted(fault)], runs: 100 })).engines[0].failure;

test.each([
  ['uses-trucks-under-way', 'flow conservation'],
  ['trusts-the-mean', 'demand accounting'],
  ['leaves-early', 'window validity'],
  ['invents-offers', 'third-party limits'],
  ['binds-the-future', 'gives a plan'],
  ['chokes-on-a-surge', 'gives a plan'],
  ['remembers-scenarios', 'same past, same moves'],
  ['trains-unrepeatably', 'same past, same moves'],
])('a policy that %s breaks "%s", on one load', async (fault, property) => {
  runEnginesHere();
  const failure = await failureOf(fault);
  expect(failure).toMatchObject({ property, minimal: true, instance: { loads: [expect.anything()] } });
  expect(failure.instance.fleet.reduce((trucks, { count }) => trucks + count, 0)).toBeLessThanOrEqual(2);
  expect(failure.instance.periods).toBeLessThanOrEqual(2);
});

test('a fault that needs earlier cases is not blamed on the last one', async () => {
  expect(await failureOf('wears-out')).toMatchObject({
    minimal: false,
    message: expect.stringContaining('did not recur'),
  });
});

test('a module with no solve is verified as a policy, and its counterexample replays', async () => {
  runEnginesHere();
  const engines = ['--engine', './examples/engines/first-come.js', '--engine', planted('trusts-the-mean')];
  const first = await haulbench('verify', ...engines, '--runs', '20', '--out', scratch());
  expect(first.status).toBe(1);
  expect(first.stdout).toMatch(/same past, same moves +20\n.*first-come.js passed 20 cases.*The demand that came/s);
  const again = await haulbench(.../replay: haulbench (.*)/.exec(first.stdout)[1].split(' '));
  const verdictOf = ({ stdout }) => /breaks .*/s.exec(stdout)[0];
  expect([again.status, verdictOf(again)]).toEqual([1, verdictOf(first)]);
});

test('a policy may act on a count from the period in which it is known, and no sooner', async () => {
  const policies = ['heeds-announcements', 'peeks-a-period-ahead'].map(planted);
  const [honest, peeking] = (await verify({ policies, runs: 40, allTerms: true })).engines;
  expect(honest.failure).toBeUndefined();
  expect(honest.exercised['an announced count']).toBeGreaterThan(0);
  expect(peeking.failure).toMatchObject({ property: 'same past, same moves', minimal: true });
});
