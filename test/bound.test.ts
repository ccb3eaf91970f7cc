import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readSimulation } from '../src/harness/simulate/folder.js';
import { haulbench, scratch } from './support.js';
import { UNCERTAIN } from './uncertain-support.js';
import { runEnginesHere } from './warm-pool.js';

test('the bound is tighter than hindsight, and shows in the table, the files, the report and the gate', async () => {
  runEnginesHere();
  const out = scratch();
  const flags = ['--engine', 'adp-priced', '--engine', 'myopic', '--scenarios', '8', '--bound', '--max-gap', '4'];
  const { status, stdout, stderr } = await haulbench('simulate', UNCERTAIN, ...flags, '--out', out);
  expect(stdout).toMatch(/regret bound +gap at most/);
  expect([status, stderr.match(/gate failed: .*/g)]).toEqual([
    1,
    [expect.stringMatching(/myopic: .* to the bound is above/)],
  ]);
  const { rows, policies, hindsight } = await readSimulation(out);
  for (const { regretBound } of rows) expect(regretBound).toBeGreaterThan(-1e-9);
  expect(policies[0].regretBound.mean).toBeLessThan(0.8 * (hindsight.mean - policies[0].profit.mean));
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toMatch(/within [\d.]+% of the best possible policy/);

  const given = await haulbench(
    'simulate',
    UNCERTAIN,
    '--bound',
    '--scenarios',
    join(out, 'simulation/scenarios.json'),
  );
  expect(given).toMatchObject({ status: 2, stderr: expect.stringContaining('--bound holds only for Poisson counts') });
});
