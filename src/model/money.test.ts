import fc from 'fast-check';
import { expect, test } from 'vitest';
import { floorCents, formatMoney, fromCents, gapPercent, hasDecimals, MOST_CENTS, toCents } from './money.js';

test('every amount up to the limit survives the trip through money and JSON', () => {
  const survives = (cents) => {
    const money = JSON.parse(JSON.stringify(fromCents(cents)));
    return hasDecimals(money, 2) && toCents(money) === cents && floorCents(money) === cents;
  };
  fc.assert(fc.property(fc.integer({ min: -MOST_CENTS, max: MOST_CENTS }), survives), { seed: 1, numRuns: 5000 });
});

test.each([
  [0.1 + 0.2, true],
  [1.1 * 3, true],
  [0.305, false],
  [-0.001, false],
  [9_999_999_999.995, false],
])('%d has two decimals: %s', (money, expected) => {
  expect(hasDecimals(money, 2)).toBe(expected);
});

test('a bound is rounded down, but not by noise', () => {
  expect([4.009, -4.001, 0.29, 0.3 - 0.1].map(floorCents)).toEqual([400, -401, 29, 20]);
});

test('there is no negative zero', () => {
  expect([toCents(-0.001), fromCents(-0), formatMoney(-0)]).toEqual([0, 0, '0.00']);
});

test('money is shown with separators and cents', () => {
  expect(formatMoney(-1234567.5)).toBe('-1,234,567.50');
});

test.each([
  [200, 199, 0.5],
  [-200, -201, 0.5],
  [0, -0.25, 25],
  [0.3, 0.1 + 0.2, 0],
  [100, 101, -1],
])('the gap from %d down to %d is %d%%', (reference, objective, gap) => {
  expect(gapPercent(reference, objective)).toBe(gap);
});
