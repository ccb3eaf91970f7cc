import { expect, test } from 'vitest';
import { draw } from '../../charts/draw.js';
import { paletteOf } from '../../charts/palette.js';
import { concludeScaling } from './part.js';
import { timeChart } from './times.js';

const at = (engine, size, seconds, more = {}) => ({
  ...{ engine, sweep: 'periods', size, seconds, secondsPerSubproblem: null },
  ...{ status: 'feasible', objective: 1, timedOut: false, ...more },
});
const ROWS = [
  at('adp', 7, 0.1, { secondsPerSubproblem: 2e-5 }),
  at('ilp', 7, 0.5),
  at('adp', 70, 1, { secondsPerSubproblem: 3e-5 }),
  at('ilp', 70, 60, { timedOut: true, objective: null, status: 'no-plan' }),
];

test('the verdict never takes a time-out for a time', () => {
  expect(concludeScaling(ROWS)).toMatchObject({
    tone: 'neutral',
    finding: 'The time per subproblem goes from 20 µs at 7 periods to 30 µs at 70 for adp.',
    caveat:
      'The total time goes from 100 ms at 7 periods to 1.0 s at 70 for adp. The time limit stopped ilp at 1 size.',
  });
  expect(concludeScaling(ROWS.slice(0, 2)).finding).toContain('nothing can be said of growth');
});

test('a time-out is marked, and joins no line', async () => {
  const chart = timeChart(ROWS, 'total', paletteOf(['adp', 'ilp']));
  const timesOf = (layer) => layer.data.values.map(({ time }) => time);
  expect(timesOf(chart.spec.layer[0])).toEqual([0.1, 0.5, 1]);
  expect(timesOf(chart.spec.layer.at(-1))).toEqual([60]);
  expect((await draw(chart)).svg.text).toMatch(/stopped by the time limit.*>100 ms<.*>100 s</);
});
