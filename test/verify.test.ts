import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BIN, haulbench, named, ROOT, scratch } from './support.js';

const GREEDY = './examples/engines/greedy.js';
const PYTHON = 'exec:examples/engines/greedy.py';
const planted = (fault) => `./test/fixtures/verify/faults.js:fault=${fault}`;

function verified(...args) {
  const { status, stdout } = haulbench('verify', ...args, '--out', scratch(), '--json');
  return { status, engines: JSON.parse(stdout).engines };
}

describe('the example engines', () => {
  test('the module is valid but poor, which passes, and the counts show what was put to the test', () => {
    const out = scratch();
    const { status, stdout } = haulbench('verify', '--engine', GREEDY, '--runs', '60', '--out', out);
    expect(status).toBe(0);
    for (const row of ['flow conservation +60', 'a binding window +[1-9]', 'a used third party +[1-9]']) {
      expect(stdout).toMatch(new RegExp(row));
    }
    expect(stdout).toMatch(/an empty move +0\n/);
    expect(stdout).toMatch(/passed 60 cases in .*; worst gap [1-9]/);
    expect(readdirSync(out)).toEqual([]);
  });

  test('the executable passes, and makes the same plan as the module', () => {
    expect(verified('--engine', PYTHON, '--runs', '5')).toMatchObject({ status: 0, engines: [{ passed: true }] });
    const [fromModule, fromPython] = [GREEDY, PYTHON].map((engine) =>
      JSON.parse(haulbench('solve', 'instances/small/small-1.json', '--engine', engine).stdout),
    );
    expect(fromModule.loaded).not.toEqual([]);
    expect(fromPython).toEqual({ ...fromModule, engine: 'greedy.py', stats: expect.anything() });
  });
});

describe('a failure', () => {
  test('names the rule, and its command replays it without touching the counterexample', () => {
    const folder = scratch();
    const engine = join(ROOT, planted('late-departure'));
    writeFileSync(join(folder, 'haulbench'), `#!/bin/sh\nexec '${process.execPath}' '${BIN}' "$@"\n`, { mode: 0o755 });
    const shell = (command) => spawnSync('sh', ['-c', `./${command}`], { cwd: folder, encoding: 'utf8' });

    const first = shell(`haulbench verify --engine '${engine}' --seed 7`);
    expect(first.status).toBe(1);
    expect(first.stdout).toMatch(
      /breaks "window validity": .* load "L1" leaves in period 1, outside its window 0\.\.0/,
    );
    const written = readFileSync(join(folder, 'counterexample.json'), 'utf8');
    const again = shell(/replay: (.*)/.exec(first.stdout)[1]);
    expect(again.status).toBe(1);
    expect(again.stdout.split('\n').slice(1)).toEqual(first.stdout.split('\n').slice(1));
    expect(readFileSync(join(folder, 'counterexample.json'), 'utf8')).toBe(written);
    expect(shell(`haulbench solve counterexample.json --engine '${engine}'`).status).toBe(1);
  });

  test("on a user's instance is shrunk too", () => {
    const { status, engines } = verified('instances/small/small-1.json', '--engine', planted('no-penalty'));
    expect(status).toBe(1);
    expect(named('small/small-1').loads.length).toBeGreaterThan(3);
    expect(engines[0].failure.instance).toMatchObject({ periods: 1, fleet: [], loads: [{ count: 1, penalty: 1 }] });
  });

  test('under --max-gap is an instance on which compare sees that gap', () => {
    const out = scratch();
    expect(haulbench('verify', '--engine', GREEDY, '--max-gap', '20', '--out', out).status).toBe(1);
    const file = join(out, 'counterexample.json');
    expect(JSON.parse(readFileSync(file, 'utf8')).loads.length).toBeLessThanOrEqual(2);
    const { status, stderr } = haulbench('compare', file, '--engine', 'ilp', '--engine', GREEDY, '--max-gap', '20');
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining('gate failed') });
  });
});

describe('an engine that gives no plan', () => {
  test('is recorded and shrunk when it throws, returns rubbish or exits', () => {
    const { status, engines } = verified(
      ...['throws', 'rubbish', 'exits'].flatMap((name) => ['--engine', planted(name)]),
    );
    expect(status).toBe(3);
    expect(engines.map(({ failure }) => failure.message)).toEqual([
      'too many units',
      expect.stringContaining('malformed plan'),
      expect.stringContaining('exited'),
    ]);
    expect(engines[0].failure.instance.loads).toMatchObject([{ count: 2 }]);
  });

  test('is ended and shrunk when it hangs, even after reporting a plan', () => {
    const { status, engines } = verified('--engine', planted('spins'), '--time-limit', '0.1');
    expect(status).toBe(3);
    expect(engines[0].failure).toMatchObject({ property: 'ends in time', replay: expect.stringContaining('0.1') });
    expect(engines[0].failure.instance.loads).toHaveLength(1);
  });

  test('does not pass by declining every instance', () => {
    const { status, engines } = verified('instances/medium/medium-1.json', '--engine', 'ilp:solver=lp-solver');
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
])('verify %j is refused', (args, cause) => {
  const { status, stdout, stderr } = haulbench('verify', ...args);
  expect({ status, stdout, stderr }).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(cause) });
  expect(existsSync(join(ROOT, 'counterexample.json'))).toBe(false);
});
