import { expect, test } from 'vitest';
import { named } from '../../../test/support.js';
import { gateFailuresOf } from './gate.js';
import { measure } from './rows.js';
import { summariseSimulation } from './summary.js';

const rowsOf = (engine, objectives, hindsights = [100, 200, 300]) =>
  objectives.map((objective, scenario) => ({ engine, scenario, objective, hindsight: hindsights[scenario] }));

test('pairing shows a difference that the separate intervals hide', () => {
  const { policies, differences } = summariseSimulation([
    ...rowsOf('a', [90, 180, 270]),
    ...rowsOf('b', [81, 170, 259]).reverse(),
  ]);
  expect(policies[0].profit.low).toBeLessThan(policies[1].profit.mean);
  expect(policies[0].hindsightPercent).toEqual({ mean: 90, low: 90, high: 90 });
  // The differences are 9, 10 and 11, and Student's t for two degrees of freedom is 4.3027.
  expect(differences).toMatchObject([
    {
      engine: 'a',
      against: 'b',
      verdict: 'better',
      profit: { mean: 10, low: expect.closeTo(10 - 4.3027 / 3 ** 0.5, 3) },
    },
  ]);
  expect(differences[0].points.mean).toBeCloseTo(5);
});

test('a policy that fails a scenario gets no means, and is compared with none', () => {
  const { policies, differences } = summariseSimulation([...rowsOf('a', [90, null, 270]), ...rowsOf('b', [1, 2, 3])]);
  expect(policies[0]).toMatchObject({ valid: 2, scenarios: 3, profit: null, hindsightPercent: null });
  expect(differences).toEqual([]);
});

test('there is no share of a loss, and no verdict from one scenario', () => {
  const { policies, differences } = summariseSimulation([...rowsOf('a', [-20], [-10]), ...rowsOf('b', [-30], [-10])]);
  expect(policies[0].hindsightPercent).toBeNull();
  expect(differences).toMatchObject([{ verdict: 'undecided', profit: { mean: 10, low: null }, points: null }]);
});

test('service counts truckloads, and the empty share counts periods driven', () => {
  const instance = named('example');
  instance.lanes[1].travelTime = 3;
  const plan = {
    loaded: [{ load: 'AB1', count: 2 }],
    empty: [{ from: 'B', to: 'A', count: 2 }],
    missed: [{ count: 1 }],
  };
  expect(measure(instance, plan)).toEqual({ servicePercent: 75, emptyPercent: 75 });
});

const across = (engine, regrets) =>
  regrets.flatMap((own, at) =>
    own.map((regret, scenario) => {
      const optimalValue = [100, -50, 0.5][at];
      return { engine, instanceName: `i${at}`, scenario, objective: 70, hindsight: 100, optimalValue, regret };
    }),
  );
const REGRETS = [
  [0, 2],
  [1, 1],
  [0.06, 0],
];

test("with several instances an interval is over their means, and a gap is a share of the optimum's size", () => {
  const [{ gapToOptimalPercent, worstInstance }] = summariseSimulation(across('a', REGRETS)).policies;
  expect(gapToOptimalPercent).toMatchObject({ mean: 2, high: expect.closeTo(2 + 4.3027 / 3 ** 0.5, 3) });
  expect(worstInstance).toEqual({ name: 'i2', gapPercent: 3 });
});

test('the gate goes by optimal where it ran, or else by hindsight, and never passes a missing gap', () => {
  const failures = (maxGap, ...rows) => gateFailuresOf(summariseSimulation(rows.flat()), maxGap);
  const [a, optimal] = [across('a', REGRETS), across('optimal', REGRETS)];
  expect([failures(2, a, optimal), failures(30, a)]).toEqual([[], []]);
  expect(failures(1.9, a, optimal)).toEqual([expect.stringMatching(/2% to optimal .* worst instance is i2/)]);
  expect(failures(29, a)).toEqual([expect.stringContaining('30% to hindsight')]);
  expect(failures(99, rowsOf('a', [1, null, 3]))).toEqual([expect.stringContaining('2 valid plans of 3')]);
  expect(failures(99, optimal)).toEqual([expect.stringContaining('nothing to judge')]);
});
