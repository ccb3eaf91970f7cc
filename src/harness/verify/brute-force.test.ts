import { expect, test } from 'vitest';
import { named } from '../../../test/support.js';
import { bruteForce } from './brute-force.js';

test.each([
  ['example', 400],
  ['edge/no-loads', -33_800],
])('finds the known optimum of %s', (name, cents) => {
  expect(bruteForce(named(name))).toBe(cents);
});

test('gives a load to the truck that makes most of it, whichever comes first', () => {
  const instance = named('example');
  Object.assign(instance.loads[0], { count: 1, thirdPartyReward: { T: 13.01 } });
  // Hiring earns 13.01 and leaves both trucks waiting, for 3.00. An own truck would earn 22 - 10 - 0.50 - 1.50.
  expect(bruteForce(instance)).toBe(1001);
  instance.loads[0].thirdPartyReward.T = 12.99;
  expect(bruteForce(instance)).toBe(1000);
});

test('declines what is too large to search', () => {
  expect(bruteForce(named('small/small-1'))).toBeNull();
  const crowded = named('example');
  crowded.fleet[0].count = 1e9;
  expect(bruteForce(crowded)).toBeNull();
});
