import { expect, test } from 'vitest';
import { generated, knownOptima, named } from '../../../test/support.js';
import { doubtsAbout } from './doubts.js';
import { lookAlikes } from './look-alike.js';

function doubts(change) {
  const instance = { ...named('example'), thirdParty: [] };
  change(instance);
  return [...doubtsAbout(instance)];
}

test('a clean instance raises no doubt', async () => {
  const families = await Promise.all(['regional', 'hub', 'harvest', 'brazil', 'paper'].map((name) => generated(name)));
  const files = ['example', ...['small', 'medium'].flatMap(knownOptima).map(({ name }) => name)].map(named);
  expect([...families, ...files].flatMap((instance) => [...doubtsAbout(instance)])).toEqual([]);
});

test('a load that no truck can carry, reach, or reach in time is named', () => {
  expect(doubts(({ loads }) => delete loads[0].ownReward.S)).toEqual([
    'no truck is of a class that can carry 1 load: "AB1"',
  ]);
  expect(doubts(({ lanes }) => delete lanes[1].emptyCost)).toEqual(['no truck can reach the origin of 1 load: "AB1"']);
  expect(doubts(({ lanes }) => Object.assign(lanes[1], { travelTime: 2 }))).toEqual([
    'no truck can arrive in time to reach 1 load: "AB1"',
  ]);
});

test('a place that trucks cannot leave is named', () => {
  expect(doubts(({ lanes }) => lanes.pop())).toContain('trucks cannot leave "B": no lane leads away');
});

test('a mostly empty horizon names the loads that stretch it, by their dates', () => {
  const [doubt] = doubts((instance) => {
    const [load] = instance.loads;
    instance.loads.push({ ...load, id: 'b' }, { ...load, id: 'far', earliest: 365, latest: 365 });
    Object.assign(instance, { periods: 366, calendar: { start: '2026-05-01T00:00', periodMinutes: 1440 } });
  });
  expect(doubt).toMatch(/mostly empty: 2 loads start .* "far" \(2027-05-01\)/);
});

test.each([
  ['St. Louis', 'St Louis', true],
  ['Curitiba', 'Curitba', true],
  ['Depot 7', 'depot 007', true],
  ['Portland, OR', 'Portland, ME', false],
  ['Site 11', 'Site 12', false],
  ['Kenton', 'Benton', false],
])('%s and %s look alike: %s', (first, second, areAlike) => {
  expect(lookAlikes([first, second])).toHaveLength(Number(areAlike));
});
