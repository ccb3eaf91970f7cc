import { expect, test } from 'vitest';
import { generated } from '../../../../test/support.js';
import { IndexedInstance } from '../../../model/indexed.js';
import { Search } from '../search.js';
import { prepare } from './engine.js';
import { Team } from './team.js';

test.each(['sparse:periods=10', 'timetable:loads=25'])(
  'on %s a helper makes the plans of the main thread',
  async (family) => {
    const source = await generated(family, 4);
    const briefing = { source, seed: 1, deadline: Infinity, targetGap: 0 };
    const search = new Search('test', new IndexedInstance(source), { deadline: Infinity, progress() {} });
    const team = new Team(2, 'adp/priced/helper.js', briefing, search);
    team.orders = 3;
    const job = team.submit({ lookahead: 12, care: 1, polish: true });
    const { attempt } = prepare(search, briefing);
    const plans = (stages) => Array.from(stages, ({ objective, moves }) => ({ objective, moves: moves() }));
    // What a thread made before must not matter.
    plans(attempt({ ...job.order, number: 2 }));
    await expect.poll(() => Atomics.load(job.claim, 0), { timeout: 30_000 }).toBe(1);
    expect(plans(await team.stagesOf(job, () => []))).toEqual(plans(attempt(job.order)));
    await team.dismiss();
  },
);

test('a helper that had no time for prices takes no dive, of which it could make nothing', async () => {
  const source = await generated('regional:locations=100,periods=60,loadsPerPeriod=60');
  const search = new Search('test', new IndexedInstance(source), { deadline: Infinity, progress() {} });
  const team = new Team(2, 'adp/priced/helper.js', { source, seed: 1, deadline: 0, targetGap: 0 }, search);
  const dive = team.submit({ lookahead: 12, care: 1, polish: true });
  const annealing = team.submit({ moves: [], effort: 1 });
  await expect.poll(() => Atomics.load(annealing.claim, 0), { timeout: 30_000 }).toBe(1);
  await team.dismiss();
  expect(Atomics.load(dive.claim, 0)).toBe(0);
});
