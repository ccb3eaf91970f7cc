import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readSimulation } from '../src/harness/simulate/folder.js';
import { checkPlan } from '../src/model/checker/check.js';
import { generated, haulbench, readCsv, scratch, shorten, solved } from './support.js';
import { FORMATS, optimalFor, UNCERTAIN } from './uncertain-support.js';
import { runEnginesHere } from './warm-pool.js';

const ACTOR = './test/fixtures/simulate/policy.js';
const engines = (...specs) => specs.flatMap((spec) => ['--engine', spec]);
const json = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

test('every plan is saved and valid, and depends on its scenario but not on its position', async () => {
  const [out, again] = [scratch(), scratch()];
  const policies = engines('adp:iterations=50', 'rolling', './examples/engines/first-come.js', ACTOR);
  const { status, stdout } = await haulbench('simulate', UNCERTAIN, ...policies, '--scenarios', '3', '--out', out);
  expect(status).toBe(0);
  expect(stdout).toContain('3 scenarios. Hindsight is the linear relaxation');
  const { rows, policies: figures, differences } = await readSimulation(out);
  expect([rows.length, figures.length, differences.length]).toEqual([12, 4, 6]);
  for (const { instance, plan, objective, hindsight } of rows) {
    expect(checkPlan(json(out, instance), json(out, plan))).toMatchObject({ valid: true, objective });
    expect(objective).toBeLessThanOrEqual(hindsight);
  }

  const reversed = join(again, 'reversed.json');
  writeFileSync(reversed, JSON.stringify(json(out, 'simulation/scenarios.json').reverse()));
  await haulbench('simulate', UNCERTAIN, ...policies, '--scenarios', reversed, '--jobs', '2', '--out', again);
  const plans = (rows, place) => Object.fromEntries(rows.map((row) => [[row.engine, place(row.scenario)], row.plan]));
  expect(plans((await readSimulation(again)).rows, (scenario) => 2 - scenario)).toEqual(plans(rows, Number));
});

test('over a family, optimal gives every policy its gap, the gate holds the mean, and a seed replays an instance', async () => {
  runEnginesHere();
  const out = scratch();
  const family = ['--family', 'regional:trucks=2,periods=4,loadsPerPeriod=2,demand=poisson', '--scenarios', '3'];
  const flags = [...family, ...engines('optimal', ACTOR), '--hindsight', 'none', '--json'];
  const all = await haulbench('simulate', ...flags, '--count', '2', '--max-gap', '1', '--out', out);
  expect([all.status, all.stderr]).toEqual([
    1,
    expect.stringMatching(/policy.js: the mean gap of .* to optimal is above/),
  ]);
  const { instances, policies, rows } = JSON.parse(all.stdout);
  expect([instances, rows.length, policies[0].gapToOptimalPercent.high]).toEqual([2, 12, 0]);
  const stored = await readSimulation(out);
  expect(stored.policies[1].gapToOptimalPercent.mean).toBeCloseTo(policies[1].gapToOptimalPercent.mean, 2);
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toMatch(/The gate failed.*gap to optimal/s);

  const second = await haulbench('simulate', ...flags, '--seed', '2', '--max-gap', '1e6');
  const alone = JSON.parse(second.stdout);
  const figures = (some) => some.map(({ objective, regret }) => [objective, regret]);
  expect(figures(alone.rows)).toEqual(figures(rows.filter((row) => row.instanceName === alone.options.instance)));
  expect([second.status, alone.optimalValue]).toEqual([
    0,
    optimalFor(await generated(family[1], 2)).expectedProfit / 100,
  ]);
});

test('hindsight can be the optimum', async () => {
  const out = scratch();
  const flags = ['--scenarios', '1', '--hindsight', 'optimum', '--out', out];
  expect((await haulbench('simulate', UNCERTAIN, ...engines('myopic'), ...flags)).stdout).toContain(
    'is the integer optimum',
  );
  const [{ instance, hindsight, hindsightKind, hindsightProof }] = readCsv(join(out, 'simulation.csv'));
  const { run } = await solved(json(out, instance), 'ilp');
  expect([Number(hindsight), hindsightKind, hindsightProof]).toEqual([run.objective, 'optimum', 'checked']);
});

test.each([
  ['overbook', 1, 'invalid: '],
  ['crash', 3, 'failed: out of order'],
  ['babble', 3, 'the decision of period 0: loaded: "all" must be a list'],
  ['hang', 3, 'ended at the time limit'],
])('a policy that does "%s" exits %d, and gets no figures', async (act, code, message) => {
  shorten('grace', 0.1);
  const flags = ['--scenarios', '1', '--hindsight', 'none', '--time-limit', '2', '--json'];
  const { status, stdout, stderr } = await haulbench(
    'simulate',
    UNCERTAIN,
    ...engines(`${ACTOR}:act=${act}`),
    ...flags,
  );
  expect([status, stderr]).toEqual([code, expect.stringContaining(message)]);
  expect(JSON.parse(stdout).policies).toMatchObject([{ valid: 0, profit: null }]);
});

test.each([
  [engines('ilp'), 'has no policy for uncertain demand; choose from adp, adp-priced, myopic, rolling, optimal'],
  [engines('adp:policy=missing.json'), 'missing.json: cannot read'],
  [engines('exec:missing'), 'no executable file is there'],
  [['--family', 'hub:demand=poisson', ...engines('optimal')], 'too large for optimal'],
  [['--max-gap', '1', '--hindsight', 'none'], '--max-gap needs a yardstick'],
  [['--scenarios', '0'], '--scenarios: 0 must be at least 1'],
  [['--hindsight', 'best'], '--hindsight: "best" must be one of'],
])('refuses %j before it writes anything', async (flags, message) => {
  const out = join(scratch(), 'out');
  const { status, stderr } = await haulbench('simulate', UNCERTAIN, ...flags, '--out', out);
  expect([status, stderr, existsSync(out)]).toEqual([2, expect.stringContaining(message), false]);
});

test.each(['solve', 'compare'])('%s refuses uncertain demand, and points to simulate', async (command) => {
  expect(await haulbench(command, UNCERTAIN)).toMatchObject({ status: 2, stderr: expect.stringContaining('simulate') });
});

test('a version 1 folder opens, and one that has lost or gained a row is refused', async () => {
  const folder = scratch();
  cpSync(join(FORMATS, 'simulation-v1'), folder, { recursive: true });
  const { policies, rows } = await readSimulation(folder);
  expect(policies.map(({ engine, valid }) => [engine, valid])).toEqual([
    ['rolling', 2],
    ['myopic', 2],
  ]);
  expect(policies[0].profit.mean).toBeCloseTo((rows[0].objective + rows[1].objective) / 2);

  const table = join(folder, 'simulation.csv');
  const lines = readFileSync(table, 'utf8').trim().split('\n');
  writeFileSync(table, lines.slice(0, -1).join('\n'));
  await expect(readSimulation(folder)).rejects.toThrow('holds 3 of 4 runs');
  writeFileSync(table, [...lines, lines[1]].join('\n'));
  await expect(readSimulation(folder)).rejects.toThrow('row 6: the run of "rolling" on scenario 0 is repeated');
});
