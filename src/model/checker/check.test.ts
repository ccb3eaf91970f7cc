import { describe, expect, test } from 'vitest';
import { examplePlan } from '../../../test/example-plan.js';
import { named } from '../../../test/support.js';
import { checkPlan } from './check.js';

function verdictOn(change) {
  const [plan, instance] = [examplePlan(), named('example')];
  change(plan, instance);
  return checkPlan(instance, plan);
}

const set = Object.assign;
const idle = { loaded: [], outsourced: [], empty: [], missed: [{ load: 'AB1', count: 4 }] };

test('a valid plan is scored item by item', () => {
  expect(checkPlan(named('example'), examplePlan())).toEqual({
    valid: true,
    violations: [],
    objective: 4,
    breakdown: { ownRewards: 44, thirdPartyRewards: 1, emptyCosts: 20, holdCosts: 1, penalties: 20 },
    certifiedBound: null,
  });
});

test.each([
  ['Sao Paulo', '(did you mean "São Paulo"?)'],
  ['São Paulo'.normalize('NFD'), '("São Paulo" looks the same, but encodes an accent or a space differently)'],
  ['São\u00a0Paulo', '("São Paulo" looks the same, but encodes an accent or a space differently)'],
])('the misspelt location %j gets a hint', (typed, hint) => {
  const renamed = (value, name) => JSON.parse(JSON.stringify(value).replaceAll('"A"', `"${name}"`));
  const { violations } = checkPlan(renamed(named('example'), 'São Paulo'), renamed(examplePlan(), typed));
  expect(violations[0].message).toBe(`empty[0]: there is no lane from "B" to "${typed}" ${hint}`);
});

test('a misspelt load or class gets a hint', () => {
  const first = (row) => verdictOn(({ loaded }) => set(loaded[0], row)).violations[0].message;
  expect(first({ load: 'ab1' })).toBe('loaded[0]: there is no load "ab1" (did you mean "AB1"?)');
  expect(first({ vehicleClass: 's' })).toContain('class "s" (did you mean "S"?) cannot carry');
});

describe('a plan breaks', () => {
  test.each([
    ['window', 'period 1, outside its window 0..0', (_, { loads }) => set(loads[0], { latest: 0 })],
    ['window', 'period 1, outside its window 2..2', (_, { loads }) => set(loads[0], { earliest: 2, latest: 2 })],
    ['window', 'period 3 is outside the horizon', ({ empty }) => empty.push({ ...empty[0], period: 3 })],
    ['window', 'period -1 is outside the horizon', ({ empty }) => set(empty[0], { period: -1 })],
    ['flow', 'at "A" in period 1, 2 more trucks of class "S"', (_, { lanes }) => set(lanes[1], { travelTime: 2 })],
    ['flow', 'at "B" in period 0, 1 more trucks', (_, { fleet }) => set(fleet[0], { count: 1 })],
    ['flow', 'at "B" in period 0, 2 more trucks', (_, { fleet }) => set(fleet[0], { period: 1 })],
    ['flow', 'class "T"', ({ loaded }) => set(loaded[0], { vehicleClass: 'T' })],
    ['flow', 'class "T"', ({ empty }) => empty.push({ ...empty[0], from: 'A', to: 'B', period: 2, vehicleClass: 'T' })],
    ['third-party', 'hires 1 more', ({ outsourced }) => outsourced.push(outsourced[0])],
    ['third-party', 'in period 1', (_, { thirdParty }) => set(thirdParty[0], { period: 0 })],
    ['third-party', 'class "S"', ({ outsourced }) => set(outsourced[0], { vehicleClass: 'S' })],
    ['third-party', 'at "A"', (_, { thirdParty }) => set(thirdParty[0], { location: 'B' })],
    ['demand', 'is 3, but its count is 4', ({ missed }) => missed.pop()],
    ['demand', 'is 5, but its count is 4', ({ missed }) => missed.push(missed[0])],
    ['class', 'own trucks of class "S" cannot carry', (_, { loads }) => delete loads[0].ownReward.S],
    ['class', 'third-party trucks of class "T" cannot carry', (_, { loads }) => delete loads[0].thirdPartyReward],
    ['class', 'cannot run empty from "B" to "A"', (_, { lanes }) => delete lanes[1].emptyCost],
    ['class', '"constructor" cannot carry', ({ loaded }) => set(loaded[0], { vehicleClass: 'constructor' })],
    ['lane', 'no lane from "B" to "C"', ({ empty }) => set(empty[0], { to: 'C' })],
    ['names', 'missed[0]: there is no load "toString"', ({ missed }) => set(missed[0], { load: 'toString' })],
    ['names', 'prices: there is no load "x"', (plan) => set(plan, { prices: [{ load: 'x', price: 1 }] })],
    ['objective', 'objective of 4.01, but it earns 4.00', (plan) => set(plan, { objective: 4.01 })],
    ['objective', 'objective of 3.99', (plan) => set(plan, { objective: 3.99 })],
    ['bound', "3.99 is below the plan's own objective", (plan) => set(plan, { bound: 3.999 })],
    ['bound', 'two prices', (plan) => set(plan, { prices: [0, 9].map((price) => ({ load: 'AB1', price })) })],
    ['bound', 'prove only 4.00', (plan) => set(plan, idle, { objective: -83, bound: 3.99, prices: [] })],
    ['optimality', 'its bound 4.01 is above 4.00', (plan) => set(plan, { status: 'optimal', bound: 4.01 })],
  ])('the %s rule: %s', (rule, message, change) => {
    const { valid, violations } = verdictOn(change);
    expect(valid).toBe(false);
    expect(violations).toContainEqual({ rule, message: expect.stringContaining(message) });
  });

  test('several rules, and hears of each', () => {
    const { violations } = verdictOn((plan) => set(plan, { empty: [], missed: [] }));
    expect(violations.map(({ rule }) => rule)).toEqual(['demand', 'flow', 'objective']);
  });
});

describe('a plan is valid', () => {
  const split = (rows) => rows.splice(0, 1, { ...rows[0], count: 1 }, { ...rows[0], count: 1 });
  test.each([
    ['when its repeated rows add up', 4, ({ loaded, empty }) => [loaded, empty].forEach(split)],
    ['when repeated fleet rows add up', 4, (_, { fleet }) => split(fleet)],
    ['when trucks wait in every period, the last too', -83, (plan) => set(plan, idle)],
    [
      'when trucks wait only once they enter',
      -81,
      (plan, { fleet }) => set(plan, idle) && set(fleet[0], { period: 2 }),
    ],
    ['when a trip ends after the horizon', 5, (_, { lanes }) => set(lanes[0], { travelTime: 2 ** 53 - 1 })],
    ['when a reward is negative', -42, (_, { loads }) => set(loads[0].ownReward, { S: -1 })],
    [
      'when its bound is less than a cent above an optimum',
      4,
      (plan) => set(plan, { status: 'optimal', bound: 4.009 }),
    ],
  ])('%s', (_, objective, change) => {
    const verdict = verdictOn((plan, instance) => {
      change(plan, instance);
      plan.objective = objective;
    });
    expect(verdict).toMatchObject({ violations: [], objective });
  });
});

test('totals near the limit are exact to the cent', () => {
  const instance = named('example');
  set(instance.loads[0], { count: 999_999_999, penalty: 9000.01 });
  const plan = examplePlan({
    ...idle,
    missed: [{ load: 'AB1', count: 999_999_999 }],
    objective: -9_000_009_991_002.99,
  });
  expect(checkPlan(instance, plan).violations).toEqual([]);
  expect(checkPlan(instance, { ...plan, objective: -9_000_009_991_002.98 }).valid).toBe(false);
});

test('counts too large to add up as doubles do not cancel out', () => {
  const most = Number.MAX_SAFE_INTEGER;
  const { violations } = verdictOn(({ missed }) =>
    missed.push({ load: 'AB1', count: most }, { load: 'AB1', count: most }),
  );
  expect(violations[0].message).toContain('is 18014398509481986,');
});

test('a plan with very many unknown prices is invalid, and does not overflow the stack', () => {
  const prices = Array.from({ length: 200_000 }, (_, load) => ({ load: `other ${load}`, price: 1 }));
  expect(verdictOn((plan) => set(plan, { prices })).violations).toHaveLength(prices.length);
});
