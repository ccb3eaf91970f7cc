import fc from 'fast-check';
import { expect, test } from 'vitest';
import { instances } from './generators.js';
import { VERIFY_DEFAULTS } from './verification.js';

const sample = (seed) => fc.sample(instances, { seed, numRuns: VERIFY_DEFAULTS.runs });
const cases = sample(1);
const rewards = ({ loads }) => loads.flatMap((load) => Object.values(load.ownReward ?? {}));
const all = (items, holds) => items.length > 2 && items.every(holds);

test.each(
  Object.entries({
    'no loads': ({ loads }) => loads.length === 0,
    'no own fleet': ({ fleet, thirdParty }) => fleet.length === 0 && thirdParty?.length > 0,
    'no vehicles': ({ fleet, thirdParty }) => fleet.length === 0 && !thirdParty?.length,
    'one period': ({ periods }) => periods === 1,
    'no empty moves': ({ lanes }) => all(lanes, (lane) => !Object.keys(lane.emptyCost ?? {}).length),
    'trips that outlast the horizon': ({ lanes, periods }) => lanes.some((lane) => lane.travelTime > 3 * periods),
    'whole-horizon windows': ({ loads, periods }) =>
      periods > 3 && all(loads, (l) => l.latest - l.earliest === periods - 1),
    'only losses': (instance) => all(rewards(instance), (reward) => reward < 0),
    ties: (instance) => all(rewards(instance), (reward) => reward === 10),
    pennies: (instance) => all(rewards(instance), (reward) => Math.abs(reward) < 0.2),
    millions: (instance) => rewards(instance).some((reward) => reward > 1e6 && !Number.isInteger(reward)),
    'repeated fleet rows': ({ fleet }) => new Set(fleet.map((row) => JSON.stringify(row))).size < fleet.length,
    'zero counts': ({ loads }) => loads.some((load) => load.count === 0),
    'local loads': ({ loads }) => loads.some((load) => load.from === load.to),
    'a load without a lane': ({ loads, lanes }) =>
      loads.some(({ from, to }) => !lanes.some((lane) => lane.from === from && lane.to === to)),
    'a load slower than its lane': ({ loads, lanes }) =>
      loads.some((load) =>
        lanes.some((l) => l.from === load.from && l.to === load.to && l.travelTime < load.travelTime),
      ),
    'hundreds of trucks': ({ fleet }) => fleet.some((row) => row.count > 100),
    'optional fields left out': (instance) => !('holdCost' in instance || 'thirdParty' in instance),
    'a class called __proto__': ({ loads }) => loads.some((load) => Object.hasOwn(load.ownReward ?? {}, '__proto__')),
    'an empty name': ({ locations }) => locations.includes(''),
  }),
)('the default cases include %s', (_, isCorner) => {
  expect(cases.some(isCorner)).toBe(true);
});

test('the seed decides the cases', () => {
  expect(sample(1)).toEqual(cases);
  expect(sample(2)).not.toEqual(cases);
});
