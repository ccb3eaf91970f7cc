import { expect, test } from 'vitest';
import { named } from '../../../test/support.js';
import { parseInstance } from '../../model/formats/instance-schema.js';
import { shrink } from './shrink.js';

const start = parseInstance(named('small/small-1'));

test('what always fails shrinks to almost nothing', async () => {
  const nothing = { periods: 1, locations: ['A'], vehicleClasses: ['S'], lanes: [], fleet: [], loads: [] };
  const instance = { version: 1, name: 'counterexample', ...nothing };
  expect(await shrink(start, async () => true, 600)).toEqual({ instance, minimal: true });
});

test('it keeps just what the failure needs, and tries only valid instances, each once', async () => {
  const tried = [];
  const fails = async (candidate) => {
    tried.push(JSON.stringify(parseInstance(candidate)));
    return candidate.loads.filter((load) => load.latest > load.earliest && load.penalty > 0).length >= 2;
  };
  const { instance } = await shrink(start, fails, 600);
  const load = { earliest: 0, latest: 1, count: 1, penalty: 1 };
  expect(instance).toMatchObject({ periods: 2, fleet: [], loads: [load, load] });
  expect(new Set(tried).size).toBe(tried.length);
});

test('it says when it ran out of time', async () => {
  expect(await shrink(start, async () => true, -1)).toEqual({ instance: start, minimal: false });
});

test('an error in the test itself is not taken for a failure', async () => {
  await expect(shrink(named('example'), () => Promise.reject(new Error('broken')), 600)).rejects.toThrow('broken');
});
