import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  compare,
  generate,
  InputError,
  importOrders,
  NoPlanError,
  readPolicy,
  readUncertainInstance,
  simulate,
  solve,
  train,
  verify,
} from '../src/index.js';
import { ACTOR, TINY } from './harness-support.js';
import { haulbench, named, ROOT, scratch } from './support.js';
import { runEnginesHere } from './warm-pool.js';

const untimed = (result) => JSON.parse(JSON.stringify(result, (key, value) => (/seconds/i.test(key) ? 0 : value)));

test('compare resolves to what --json prints', async () => {
  const flags = ['--family', TINY, '--engine', 'adp-priced', '--engine', ACTOR, '--max-gap', '1', '--json'];
  const result = await compare({ families: [TINY], engines: ['adp-priced', ACTOR], maxGap: 1 });
  expect(untimed(result)).toEqual(untimed(JSON.parse((await haulbench('compare', ...flags)).stdout)));
  expect([result.passed, result.failures.length]).toEqual([false, 1]);
});

test('instances in memory are told apart, and one file under two spellings is one', async () => {
  const link = join(scratch(), 'link.json');
  symlinkSync(join(ROOT, 'instances/example.json'), link);
  const paths = ['instances/example.json', './instances/../instances/example.json', link];
  const { rows, failures } = await compare({ instances: [...paths, named('example')], engines: [ACTOR], maxGap: 0 });
  expect(rows.map((row) => row.instance)).toEqual(['example (instances/example.json)', 'example (number 2)']);
  expect(failures.map(({ replay }) => replay !== undefined)).toEqual([true, false]);
});

test.each([
  [() => compare({ instances: [named('example')], maxgap: 1 }), 'unknown key "maxgap"'],
  [() => compare({ instances: [named('example')], maxGap: Number.NaN }), 'maxGap'],
  [() => compare({ instances: [{ version: 1 }] }), 'instance 1 in memory'],
  [() => compare({ suite: 'small', updateReferences: true }), 'needs --references'],
  [() => compare({ suite: 'small', references: 'nowhere' }), 'nowhere: cannot read'],
  [() => generate('regional', { seed: -1 }), 'seed'],
  [() => simulate({ families: [TINY], hindsight: 'best' }), 'hindsight: "best" must be one of'],
  [() => simulate({ families: [TINY], signal: true }), 'signal: true must be an AbortSignal'],
  [() => train({ out: 'policy.json' }), 'instance: is missing'],
  [() => train({ instance: named('example'), out: 'policy.json', iteration: 1 }), 'did you mean "iterations"'],
  [() => importOrders({ orders: 'a.csv', out: 'a.json', period: 4 }), 'period: 4 must be a duration'],
  [() => verify({ engines: [] }), 'must not be empty'],
])('bad input rejects: %#', async (call, message) => {
  await expect(call()).rejects.toSatisfy((error) => error instanceof InputError && error.message.includes(message));
});

test("generate gives the command's instance", async () => {
  expect(await generate(TINY, { seed: 4 })).toEqual(
    JSON.parse((await haulbench('generate', '--family', TINY, '--seed', '4')).stdout),
  );
});

test('verify gives a verdict an engine, and writes no file unless it is asked to', async () => {
  runEnginesHere();
  const { passed, engines } = await verify({ engines: ['adp-priced', `${ACTOR}:act=lie`], runs: 2 });
  expect([passed, ...engines.map((engine) => engine.passed)]).toEqual([false, true, false]);
  expect(engines[1].failure).toMatchObject({ instance: { version: 1 }, minimal: true });
  expect(engines[1].failure.file).toBeUndefined();
});

test("an engine's long message is cut to fit a job summary, and kept whole in the rows", async () => {
  runEnginesHere();
  const out = scratch();
  const engines = ['./test/fixtures/harness/loud.mjs'];
  const { rows } = await compare({ instances: [named('example')], repeats: 8, engines, maxGap: 1, out });
  expect(rows[0].message.length).toBeGreaterThan(500);
  for (const file of ['summary.md', 'junit.xml']) expect(readFileSync(join(out, file)).length).toBeLessThan(20_000);
});

test('train and simulate take an instance in memory, and resolve to what --json prints', async () => {
  const instance = await generate(`${TINY},demand=poisson`);
  const [path, out] = ['uncertain.json', 'policy.json'].map((name) => join(scratch(), name));
  writeFileSync(path, JSON.stringify(instance));
  expect(await readUncertainInstance(path)).toEqual(instance);
  expect(await train({ instance, out, iterations: 5 })).toMatchObject({ iterations: 5, stopped: 'iterations' });
  expect((await readPolicy(out)).decide).toBeTypeOf('function');

  const [engines, flags] = [[`adp:policy=${out}`], ['--scenarios', '2', '--max-gap', '0', '--json']];
  const printed = JSON.parse((await haulbench('simulate', path, '--engine', ...engines, ...flags)).stdout);
  const result = await simulate({ instances: [instance], engines, scenarios: 2, maxGap: 0 });
  const placeless = ({ rows, ...rest }) =>
    untimed({ ...rest, options: 0, rows: rows.map((row) => ({ ...row, group: 0 })) });
  expect(placeless(result)).toEqual(placeless(printed));
  expect([result.passed, result.rows.length]).toEqual([false, 2]);
});

test('importOrders resolves to what --json prints, and writes nothing once aborted', async () => {
  const [orders, out] = ['orders.csv', 'week.json'].map((name) => join(scratch(), name));
  writeFileSync(orders, 'origin,destination,pickup,price,km\nLyon,Paris,2026-03-02 08:00,900,465\n');
  const options = { orders, out, trucks: 1, emptyCost: 1, period: '4h' };
  const controller = new AbortController();
  const aborted = importOrders({ ...options, signal: controller.signal });
  controller.abort();
  await expect(aborted).rejects.toBe(controller.signal.reason);
  expect(existsSync(out)).toBe(false);

  const flags = ['--out', out, '--trucks', '1', '--empty-cost', '1', '--period', '4h', '--json'];
  expect(await importOrders(options)).toEqual(JSON.parse((await haulbench('import', orders, ...flags)).stdout));
});

test('a signal ends a call whose engine hangs, and no run is stored for it', async () => {
  const [instance, engine, out] = [named('example'), `${ACTOR}:act=hang`, scratch()];
  const signal = AbortSignal.timeout(1000);
  const calls = [
    solve(instance, { engine, signal }),
    compare({ instances: [instance], engines: [engine], out, signal }),
    verify({ engines: [engine], timeLimit: 600, signal }),
    train({ instance: await generate('hub:demand=poisson'), out: join(scratch(), 'p.json'), iterations: 1e9, signal }),
    simulate({ families: ['hub:demand=poisson'], engines: ['adp:iterations=1000000000'], signal }),
  ];
  const reasons = (await Promise.allSettled(calls)).map(({ reason }) => reason);
  expect(reasons).toEqual(calls.map(() => signal.reason));
  expect(existsSync(join(out, 'runs.jsonl')) ? readFileSync(join(out, 'runs.jsonl'), 'utf8') : '').toBe('');
});

test('a plug-in declines with NoPlanError, and solve rejects with one', async () => {
  const engine = join(scratch(), 'declines.mjs');
  const library = JSON.stringify(join(ROOT, 'dist/index.js'));
  const solveText = "solve() { throw new NoPlanError('skipped', 'too large'); }";
  writeFileSync(engine, `import { NoPlanError } from ${library};\nexport default { name: 'declines', ${solveText} };`);
  const error = await solve(named('example'), { engine }).catch((thrown) => thrown);
  expect([error instanceof NoPlanError, error.status]).toEqual([true, 'skipped']);
});
