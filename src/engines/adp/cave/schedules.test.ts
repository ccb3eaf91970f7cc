import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { homeward } from '../../../../test/example-plan.js';
import { generated, ROOT, solved } from '../../../../test/support.js';
import { readInstance } from '../../../io/instances.js';
import { checkPlan } from '../../../model/checker/check.js';
import { IndexedInstance } from '../../../model/indexed.js';
import { gapPercent } from '../../../model/money.js';
import { adp } from '../engine.js';
import { coldCourse } from './schedules.js';

test('keeps a load for a place and period that no truck comes to yet', async () => {
  const instance = await readInstance(join(ROOT, 'test/fixtures/engines/cold-start.json'));
  const { run } = await solved(instance, 'adp:start=cold');
  expect(gapPercent(2069.75, run.objective)).toBeLessThan(0.5);
});

// One truck could take a load again and again, so the prices are a poor guide.
test.each([
  ['test/fixtures/engines/skips-only-load', -37],
  ['instances/regressions/truck-or-offer', 61.89],
  ['test/fixtures/engines/dear-waiting', 61.3],
])('a warm start reaches the optimum of %s', async (name, optimum) => {
  const { run } = await solved(await readInstance(join(ROOT, `${name}.json`)), 'adp');
  expect(run.objective).toBe(optimum);
});

test('on a fine clock a warm start comes close in ten passes from each start', async () => {
  const { run } = await solved(await generated('timetable', 5), 'adp');
  expect(run.stats).toMatchObject({ iterations: 40, stopped: 'iterations' });
  expect(gapPercent(run.provedBound, run.objective)).toBeLessThan(1);
});

test('a cold start widens its first updates for optional trucks, as far as there is work for them', () => {
  const width = (units) => {
    const instance = homeward();
    instance.optionalFleet[0].count = 1e6;
    for (const load of instance.loads) load.count = units;
    return coldCourse(new IndexedInstance(instance), undefined).lesson(0).width;
  };
  expect([width(1), width(1200)]).toEqual([1, 100]);
});

test('under a time limit, a large instance has a valid plan before its first pass', async () => {
  const instance = await generated('regional:locations=60,periods=150,loadsPerPeriod=3');
  const progress = vi.fn(() => {
    throw new Error('ended');
  });
  expect(() => adp.solve(instance, { options: adp.options.parse({}), deadline: Date.now(), progress })).toThrow(
    'ended',
  );
  const [[{ iteration, plan }]] = progress.mock.calls;
  expect([iteration, checkPlan(instance, plan).violations]).toEqual([0, []]);
});
