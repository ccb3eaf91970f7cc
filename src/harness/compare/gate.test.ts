import { expect, test } from 'vitest';
import { aRow } from '../../../test/harness-support.js';
import { applyGates } from './gate.js';

const messages = (rows, gates) => applyGates(rows, gates).map(({ message }) => message);

test('a gap at the limit passes, and one above it fails', () => {
  const rows = [aRow('a', 'x', 1), aRow('a', 'y', 1.01)];
  expect(messages(rows, { maxGap: 1 })).toEqual(['a on y: the gap of 1.01% to the optimum is above --max-gap 1']);
  expect(messages(rows, {})).toEqual([]);
  expect(messages(rows, { maxGap: 0 })).toHaveLength(2);
});

test("a good engine cannot hide a bad one's mean, and the worst instance is named", () => {
  const rows = [aRow('good', 'x', 0), aRow('good', 'y', 0), aRow('bad', 'x', 1), aRow('bad', 'y', 2)];
  expect(applyGates(rows, { maxMeanGap: 1 })).toEqual([
    { message: 'bad: the mean gap of 1.5% is above --max-mean-gap 1; the worst instance is y', row: rows[3] },
  ]);
});

test('binary noise does not lift a mean over its limit', () => {
  const rows = ['x', 'y', 'z'].map((name) => aRow('a', name, 0.1));
  expect(messages(rows, { maxMeanGap: 0.1 })).toEqual([]);
});

test.each([{ maxGap: 100 }, { maxMeanGap: 100 }, { baseline: 'old' }])('a missing number never passes %o', (gates) => {
  expect(messages([aRow('a', 'x', null, { message: 'no luck' })], gates)).toEqual(['a on x: no gap to judge: no luck']);
  expect(messages([aRow('a', 'x', null)], gates)[0]).toContain('nothing proves a reference');
  expect(messages([aRow('ilp', 'x', 0)], gates)[0]).toContain('nothing to judge');
  expect(messages([aRow('ilp:solver=glpk', 'x', null), aRow('a', 'x', 0)], gates)).toEqual([]);
});
