import { expect, test } from 'vitest';
import { generated } from '../../../test/support.js';
import { fromB, twoTowns } from '../../../test/uncertain-support.js';
import { createRandom } from '../random.js';
import { drawPoisson } from './poisson.js';
import { drawCounts, drawScenario, parseScenarios, realise } from './scenario.js';

const DRAWS = 40_000;
const sample = (mean) => {
  const random = createRandom(1, mean);
  return Array.from({ length: DRAWS }, () => drawPoisson(mean, random));
};

test.each([0, 0.05, 2.5, 9.99, 10, 40])('counts with a mean of %d follow the Poisson distribution', (mean) => {
  const draws = sample(mean);
  for (let count = 0, chance = Math.exp(-mean), below = chance; count < 80; below += chance) {
    // A true sample strays this far from its distribution once in a thousand.
    expect(Math.abs(draws.filter((draw) => draw <= count).length / DRAWS - below)).toBeLessThan(1.95 / DRAWS ** 0.5);
    chance *= mean / ++count;
  }
});

test.each([1000, 1e9])('a mean of %d, whose exponential underflows, keeps its mean and variance', (mean) => {
  const errors = sample(mean).map((draw) => (draw - mean) / Math.sqrt(mean));
  expect(errors.reduce((sum, error) => sum + error, 0) / DRAWS).toBeCloseTo(0, 1);
  expect(errors.reduce((sum, error) => sum + error ** 2, 0) / DRAWS).toBeCloseTo(1, 1);
});

test('training, held-out and test scenarios have none in common, even between seeds', async () => {
  const instance = await generated('regional:demand=poisson');
  const drawn = ['training', 'held-out', 'test'].flatMap((purpose) =>
    Array.from({ length: 100 }, (_, index) => drawCounts(instance, 1 + (index % 2), purpose, index >> 1).join()),
  );
  expect(new Set(drawn).size).toBe(300);
  expect(Object.values(drawScenario(instance, 1, 0)).join()).toBe(drawn[200]);
});

const instance = twoTowns([fromB(1, { id: '__proto__', mean: 1 }), fromB(2, { id: 'fixed', count: 2 })]);
const parse = (text) => parseScenarios(JSON.parse(text), instance, 'file');

test('a scenario gives the counts of the uncertain loads alone, whatever they are called', () => {
  const [scenario] = parse('[{"__proto__": 7}]');
  expect(realise(instance, scenario).loads).toEqual([
    fromB(1, { id: '__proto__', count: 7 }),
    fromB(2, { id: 'fixed', count: 2 }),
  ]);
  expect(Object.keys(drawScenario(instance, 1, 0))).toEqual(['__proto__']);
});

test.each([
  ['[]', 'file: the list holds no scenarios'],
  ['{}', 'must be a list'],
  ['[{"__proto__": 1}, {}]', '[1].__proto__: is missing'],
  ['[{"__proto__": 1.5}]', '1.5 must be a whole number'],
  ['[{"__proto__": -1}]', '-1 must not be negative'],
  ['[{"__proto__": 1, "fixed": 2}]', '"fixed" has a count in the instance'],
  ['[{"__proto__": 1, "other": 2}]', '"other" is an unknown load'],
])('refuses %s', (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test('refuses counts whose totals would not be exact', () => {
  const dear = twoTowns([fromB(1, { mean: 1, penalty: 1e9 })]);
  expect(() => parseScenarios([{ BA: 1e9 }], dear, 'file')).toThrow('[0]: totals could reach');
});
