import { describe, expect, test, vi } from 'vitest';
import { generated } from '../../test/support.js';
import { checkPlan } from '../model/checker/check.js';
import { createRandom } from '../model/random.js';
import { ENGINES } from './index.js';

describe.each(['timetable:locations=5,periods=200,loads=12,window=9', 'sparse:locations=4,periods=8'])(
  'on %s',
  (family) => {
    test.each([
      ['adp-priced', { restarts: 1 }],
      ['hybrid', { rounds: 1 }],
      ['ilp', {}],
    ])('%s has a valid plan at whichever look at the clock the time runs out', async (name, given) => {
      const instance = await generated(family, 2);
      const engine = ENGINES.find((each) => each.name === name);
      let now = 0;
      vi.spyOn(Date, 'now').mockImplementation(() => (now += 1000));
      for (let looks = 0; looks < 30; looks++) {
        const context = { seed: 1, random: createRandom(1), deadline: now + 1000 * looks, progress() {} };
        const plan = await engine.solve(instance, { ...context, options: engine.options.parse(given) });
        expect(checkPlan(instance, plan).violations, `after ${looks} looks`).toEqual([]);
      }
    });
  },
);
