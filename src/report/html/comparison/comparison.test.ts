import { describe, expect, test } from 'vitest';
import { aRow } from '../../../../test/harness-support.js';
import { OPTIONS, rowsOf } from '../../../../test/report-support.js';
import { concludeComparison } from './conclusion.js';
import { worstRuns } from './part.js';
import { stepsOf, timeRatios } from './profiles.js';

const conclude = (rows, options = {}) => concludeComparison(rows, { ...OPTIONS, ...options });

describe('the verdict', () => {
  test('says optimal only when every run is', () => {
    expect(conclude([...rowsOf('ilp', [0, 0]), ...rowsOf('adp', [0, 0])]).finding).toBe(
      'adp reached the proved optimum on all 2 instances.',
    );
    expect(conclude(rowsOf('adp', [0, 3])).finding).toBe(
      'On 2 instances, the mean gap is 1.500% for adp (optimal on 1).',
    );
    expect(conclude(rowsOf('adp', [0, null])).finding).toContain('(optimal on 1, no gap on 1)');
  });

  test('gives the range of many engines', () => {
    const rows = [3, 1, 4, 2].flatMap((gap) => rowsOf(`e${gap}`, [gap]));
    expect(conclude(rows).finding).toBe('On i0, the gap runs from 1.000% for e1 to 4.000% for e4.');
  });

  test('owns up to bounds, time-outs and missing references', () => {
    expect(conclude(rowsOf('adp', [1], { referenceKind: 'bound', timedOut: true })).caveat).toBe(
      'On 1 instance the reference is only a bound, so the true gap may be smaller; the time limit stopped 1 run.',
    );
    expect(conclude(rowsOf('adp', [null], { objective: 5 })).finding).toContain('nothing proves a reference');
    expect(conclude(rowsOf('adp', [null], { status: 'failed' })).finding).toBe('adp made no valid plan on i0.');
  });

  test('leads with the gate, and never passes over a fault', () => {
    const [rows, gate] = [rowsOf('adp', [1]), { maxGap: 2, gateFailures: [] }];
    expect(conclude(rows).alert).toBeUndefined();
    expect(conclude(rows, gate)).toMatchObject({ tone: 'passed', alert: 'The gate passed.' });
    expect(conclude(rows, { ...gate, gateFailures: ['x'] })).toMatchObject({
      tone: 'failed',
      alert: 'The gate failed.',
    });
    expect(conclude([...rows, ...rowsOf('ilp', [null], { status: 'invalid' })], gate)).toMatchObject({
      tone: 'failed',
      alert: '1 run failed the check.',
    });
  });
});

test('a quick run with a wide gap neither counts in the profile nor sets its pace', () => {
  const rows = [
    aRow('a', 'i', 0, { seconds: 6 }),
    aRow('b', 'i', 1, { seconds: 2 }),
    aRow('c', 'i', 5, { seconds: 1 }),
  ];
  expect(Object.fromEntries(timeRatios(rows, 1))).toEqual({ a: [3], b: [1], c: [] });
});

test('a profile counts failures in its total, and thinning never overstates it', () => {
  expect(stepsOf([2, 0, 0], 4, [0, 9])).toEqual([
    { x: 0, share: 0.5 },
    { x: 2, share: 0.75 },
    { x: 9, share: 0.75 },
  ]);
  const values = Array.from({ length: 5000 }, (_, index) => Math.max(0, index - 1233));
  const steps = stepsOf(values, 5000, [0, 5000]);
  expect(steps.length).toBeLessThan(105);
  for (const { x, share } of steps) expect(share).toBe(values.filter((value) => value <= x).length / 5000);
});

test('the worst runs are one an instance, and not those of a reference that timed out', () => {
  const rows = [...rowsOf('ilp', [90, 0]), ...rowsOf('a', [1, 2]), ...rowsOf('b', [null, 3])];
  expect(worstRuns(rows).map(({ engine, instance }) => `${engine} ${instance}`)).toEqual(['b i1', 'a i0']);
});

test("an optimum on the solver's word is not called proved", () => {
  const { finding, caveat } = concludeComparison(rowsOf('adp', [0, 0], { referenceProof: 'solver' }), OPTIONS);
  expect(finding).toBe('adp reached the optimum on all 2 instances.');
  expect(caveat).toContain("the solver's word");
});
