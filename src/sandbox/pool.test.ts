import { expect, onTestFinished, test } from 'vitest';
import { shorten } from '../../test/support.js';
import { Pool } from './pool.js';

const CALLS = '../test/fixtures/harness/calls.js';

function open(jobs = 1) {
  const pool = new Pool(jobs);
  onTestFinished(() => pool.close());
  return pool;
}
const call = (module, name, input, timeLimit = null) => ({ module, name, input, timeLimit });

test('any export of a built module runs, and an InputError is told apart from a fault', async () => {
  const pool = open();
  expect(await pool.call(call('harness/statistics.js', 'mean', [1, 3]))).toMatchObject({ status: 'done', value: 2 });
  expect(await pool.call(call('sandbox/spec.js', 'parseSpec', 'a:b'))).toMatchObject({ status: 'refused' });
  expect(await pool.call(call('sandbox/spec.js', 'nothing'))).toMatchObject({
    status: 'failed',
    message: 'sandbox/spec.js exports no function nothing',
  });
  expect((await pool.call(call(CALLS, 'secondsLeft'))).value).toBe(Number.POSITIVE_INFINITY);
  expect((await pool.call(call(CALLS, 'secondsLeft', null, 100))).value).toBeLessThanOrEqual(100);
});

test('a call that hangs or exits is ended, its reports arrive, and the pool goes on', async () => {
  shorten('grace', 1);
  const pool = open();
  const reports = [];
  expect(await pool.call(call(CALLS, 'exit'))).toMatchObject({ status: 'failed' });
  expect(await pool.call(call(CALLS, 'secondsLeft'))).toMatchObject({ status: 'done' });
  const ending = await pool.call(call(CALLS, 'reportAndHang', 'halfway', 0.01), (message) => reports.push(message));
  expect(ending.status).toBe('ended');
  expect(reports).toEqual(['halfway']);
  expect(await pool.call(call(CALLS, 'secondsLeft'))).toMatchObject({ status: 'done' });
});

test('map keeps the order and works on `jobs` items at a time', async () => {
  let [active, most] = [0, 0];
  const doubled = await open(2).map([30, 1, 2, 3], async (delay) => {
    most = Math.max(most, ++active);
    await new Promise((resolve) => setTimeout(resolve, delay));
    active--;
    return 2 * delay;
  });
  expect({ doubled, most }).toEqual({ doubled: [60, 2, 4, 6], most: 2 });
});
