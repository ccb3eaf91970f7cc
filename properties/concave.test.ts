import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ConcaveFunctions } from '../src/engines/adp/concave.js';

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
    const functions = new ConcaveFunctions();
    const value = functions.add(1);
    for (const step of steps) {
      functions.update(value, ...step);
      const [starts, slopes] = functions.toLists(value);
      expect(starts[0]).toBe(0);
      for (let piece = 1; piece < functions.piecesOf(value); piece++) {
        expect(starts[piece] > starts[piece - 1] && slopes[piece] < slopes[piece - 1]).toBe(true);
      }
    }
  };
  fc.assert(fc.property(updates, staysConcave), { seed: 1, numRuns: 300 });
});

test('its pieces give the slopes of the same update made unit by unit', () => {
  const matches = (steps) => {
    const functions = new ConcaveFunctions();
    const value = functions.add(1);
    const slopes = new Array(UNITS).fill(0);
    for (const [count, oneFewer, oneMore, step, width] of steps) {
      functions.update(value, count, oneFewer, oneMore, step, width);
      const low = Math.max(0, count - width);
      for (let unit = low; unit < count + width; unit++) {
        slopes[unit] = (1 - step) * slopes[unit] + step * (unit < count ? Math.max(oneFewer, oneMore) : oneMore);
      }
      for (let unit = low - 1; unit >= 0; unit--) slopes[unit] = Math.max(slopes[unit], slopes[unit + 1]);
      for (let unit = count + width; unit < UNITS; unit++) slopes[unit] = Math.min(slopes[unit], slopes[unit - 1]);
    }
    expect(slopes.map((_, unit) => functions.slopeAt(value, unit))).toEqual(slopes);
  };
  fc.assert(fc.property(updates, matches), { seed: 1, numRuns: 300 });
});

test('functions that share an array, and outgrow their room in it, leave each other alone', () => {
  const areApart = (courses) => {
    const shared = new ConcaveFunctions();
    const alone = courses.map(() => new ConcaveFunctions());
    shared.add(courses.length);
    for (const functions of alone) functions.add(1);
    for (let turn = 0; courses.some((steps) => turn < steps.length); turn++) {
      for (const [value, steps] of courses.entries()) {
        if (turn >= steps.length) continue;
        // Marginals that fall with the count keep many pieces.
        const [count, , , step] = steps[turn];
        shared.update(value, count, -count, -count - 1, step, 1);
        alone[value].update(0, count, -count, -count - 1, step, 1);
      }
    }
    expect(courses.map((_, value) => shared.toLists(value))).toEqual(alone.map((functions) => functions.toLists(0)));
    most = Math.max(most, shared.piecesOf(0));
  };
  let most = 0;
  fc.assert(fc.property(fc.array(updates, { minLength: 2, maxLength: 4 }), areApart), { seed: 1, numRuns: 300 });
  expect(most).toBeGreaterThan(8);
});
