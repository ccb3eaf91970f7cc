import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ACTOR, start, TINY } from './harness-support.js';
import { generated, haulbench, knownOptima, readCsv, scratch, shorten, typed, within } from './support.js';
import { runEnginesHere } from './warm-pool.js';

const engines = (...specs) => specs.flatMap((spec) => ['--engine', spec]);
const tiny = (count) => ['--family', TINY, '--count', String(count)];

test('results.csv has a row a run, and an ungated gap fails nothing', async () => {
  const out = scratch();
  const { status, stdout } = await haulbench(
    'compare',
    'instances/paper/paper-01.json',
    ...engines('ilp', ACTOR),
    '--out',
    out,
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/paper-01 +2,202.00 +optimum +0%/);
  const [ilp, idle] = readCsv(join(out, 'results.csv'));
  expect(ilp).toMatchObject({ instance: 'paper-01', seed: '1', status: 'optimal', objective: '2202', bound: '2202' });
  expect(idle).toMatchObject({
    engine: ACTOR,
    status: 'feasible',
    bound: '',
    reference: '2202',
    referenceKind: 'optimum',
  });
  expect(Number(idle.gapPercent)).toBeCloseTo((100 * (2202 - Number(idle.objective))) / 2202, 9);
  for (const file of ['junit.xml', 'summary.md', 'benchmark.json']) expect(existsSync(join(out, file))).toBe(true);
});

test.each([
  [['throw'], 3, 'failed: no luck'],
  [['throw', 'lie'], 1, 'invalid: the plan states an objective'],
  [['solve', 'boast'], 1, 'contradiction'],
])('engines that %s exit %i', async (acts, code, message) => {
  runEnginesHere();
  const { status, stderr } = await haulbench(
    'compare',
    ...tiny(1),
    ...engines(...acts.map((act) => `${ACTOR}:act=${act}`)),
  );
  expect([status, stderr]).toEqual([code, expect.stringContaining(message)]);
});

test.each([
  [[], 'name an instance'],
  [[...tiny(1), '--jobs', '0'], '--jobs: 0 must be at least 1'],
  [[...tiny(1), '--engine', 'ilpp'], 'unknown engine "ilpp"'],
  [[...tiny(1), '--baseline', 'nowhere'], 'nowhere/results.csv: cannot read'],
  [[...tiny(1), '--queue', 'localhost'], '--queue or HAULBENCH_QUEUE must be redis://'],
])('bad usage exits 2 and writes nothing: %j', async (args, message) => {
  const out = join(scratch(), 'out');
  const { status, stderr } = await haulbench('compare', ...args, '--out', out);
  expect([status, stderr, existsSync(out)]).toEqual([2, expect.stringContaining(message), false]);
});

test('each replay command gives the same failure again', async () => {
  runEnginesHere();
  const file = join(scratch(), "it's a $file.json");
  writeFileSync(file, JSON.stringify({ ...(await generated(TINY, 9)), name: 'from a file' }));
  const args = [file, ...tiny(2), '--seed', '5', ...engines('ilp', ACTOR), '--max-gap', '1', '--json'];
  const { status, stdout } = await haulbench('compare', ...args);
  const { failures } = JSON.parse(stdout);
  expect([status, failures.length]).toEqual([1, 3]);
  for (const failure of [failures[0], failures[2]]) {
    const again = await typed(`${failure.replay} --json`);
    expect([again.status, JSON.parse(again.stdout).failures]).toEqual([1, [failure]]);
  }
});

test('the time limit ends an engine however it hangs, and keeps a plan that it reported', async () => {
  shorten('grace', 1);
  const program = join(scratch(), 'hang');
  writeFileSync(program, '#!/bin/sh\nsleep 1000\n', { mode: 0o755 });
  const hanging = [
    ...['hang', 'wait', 'block', 'report-and-hang'].map((act) => `${ACTOR}:act=${act}`),
    `exec:${program}`,
  ];
  const args = [...tiny(1), ...engines(...hanging, ACTOR), '--time-limit', '0.2', '--jobs', '5', '--json'];
  const { status, stdout } = await haulbench('compare', ...args);
  expect(JSON.parse(stdout).rows.map((row) => `${row.status}${row.timedOut ? ', late' : ''}`)).toEqual([
    ...['failed, late', 'failed, late', 'failed, late', 'feasible, late', 'failed, late'],
    expect.stringMatching(/^feasible/),
  ]);
  expect(status).toBe(3);
});

test('an engine that fills its heap is recorded, and the rest go on', async () => {
  const args = ['compare', ...tiny(3), ...engines(`${ACTOR}:act=fill-heap,seed=2`), '--json'];
  const { status, stdout } = await start(args, { NODE_OPTIONS: '--max-old-space-size=128' }).ended;
  const { rows } = JSON.parse(stdout);
  expect([status, ...rows.map((row) => row.status)]).toEqual([3, 'feasible', 'failed', 'feasible']);
  expect(rows[1].message).toContain('memory');
});

test('the reference may time out or decline without failing a comparison', async () => {
  const args = ['instances/medium/medium-1.json', ...engines('ilp', 'ilp:solver=lp-solver'), '--time-limit', '0.01'];
  const { status, stdout } = await haulbench('compare', ...args, '--json');
  expect(JSON.parse(stdout).rows).toMatchObject([{ timedOut: true }, { status: 'skipped' }]);
  expect(status).toBe(0);
});

test('a baseline passes the same engine, fails a worse one, and is never overwritten', async () => {
  runEnginesHere();
  const baseline = scratch();
  const run = (ACT, ...more) =>
    within({ env: { ACT } }, () => haulbench('compare', ...tiny(2), ...engines('ilp', ACTOR), ...more));
  await run('solve', '--out', baseline);
  const before = readFileSync(join(baseline, 'results.csv'));
  expect((await run('solve', '--baseline', baseline)).status).toBe(0);
  const { status, stderr } = await run('idle', '--baseline', baseline);
  expect(stderr.match(/regional-\d(?=: the gap grew from 0%)/g)).toEqual(['regional-1', 'regional-2']);
  expect(status).toBe(1);
  expect((await run('idle', '--baseline', baseline, '--out', `${baseline}/.`)).status).toBe(2);
  expect(readFileSync(join(baseline, 'results.csv'))).toEqual(before);
});

test('a version 1 config file holds a whole comparison, and the command line overrides it', async () => {
  const config = ['--config', 'test/fixtures/formats/config-v1.json'];
  const { status, stdout } = await haulbench('compare', ...config, '--seed', '1', '--count', '1');
  const runs = JSON.parse(stdout).rows.map((row) => `${row.instance} ${row.engine} ${row.seed}`);
  expect([status, ...runs]).toEqual([1, 'example ilp 1', 'regional-1 ilp 1']);
});

test("paper sets an engine beside the ten optima, and says when the paper's claim fails", async () => {
  const { status, stdout } = await haulbench('paper', ...engines(ACTOR, 'ilp:solver=glpk'), '--jobs', '2');
  for (const [index, { optimum }] of knownOptima('paper').entries()) {
    const total = optimum.toLocaleString('en-US', { minimumFractionDigits: 2 });
    expect(stdout).toMatch(new RegExp(`^${index + 1} .* ${total} +-[\\d,.]+ +${total} `, 'm'));
  }
  expect(stdout).toContain(`${ACTOR}: exact in 0 of 10; the claim fails`);
  expect(stdout).toContain('reconstruction');
  expect(status).toBe(0);
});
