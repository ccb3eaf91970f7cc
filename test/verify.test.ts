import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { has } from './programs.js';
import { haulbench, named, ROOT, scratch, shorten, typed, within } from './support.js';
import { runEnginesHere } from './warm-pool.js';

const GREEDY = './examples/engines/greedy.js';
const PYTHON = 'exec:examples/engines/greedy.py';
const planted = (fault) => `./test/fixtures/verify/faults.js:fault=${fault}`;

async function verified(...args) {
  const { status, stdout } = await haulbench('verify', ...args, '--out', scratch(), '--json');
  return { status, engines: JSON.parse(stdout).engines };
}

describe('the example engines', () => {
  test('the module is valid but poor, which passes, and the counts show what was put to the test', async () => {
    runEnginesHere();
    const out = scratch();
    const { status, stdout } = await haulbench('verify', '--engine', GREEDY, '--runs', '60', '--out', out);
    expect(status).toBe(0);
    for (const row of ['flow conservation +60', 'a binding window +[1-9]', 'a used third party +[1-9]']) {
      expect(stdout).toMatch(new RegExp(row));
    }
    expect(stdout).toMatch(/an empty move +0\n/);
    expect(stdout).toMatch(/passed 60 cases in .*; worst gap [1-9]/);
    expect(readdirSync(out)).toEqual([]);
  });

  test.runIf(has('python3'))('the executable passes, and makes the same plan as the module', async () => {
    expect(await verified('--engine', PYTHON, '--runs', '5')).toMatchObject({ status: 0, engines: [{ passed: true }] });
    const planOf = async (engine) =>
      JSON.parse((await haulbench('solve', 'instances/small/small-1.json', '--engine', engine)).stdout);
    const [fromModule, fromPython] = [await planOf(GREEDY), await planOf(PYTHON)];
    expect(fromModule.loaded).not.toEqual([]);
    expect(fromPython).toEqual({ ...fromModule, engine: 'greedy.py', stats: expect.anything() });
  });
});

describe('a failure', () => {
  test('names the rule, and its command replays it without touching the counterexample', async () => {
    runEnginesHere();
    const folder = scratch();
    const engine = join(ROOT, planted('late-departure'));
    const shell = (command) => within({ cwd: folder }, () => typed(command));

    const first = await shell(`haulbench verify --engine '${engine}' --seed 7`);
    expect(first.status).toBe(1);
    expect(first.stdout).toMatch(
      /breaks "window validity": .* load "L1" leaves in period 1, outside its window 0\.\.0/,
    );
    const written = readFileSync(join(folder, 'counterexample.json'), 'utf8');
    const again = await shell(/replay: (.*)/.exec(first.stdout)[1]);
    expect(again.status).toBe(1);
    expect(again.stdout.split('\n').slice(1)).toEqual(first.stdout.split('\n').slice(1));
    expect(readFileSync(join(folder, 'counterexample.json'), 'utf8')).toBe(written);
    expect((await shell(`haulbench solve counterexample.json --engine '${engine}'`)).status).toBe(1);
  });

  test("on a user's instance is shrunk too", async () => {
    runEnginesHere();
    const { status, engines } = await verified('instances/small/small-1.json', '--engine', planted('no-penalty'));
    expect(status).toBe(1);
    expect(named('small/small-1').loads.length).toBeGreaterThan(3);
    expect(engines[0].failure.instance).toMatchObject({ periods: 1, fleet: [], loads: [{ count: 1, penalty: 1 }] });
  });

  test('under --max-gap is an instance on which compare sees that gap', async () => {
    runEnginesHere();
    const out = scratch();
    expect((await haulbench('verify', '--engine', GREEDY, '--max-gap', '20', '--out', out)).status).toBe(1);
    const file = join(out, 'counterexample.json');
    expect(JSON.parse(readFileSync(file, 'utf8')).loads.length).toBeLessThanOrEqual(2);
    const { status, stderr } = await haulbench(
      'compare',
      file,
      '--engine',
      'ilp',
      '--engine',
      GREEDY,
      '--max-gap',
      '20',
    );
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining('gate failed') });
  });
});

describe('an engine that gives no plan', () => {
  test('is recorded and shrunk when it throws, returns rubbish or exits', async () => {
    const here = runEnginesHere();
    const { status, engines } = await verified('--engine', planted('throws'), '--engine', planted('rubbish'));
    here.mockRestore();
    // From a small case, since every exit costs a process.
    const exits = await verified(engines[0].failure.file, '--engine', planted('exits'));
    expect([status, exits.status]).toEqual([3, 3]);
    expect([...engines, ...exits.engines].map(({ failure }) => failure.message)).toEqual([
      'too many units',
      expect.stringContaining('malformed plan'),
      expect.stringContaining('exited'),
    ]);
    expect(engines[0].failure.instance.loads).toMatchObject([{ count: 2 }]);
  });

  test('is ended and shrunk when it hangs, even after reporting a plan', async () => {
    shorten('hang', 1);
    // From a small case, since every hang costs a wait and a process.
    const load = { from: 'A', to: 'B', travelTime: 1, earliest: 0, latest: 0, count: 2, ownReward: {}, penalty: 0 };
    const loads = ['L1', 'L2'].map((id) => ({ id, ...load }));
    const small = { version: 1, name: 'small', periods: 1, locations: ['A', 'B'], vehicleClasses: ['S'], loads };
    const file = join(scratch(), 'small.json');
    writeFileSync(file, JSON.stringify({ ...small, lanes: [], fleet: [] }));
    const { status, engines } = await verified(file, '--engine', planted('hangs'), '--time-limit', '0.1');
    expect(status).toBe(3);
    expect(engines[0].failure).toMatchObject({ property: 'ends in time', replay: expect.stringContaining('0.1') });
    expect(engines[0].failure.instance.loads).toHaveLength(1);
  });

  test('does not pass by declining every instance', async () => {
    const { status, engines } = await verified('instances/medium/medium-1.json', '--engine', 'ilp:solver=lp-solver');
    expect({ status, ...engines[0] }).toMatchObject({
      status: 3,
      passed: false,
      exercised: { 'a declined instance': 1 },
    });
  });
});

test.each([
  [['--runs', '0'], '--runs: 0 must be at least 1'],
  [['--engine', 'ilp', '--engine', './nowhere.js'], 'no such file'],
  [['--engine', 'exec:package.json'], 'chmod +x'],
  [['instances/example.json', '--runs', '5'], '--runs counts random cases'],
  [['--out', 'package.json/out'], 'cannot make the folder'],
])('verify %j is refused', async (args, cause) => {
  const { status, stdout, stderr } = await haulbench('verify', ...args);
  expect({ status, stdout, stderr }).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(cause) });
  expect(existsSync(join(ROOT, 'counterexample.json'))).toBe(false);
});
