import { expect, test } from 'vitest';
import { createRandom } from '../../model/random.js';
import { findShifts } from './shifts.js';

/** Logarithms of nightly times, each with normal noise of this standard deviation. */
function nights(seed, levels, noise = 0.1) {
  const random = createRandom(seed, 'nights');
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  return levels.map((level) => Math.log(level * Math.max(0.1, 1 + noise * normal())));
}
const flat = (count, level = 1) => Array(count).fill(level);
const alarms = (values) => findShifts(values).filter(({ before, after }) => after > before);
const share = (histories, holds) => flat(histories).filter((_, seed) => holds(seed)).length / histories;
const slowdownFound = (seed, within, noise) =>
  alarms(nights(seed, [...flat(20), ...flat(within, 1.3)], noise)).some(({ foundAt }) => foundAt >= 20);

test('under 10% noise, a 30% slowdown is found within three nights', () => {
  expect(share(300, (seed) => slowdownFound(seed, 3))).toBeGreaterThan(0.9);
  expect(share(300, (seed) => slowdownFound(seed, 6))).toBeGreaterThan(0.96);
});

test('under 10% noise, 100 quiet nights raise at most one alarm', () => {
  expect(share(100, (seed) => alarms(nights(seed, flat(100))).length <= 1)).toBeGreaterThan(0.95);
});

test('under 5% noise, neither fails in any history', () => {
  expect(share(100, (seed) => slowdownFound(seed, 3, 0.05))).toBe(1);
  expect(share(20, (seed) => findShifts(nights(seed, flat(100), 0.05)).length === 0)).toBe(1);
});

test('a step is dated to its first night, is found once, and so is the way back', () => {
  const shifts = findShifts(nights(1, [...flat(8), ...flat(8, 2), ...flat(8)], 0.03));
  expect(shifts.map(({ at, foundAt }) => [at, foundAt])).toEqual([
    [8, 9],
    [16, 17],
  ]);
  expect(Math.exp(shifts[0].after - shifts[0].before)).toBeCloseTo(2, 0);
});

test('a shift that the next nights do not bear out is withdrawn', () => {
  const shifts = findShifts([...flat(10, 0), ...flat(3, 0.19), ...flat(10, 0)]);
  expect(shifts).toMatchObject([{ at: 10, withdrawn: true }]);
});

test('one slow night is no step, and hides none', () => {
  expect(findShifts(nights(1, [...flat(10), 5, ...flat(10), ...flat(3, 1.3)], 0.03))).toMatchObject([{ at: 21 }]);
});
