import { expect, test } from 'vitest';
import { aRow } from '../../../test/harness-support.js';
import { applyBaseline } from './baseline.js';

function against(baseline, ...rows) {
  const { failures, warnings } = applyBaseline(rows, baseline);
  return { failures: failures.map(({ message }) => message), warnings };
}
const old = [aRow('a', 'x', 1), aRow('a', 'y', 1)];

test('a gap that got worse fails, even though the mean improved', () => {
  expect(against(old, aRow('a', 'x', 0), aRow('a', 'y', 1.01))).toEqual({
    failures: ['a on y: the gap grew from 1% to 1.01%: the plan fell from 99.00 to 98.99'],
    warnings: [],
  });
  expect(against(old, ...old)).toEqual({ failures: [], warnings: [] });
});

test('a tighter reference cannot hide a worse plan', () => {
  expect(against(old, aRow('a', 'x', 0, { objective: 98 })).failures).toEqual([
    'a on x: the plan fell from 99.00 to 98.00',
  ]);
});

test('a looser bound fails, unless the clock loosened it', () => {
  const looser = aRow('a', 'x', 5, { objective: 99 });
  expect(against(old, looser).failures[0]).toContain('the proved bound is looser');
  expect(against(old, looser, aRow('ilp', 'x', 9, { timedOut: true })).failures).toEqual([]);
});

test('a slower engine only warns', () => {
  expect(against(old, ...old.map((row) => ({ ...row, seconds: 5 })))).toEqual({
    failures: [],
    warnings: ['a is slower than the baseline: 10.0 s in all, against 2.0 s'],
  });
});

test('runs are matched by content: a new instance warns, and a changed one fails', () => {
  expect(against(old, { ...old[0], instance: 'x (elsewhere)' }, aRow('a', 'new', 50))).toEqual({
    failures: [],
    warnings: ['a: the baseline lacks 1 of these 2 runs', "a: 1 of the baseline's runs were not repeated"],
  });
  expect(against(old, old[0], { ...old[1], instanceHash: 'other' }).failures).toEqual([
    'a on y: the instance has changed since the baseline; make a new baseline',
  ]);
});

test('an engine or seed that the baseline lacks has nothing to judge', () => {
  expect(against(old, ...old, aRow('b', 'x', 0)).failures[0]).toMatch(/^b: nothing to judge/);
  expect(against(old, aRow('a', 'x', 0, { seed: 2 })).failures[0]).toMatch(/^a: nothing to judge/);
});

test('an engine that is no longer run is warned of', () => {
  const { warnings } = applyBaseline([aRow('a', 'x', 1)], [aRow('a', 'x', 1), aRow('gone', 'x', 1)]);
  expect(warnings).toEqual(['gone is in the baseline, but is no longer run']);
});
