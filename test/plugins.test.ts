import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { compare, generate, InputError, solve, verify } from '../src/index.js';
import { background } from './harness-support.js';
import { engineThat, project } from './plugin-support.js';
import { named, ROOT } from './support.js';
import { endSpares } from './warm-pool.js';

const rowsOf = ({ stdout }) => JSON.parse(stdout).rows;

test('an error that a plug-in did not await is charged to it, and not to ilp', async () => {
  const line = 'compare --family regional --count 3 --engine ./stray-error.mjs --engine ilp --json';
  const ended = await project().run(line);
  const pair = [{ status: 'failed', message: expect.stringContaining('no-such-folder') }, { status: 'optimal' }];
  expect(ended.status).toBe(3);
  expect(rowsOf(ended)).toMatchObject([...pair, ...pair, ...pair]);
});

test('two plug-ins never share a process', async () => {
  const source = engineThat(
    'if ((globalThis.owner ??= import.meta.url) !== import.meta.url) throw new Error("shared")',
  );
  const { at } = project({ 'a.mjs': source, 'b.mjs': source });
  const { rows } = await compare({ families: ['regional'], count: 2, engines: [at('a.mjs'), at('b.mjs')] });
  expect(rows.map(({ status }) => status)).toEqual(Array(4).fill('feasible'));
});

test('a family that exits is bad input, and not a pass', async () => {
  const ended = await project().start('compare --family ./family-exits.mjs --max-gap 0').ended;
  expect(ended).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('./family-exits.mjs') });
});

test("a family's log goes to standard error, and its timer does not hold the command", async () => {
  const { status, stdout, stderr } = await project().start('generate --family ./family-chatty.mjs').ended;
  expect([status, JSON.parse(stdout).name, stderr]).toEqual([0, 'tiny', expect.stringContaining('reading orders')]);
});

test("what a plug-in's child prints goes to standard error", async () => {
  const { stdout, stderr } = await project().start('solve tiny.json --engine ./banner.mjs').ended;
  expect([JSON.parse(stdout).objective, stderr]).toEqual([100, expect.stringContaining('Solver 1.0')]);
});

test('a failure that needs earlier runs says so', async () => {
  const { status, stderr } = await project().run('compare --family regional --count 2 --engine ./remembers.mjs');
  expect([status, stderr]).toEqual([1, expect.stringContaining('regional-2: invalid: the failure needs earlier runs')]);
});

test('and so does one that verify finds', async () => {
  const engine = project({ 'tires.mjs': engineThat('if (++runs > 3) throw new Error("tired")', 'let runs = 0;') }).at(
    'tires.mjs',
  );
  const [{ failure }] = (await verify({ engines: [engine], runs: 9 })).engines;
  expect(failure.message).toMatch(/needs earlier runs.*tired/);
});

test('so does a gap that needs earlier runs, and no other', async () => {
  const tiring = engineThat('if (runs++ > 0) instance = { ...instance, fleet: [] }', 'let runs = 0;');
  const { at } = project({ 'tires.mjs': tiring });
  const engines = ['ilp', at('tires.mjs'), at('greedy.mjs')];
  const result = await compare({ instances: [at('tiny.json')], families: ['regional'], engines, maxGap: 0 });
  const caveats = JSON.stringify(result).match(/\w+\.mjs on [^"]*may need earlier runs/g);
  expect(caveats).toEqual([expect.stringMatching(/^tires.mjs on regional-1/)]);
});

test.each(['highs', 'glpk'])('after %s runs out of memory, the next runs are unharmed', async (solver) => {
  const { at, run } = project();
  const families = '--family regional:locations=20,periods=60 --family regional';
  const line = `compare ${families} --engine ilp:solver=${solver},reduce=false --time-limit 100 --json`;
  expect(rowsOf(await run(line, { NODE_OPTIONS: `--require ${at('small-wasm.cjs')}` }))).toMatchObject([
    { status: 'failed', message: expect.stringContaining('out of memory') },
    { status: 'optimal' },
  ]);
});

const TYPED = {
  'src/engine.ts': `import { Kind } from './kind.js';
    import { nameOf } from './names';
    import type { Unused } from './types';
    import greedy from '../greedy.mjs';
    class Mine { constructor(readonly name: string) {} solve = (instance: Unused) => greedy.solve(instance); }
    export default new Mine(nameOf(Kind.Greedy));`,
  'src/kind.ts': 'export enum Kind { Greedy }',
  'src/names/index.ts': 'export const nameOf = (kind: number): string => String(kind);',
  'src/engine.cts': `const { Kind } = require('./kind.js') as { Kind: string[] };
    module.exports = { name: Kind[0], solve: async (instance: object) => (await import('../greedy.mjs')).default.solve(instance) };`,
  'src/imports.cts': `import { join } from 'node:path';
    import { name } from './plain';
    export = { name, solve: require(join(__dirname, '../greedy.mjs')).default.solve };`,
  'src/exports.cts': `import greedy from '../greedy.mjs';
    const __filename = 'its own';
    export default { ...greedy, name: __dirname + __filename };`,
  'src/plain.js': "exports.name = 'plain';",
  'package.json': '{ "type": "commonjs" }',
};

test.each(['typed.ts', 'src/engine.ts', 'src/engine.cts', 'src/imports.cts', 'src/exports.cts'])(
  'the TypeScript plug-in %s runs',
  async (name) => {
    const { run } = project(TYPED);
    const { stdout, stderr } = await run(`solve tiny.json --engine ./${name}`);
    expect(stderr).toMatch(/^\S+ on tiny: checked plan worth 100.00[^\n]*\n$/);
    expect(JSON.parse(stdout).objective).toBe(100);
  },
);

test('a syntax error in TypeScript is named with its line', async () => {
  const engine = project({ 'bad.ts': '\nconst a: = 1;' }).at('bad.ts');
  await expect(solve(named('example'), { engine })).rejects.toThrow('bad.ts, line 2');
});

test('a type that TypeScript re-exports as a value gets a hint', async () => {
  const { at } = project({
    'e.ts': "export { Kind } from './kind.js';",
    'kind.ts': 'export type Kind = 1; export const a = 1;',
  });
  await expect(solve(named('example'), { engine: at('e.ts') })).rejects.toThrow('re-export it with "export type"');
});

test('CommonJS may require haulbench, even where a module imports it', async () => {
  const { at, run } = project({
    'e.mjs': "export { default } from './e.cjs';",
    'e.cjs': `const { z } = require(${JSON.stringify(join(ROOT, 'dist/index.js'))});
      module.exports = { ...require('./greedy.mjs').default, name: require.cache[__filename].id, options: z.object({}) };`,
  });
  expect(await run(`solve tiny.json --engine ${at('e.mjs')}`)).toMatchObject({ status: 0 });
});

test('CommonJS from tsc runs', async () => {
  const { at, folder } = project({
    'package.json': '{}',
    'built.ts': `const path: string = './greedy.mjs';
      export default { name: 'built', solve: async (instance: object) => (await import(path)).default.solve(instance) };`,
  });
  const tsc = join(dirname(createRequire(ROOT).resolve('typescript/package.json')), 'bin/tsc');
  await background(process.execPath, [tsc, '--module', 'nodenext', 'built.ts'], {}, folder).ended;
  expect(await compare({ instances: [at('tiny.json')], engines: [at('built.js')] })).toMatchObject({
    rows: [{ objective: 100 }],
  });
});

test('inside a test, the library outlives whatever outside code does, and leaves nothing behind', async () => {
  const { at } = project({
    'exits.mjs': engineThat('process.exit()'),
    'meddles.mjs': engineThat('process.chdir(".."); process.exitCode = 9; process.env.MEDDLED = "yes"'),
  });
  // Spare processes would hold the warden and its listener, and hide any that leaked.
  await endSpares();
  const state = () => ({
    children: process.getActiveResourcesInfo().filter((type) => type === 'ProcessWrap').length,
    listeners: ['exit', 'SIGINT', 'uncaughtException'].map((event) => process.listenerCount(event)),
    own: [process.cwd(), process.exitCode, process.env.MEDDLED],
  });
  const before = state();
  const engines = [at('exits.mjs'), at('meddles.mjs')];
  expect((await compare({ instances: [at('tiny.json')], engines })).rows).toMatchObject([
    { status: 'failed' },
    { objective: 100 },
  ]);
  expect((await verify({ engines, runs: 2 })).engines).toMatchObject([{ passed: false }, { passed: true }]);
  await expect(generate(at('family-exits.mjs'))).rejects.toThrow(InputError);
  await expect.poll(state).toEqual(before);
});
