import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compare, generate, InputError, verify } from '../dist/index.js';
import { ACTOR, TINY } from './harness-support.js';
import { haulbench, named, ROOT, scratch } from './support.js';

const untimed = (result) => JSON.parse(JSON.stringify(result, (key, value) => (/seconds/i.test(key) ? 0 : value)));

test('compare resolves to what --json prints', async () => {
  const flags = ['--family', TINY, '--engine', 'adp-priced', '--engine', ACTOR, '--max-gap', '1', '--json'];
  const result = await compare({ families: [TINY], engines: ['adp-priced', ACTOR], maxGap: 1 });
  expect(untimed(result)).toEqual(untimed(JSON.parse(haulbench('compare', ...flags).stdout)));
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
  [() => verify({ engines: [] }), 'must not be empty'],
])('bad input rejects: %#', async (call, message) => {
  await expect(call()).rejects.toSatisfy((error) => error instanceof InputError && error.message.includes(message));
});

test("generate gives the command's instance", async () => {
  expect(await generate(TINY, { seed: 4 })).toEqual(
    JSON.parse(haulbench('generate', '--family', TINY, '--seed', '4').stdout),
  );
});

test('verify gives a verdict an engine, and writes no file unless it is asked to', async () => {
  const { passed, engines } = await verify({ engines: ['adp-priced', `${ACTOR}:act=lie`], runs: 2 });
  expect([passed, ...engines.map((engine) => engine.passed)]).toEqual([false, true, false]);
  expect(engines[1].failure).toMatchObject({ instance: { version: 1 }, minimal: true });
  expect(engines[1].failure.file).toBeUndefined();
});

test("an engine's long message is cut to fit a job summary, and kept whole in the rows", async () => {
  const out = scratch();
  const engines = ['./test/fixtures/harness/loud.mjs'];
  const { rows } = await compare({ instances: [named('example')], repeats: 8, engines, maxGap: 1, out });
  expect(rows[0].message.length).toBeGreaterThan(500);
  for (const file of ['summary.md', 'junit.xml']) expect(readFileSync(join(out, file)).length).toBeLessThan(20_000);
});
