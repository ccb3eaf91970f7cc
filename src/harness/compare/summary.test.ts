import { expect, test } from 'vitest';
import { aRow } from '../../../test/harness-support.js';
import { summarise } from './summary.js';

test('a time-out counts in the time, a crash does not, and neither counts as exact', () => {
  const [summary] = summarise([
    aRow('a', 'w', 0, { seconds: 0 }),
    aRow('a', 'x', 2, { seconds: 0 }),
    aRow('a', 'y', null, { seconds: 26, timedOut: true }),
    aRow('a', 'z', null, { seconds: 0 }),
  ]);
  expect(summary).toMatchObject({ runs: 4, exact: 1, withoutGap: 2, timeOuts: 1, worstGap: 2 });
  expect(summary.meanGap).toEqual({ mean: 1, low: 0, high: expect.closeTo(13.706, 3) });
  expect(summary.seconds).toBeCloseTo(2, 12);
});

test('what is unknown is null, not 0', () => {
  expect(summarise([aRow('a', 'x', null)])[0]).toMatchObject({ meanGap: null, worstGap: null, seconds: null });
});
