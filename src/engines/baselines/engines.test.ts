import { expect, test } from 'vitest';
import { knownOptima, named, solved } from '../../../test/support.js';
import { fromB, trained, twoTowns } from '../../../test/uncertain-support.js';
import { findEndValues } from './end-values.js';

const earned = async (instance, engine) => (await solved(instance, engine)).run.objective;

test.each(knownOptima('small'))(
  'rolling over the whole horizon finds the optimum of $name',
  async ({ name, optimum }) => {
    expect(await earned(named(name), 'rolling:lookahead=100')).toBe(optimum);
  },
);

test('myopic takes the best of its period, and never moves for a later one', async () => {
  const now = (id, reward) => fromB(0, { id, from: 'A', to: 'B', count: 1, ownReward: { S: reward } });
  expect(await earned(twoTowns([now('poor', 5), now('rich', 7)]), 'myopic')).toBe(7);
  expect(await earned(twoTowns([fromB(1, { count: 1 })]), 'myopic')).toBe(0);
});

test('a window sees its lookahead, and the priced end sees beyond', async () => {
  const lanes = twoTowns([]).lanes.map((lane) => ({ ...lane, travelTime: 2 }));
  const instance = twoTowns([fromB(2, { count: 1 })], { lanes });
  expect(await earned(instance, 'rolling:lookahead=3,end=free')).toBe(90);
  expect(await earned(instance, 'rolling:lookahead=2,end=free')).toBe(0);
  const twoLoads = { ...instance, loads: [fromB(2, { count: 2 })] };
  expect(await earned(twoLoads, 'rolling:lookahead=2')).toBe(90);
});

test('end values are the marginal worth of a truck and of a load', () => {
  // A second truck would run empty to B for a spare load; a spare load is worth nothing.
  expect(findEndValues(twoTowns([fromB(1, { mean: 2.5 })]), Infinity)).toEqual({
    trucks: [9000, 10000, 0, 10000, 0, 0].map((cents) => expect.closeTo(cents)),
    loads: [0],
  });
  expect(findEndValues(twoTowns([fromB(1, { mean: 0.5 })]), Infinity).loads).toEqual([9000]);
});

test('means below a half add up in the forecast', async () => {
  const ids = ['a', 'b', 'c'];
  const planFor = await trained(twoTowns(ids.map((id) => fromB(1, { id, mean: 0.3 }))), 'rolling:end=free');
  expect((await planFor({ a: 0, b: 1, c: 0 })).objective).toBe(90);
});

test.each(['myopic', 'rolling'])('%s gives a valid plan when its time is up, and says so', async (engine) => {
  const { run } = await solved(named('medium/medium-1'), engine, { timeLimit: 0.001 });
  expect(run).toMatchObject({ status: 'feasible', stats: { stopped: 'time-limit' } });
});
