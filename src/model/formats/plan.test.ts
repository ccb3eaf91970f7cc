import { expect, test } from 'vitest';
import { examplePlan } from '../../../test/example-plan.js';
import { InputError } from '../errors.js';
import { parsePlan } from './plan.js';

test('a plan is read as it stands, with binary noise taken from its objective', () => {
  const plan = examplePlan({ bound: 4.123, prices: [{ load: 'AB1', price: 12.345678 }], stats: { any: [1] } });
  expect(parsePlan(plan)).toEqual(plan);
  expect(parsePlan(examplePlan({ objective: 0.1 + 0.2 })).objective).toBe(0.3);
});

test.each([
  [{ version: 2, more: 1 }, 'version: 2 is newer than this haulbench'],
  [{ status: 'best' }, 'status: "best" must be one of "optimal", "feasible"'],
  [{ objective: 0.305 }, 'objective: 0.305 must have at most two decimals'],
  [{ objective: '4' }, 'objective: "4" must be a number'],
  [{ bound: undefined }, 'bound: is missing'],
  [{ bound: Number.POSITIVE_INFINITY }, 'bound: Infinity must be a number'],
  [{ missed: [{ load: 'AB1', count: 0 }] }, 'missed[0].count: 0 must be at least 1'],
  [{ missed: [{ load: 'AB1', count: 0.5 }] }, 'missed[0].count: 0.5 must be a whole number'],
  [{ loaded: [{ load: 'AB1', period: 0.5, vehicleClass: 'S', count: 1 }] }, 'loaded[0].period: 0.5 must be a whole'],
  [{ prices: [{ load: 'AB1', price: -1 }] }, 'prices[0].price: -1 must not be negative'],
  [{ prices: [{ load: 'AB1', price: 0.1234567 }] }, 'must have at most six decimals'],
  [{ mised: [] }, 'unknown key "mised"'],
])('%j is refused', (changes, message) => {
  const read = () => parsePlan(examplePlan(changes), 'plan.json');
  expect(read).toThrow(InputError);
  expect(read).toThrow(message);
});
