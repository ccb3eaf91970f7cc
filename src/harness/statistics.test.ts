import { expect, test } from 'vitest';
import { estimateMean, growthExponent, quantile, shiftedGeometricMean, studentT } from './statistics.js';

test.each([
  [1, 12.7062],
  [2, 4.3027],
  [3, 3.1824],
  [4, 2.7764],
  [9, 2.2622],
  [30, 2.0423],
  [100_000, 1.96],
])('the 95%% point of t with %i degrees of freedom is %f', (degrees, point) => {
  expect(studentT(degrees)).toBeCloseTo(point, 4);
});

test('a mean comes with its interval, and a single value with none', () => {
  const { mean, low, high } = estimateMean([1, 2, 3, 4, 5]);
  expect(mean).toBe(3);
  expect(low).toBeCloseTo(1.0368, 4);
  expect(high).toBeCloseTo(4.9632, 4);
  expect(estimateMean([7])).toEqual({ mean: 7, low: null, high: null });
  expect(estimateMean([2, 2])).toEqual({ mean: 2, low: 2, high: 2 });
});

test('a quantile lies between its two nearest values', () => {
  expect([0, 0.25, 0.5, 1].map((share) => quantile([10, 2, 4], share))).toEqual([2, 3, 4, 10]);
});

test('the shifted geometric mean takes its shift off again', () => {
  expect(shiftedGeometricMean([0, 3], 1)).toBeCloseTo(1, 12);
  expect(shiftedGeometricMean([30, 80], 10)).toBeCloseTo(50, 12);
});

test('the growth exponent recovers a power law, and needs two sizes', () => {
  expect(growthExponent([7, 30, 960].map((x) => ({ x, y: 3 * x ** 1.5 })))).toBeCloseTo(1.5, 12);
  expect(growthExponent([1, 2].map((y) => ({ x: 7, y })))).toBeNull();
});
