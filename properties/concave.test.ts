import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ConcaveFunction } from '../src/engines/adp/concave.js';

const UNITS = 30;
const marginal = fc.integer({ min: -1e6, max: 1e6 }).map((cents) => cents / 7);
const updates = fc.array(
  fc.tuple(
    fc.nat(20),
    marginal,
    marginal,
    fc.integer({ min: 1, max: 100 }).map((share) => share / 100),
    fc.integer({ min: 1, max: 8 }),
  ),
  { minLength: 1, maxLength: 40 },
);

test('a value function is concave after any update', () => {
  const staysConcave = (steps) => {
    const value = new ConcaveFunction();
    for (const step of steps) {
      value.update(...step);
      const [starts, slopes] = value.toLists();
      expect(starts[0]).toBe(0);
      for (let piece = 1; piece < value.pieces; piece++) {
        expect(starts[piece] > starts[piece - 1] && slopes[piece] < slopes[piece - 1]).toBe(true);
      }
    }
  };
  fc.assert(fc.property(updates, staysConcave), { seed: 1, numRuns: 300 });
});

test('its pieces give the slopes of the same update made unit by unit', () => {
  const matches = (steps) => {
    const value = new ConcaveFunction();
    const slopes = new Array(UNITS).fill(0);
    for (const [count, oneFewer, oneMore, step, width] of steps) {
      value.update(count, oneFewer, oneMore, step, width);
      const low = Math.max(0, count - width);
      for (let unit = low; unit < count + width; unit++) {
        slopes[unit] = (1 - step) * slopes[unit] + step * (unit < count ? Math.max(oneFewer, oneMore) : oneMore);
      }
      for (let unit = low - 1; unit >= 0; unit--) slopes[unit] = Math.max(slopes[unit], slopes[unit + 1]);
      for (let unit = count + width; unit < UNITS; unit++) slopes[unit] = Math.min(slopes[unit], slopes[unit - 1]);
    }
    expect(slopes.map((_, unit) => value.slopeAt(unit))).toEqual(slopes);
  };
  fc.assert(fc.property(updates, matches), { seed: 1, numRuns: 300 });
});
