import { expect, test } from 'vitest';
import { aRow } from '../../../test/harness-support.js';
import { pairedDifferences } from './differences.js';
import { summarise } from './summary.js';

const seeded = (engine, instance, gaps) =>
  gaps.map((gap, repeat) => aRow(engine, instance, gap, { seed: 5 + repeat, repeat }));
const between = (ours, theirs) => pairedDifferences([...seeded('a', 'x', ours), ...seeded('b', 'x', theirs)]);

test('pairing finds a small, steady lead under a wide spread', () => {
  const [{ points, ...difference }] = between([1, 10, 20], [2, 11.5, 22]);
  expect(difference).toEqual({ engine: 'a', against: 'b', over: 'seeds', samples: 3, leftOut: 0, verdict: 'better' });
  expect(points).toEqual({ mean: 1.5, low: expect.closeTo(0.258, 3), high: expect.closeTo(2.742, 3) });
});

test('noise is no difference, and a run without a plan is left out with its partner', () => {
  expect(between([1, 3, 2], [2, 1, 4])).toMatchObject([{ verdict: 'undecided' }]);
  expect(between([1, 3, 2], [1, null, 2])).toMatchObject([{ verdict: 'same', samples: 2, leftOut: 1 }]);
});

test('many seeds on two instances say much of those two, and little of others', () => {
  const rows = [
    ...seeded('a', 'x', [4, 4.1, 4, 4.1]),
    ...seeded('a', 'y', [1, 1.1, 1, 1.1]),
    ...['x', 'y'].flatMap((instance) => seeded('b', instance, [0, 0, 0, 0])),
  ];
  expect(pairedDifferences(rows)).toMatchObject([
    { over: 'seeds', samples: 4, verdict: 'worse' },
    { over: 'instances', samples: 2, verdict: 'undecided' },
  ]);
  expect(summarise(rows)[0].meanGap.high).toBeCloseTo(2.55 + 12.706 * 1.5, 2);
});
