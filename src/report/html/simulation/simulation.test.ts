import { expect, test } from 'vitest';
import { summariseSimulation } from '../../../harness/simulate/summary.js';
import { draw } from '../../charts/draw.js';
import { paletteOf } from '../../charts/palette.js';
import { differencesFrom, policiesChart, subtractedFrom } from './intervals.js';
import { concludeSimulation } from './part.js';

function resultsOf(profits, hindsight = 100) {
  const rows = Object.entries(profits).flatMap(([engine, own]) =>
    own.map((objective, scenario) => ({ engine, scenario, objective, hindsight, timedOut: false })),
  );
  return { rows, ...summariseSimulation(rows) };
}

test('a higher mean is a lead only when the paired interval says so', () => {
  const results = resultsOf({ poor: [50, 61, 69], best: [80, 90, 100], close: [85, 80, 99] });
  expect(concludeSimulation(results).finding).toBe(
    'Over 3 scenarios, best earns the most, 90.0% of hindsight. At 95% confidence it beats poor, but cannot be told from close.',
  );
  const [poor, close] = differencesFrom('best', results).map(({ estimate }) => estimate);
  expect([poor.mean, close.mean]).toEqual([-30, -2]);
  expect(close.low).toBeLessThan(close.high);
});

test('a policy that fails a scenario is not ranked', () => {
  expect(concludeSimulation(resultsOf({ flaky: [99, null], steady: [50, 50] }))).toMatchObject({
    tone: 'failed',
    finding: 'Over 2 scenarios, steady earns 50.0% of hindsight.',
  });
});

test.each([null, -5])('with one scenario and a hindsight of %s, the chart is in money', async (hindsight) => {
  const { svg } = await draw(policiesChart(resultsOf({ only: [-12.5] }, hindsight), paletteOf(['only'])));
  expect(svg.text).toMatch(/mean profit \(money\).*-12\.50/);
  expect(svg.text).not.toContain('NaN');
});

test('a policy that earns nothing falls short by all of hindsight, at both ends of its interval', () => {
  const [{ hindsightPercent }] = resultsOf({ idle: [0, 0, 0] }).policies;
  expect(subtractedFrom(100, hindsightPercent)).toEqual({ mean: 100, low: 100, high: 100 });
  expect(subtractedFrom(100, { mean: 80, low: 70, high: 90 })).toEqual({ mean: 20, low: 10, high: 30 });
  expect(subtractedFrom(100, { mean: 80, low: null, high: null })).toEqual({ mean: 20, low: null, high: null });
});
