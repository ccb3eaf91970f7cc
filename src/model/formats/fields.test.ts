import { expect, test } from 'vitest';
import { homeward } from '../../../test/example-plan.js';
import { problemHash } from '../../harness/compare/references/entry.js';
import { eachValue } from './fields.js';
import { parseInstance, parseUncertainInstance } from './instance-schema.js';

function changed(change) {
  const instance = homeward();
  change(instance);
  return instance;
}

const uncertain = (load, more) => Object.assign(load, { count: undefined, mean: 1 }, more);

test.each([
  [(i) => (i.optionalFleet[0].cost = -1), 'optionalFleet[0].cost: -1 must not be negative'],
  [(i) => (i.optionalFleet[0].period = 3), 'optionalFleet[0].period: 3 is outside the horizon'],
  [(i) => delete i.optionalFleet[0].cost, 'optionalFleet[0].cost: is missing'],
  [
    (i) => i.optionalFleet.push({ ...i.optionalFleet[0], cost: 1 }),
    'optionalFleet[1]: location "Yard", period 0, vehicleClass "rigid" is repeated',
  ],
  [
    (i) => i.endValue.push({ ...i.endValue[0], value: 1 }),
    'endValue[1]: location "Farm", vehicleClass "rigid" is repeated',
  ],
  [
    (i) => (i.endValue[0].location = 'Farn'),
    'endValue[0].location: "Farn" is an unknown location (did you mean "Farm"?)',
  ],
  [(i) => (i.endValue[0].value = 0.001), 'endValue[0].value: 0.001 must have at most two decimals'],
  [(i) => (i.endValue[0].value = -3e12), 'too large to stay exact'],
  [(i) => (i.optionalFleet[0].cost = 3e12), 'too large to stay exact'],
  [(i) => (i.loads[0].lateCost = -1), 'loads[0].lateCost: -1 must not be negative'],
  [(i) => (i.loads[0].lateCost = 4e12), 'too large to stay exact'],
  [(i) => (i.loads[0].due = 3), 'loads[0].due: 3 is after latest (2); it must lie from 0 to latest'],
  [(i) => (i.loads[1].knownAt = 0), 'loads[1].knownAt: 0 needs a mean beside it'],
  [(i) => uncertain(i.loads[0], { knownAt: 1 }), 'loads[0].knownAt: 1 is after earliest (0)'],
])('a bad term is refused with its field and rule: %#', (change, message) => {
  expect(() => parseUncertainInstance(changed(change), 'x')).toThrow(message);
});

test('every number of every row is a part of the problem hash', () => {
  const instance = changed(({ loads }) => Object.assign(loads[0], { lateCost: 15, due: 1 }));
  const hashes = [problemHash(instance)];
  eachValue(
    instance,
    () => true,
    (row, name) => {
      if (typeof row[name] !== 'number') return;
      row[name]++;
      hashes.push(problemHash(instance));
      row[name]--;
    },
  );
  expect(hashes.length).toBeGreaterThan(12);
  expect(new Set(hashes).size).toBe(hashes.length);
});

test('terms that say nothing leave the hash as it is without them', () => {
  const { periods, locations, vehicleClasses, lanes, loads, ...rest } = homeward();
  const plain = { version: 1, name: 'plain', periods, locations, vehicleClasses, lanes, fleet: [], loads };
  const idle = {
    loads: loads.map((load) => ({ ...load, lateCost: 0, due: load.earliest })),
    endValue: [{ ...rest.endValue[0], value: 0 }],
    optionalFleet: [{ ...rest.optionalFleet[0], count: 0 }],
  };
  expect(problemHash(parseInstance({ ...plain, ...idle }))).toBe(problemHash(parseInstance(plain)));
});
