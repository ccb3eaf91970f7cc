import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { haulbench, named, scratch, within } from '../../../test/support.js';
import { shellCommand } from '../wording.js';
import { loadCases } from './cases.js';
import { replayCommand } from './findings.js';

test('a shell reads back exactly the words', () => {
  const words = ['plain', 'two words', "it's", '$HOME', '`x`', '*', '', '~', 'São Paulo', 'a;b', '\\', '#', '{a,b}'];
  const echoed = execFileSync('sh', ['-c', shellCommand(['printf', '%s\\n', ...words])], { encoding: 'utf8' });
  expect(echoed.split('\n').slice(0, -1)).toEqual(words);
});

test('a replay keeps the seed, the engines, the time limit and the gates', () => {
  expect(replayCommand({ source: ['a b.json'], seed: 7 }, { engines: ['ilp', 'adp'], timeLimit: 2, maxGap: 0 })).toBe(
    "haulbench compare 'a b.json' --seed 7 --engine ilp --engine adp --time-limit 2 --max-gap 0",
  );
});

test('a file in a folder whose name starts with a dash is not replayed as a flag', async () => {
  await within({ cwd: scratch() }, async () => {
    mkdirSync('-week');
    writeFileSync('-week/a.json', JSON.stringify(named('example')));
    const [{ source }] = await loadCases({ paths: ['./-week'], families: [], count: 1, seed: 1 });
    expect(source).toEqual(['./-week/a.json']);
  });
});

test("verify's replay reads the user's own file as it was read, and a file of its own plainly", async () => {
  await within({ cwd: scratch() }, async () => {
    writeFileSync('a.json', JSON.stringify(named('example')));
    writeFileSync('throws.mjs', "export default { name: 'throws', solve() { throw new Error('no'); } };");
    const replayOf = async (file) => {
      const { stdout } = await haulbench('verify', file, '--engine', './throws.mjs', '--encoding', 'latin1', '--json');
      return JSON.parse(stdout).engines[0].failure.replay;
    };
    expect(await replayOf('a.json')).toContain('verify counterexample.json --engine');
    expect(await replayOf('counterexample.json')).toContain('verify counterexample.json --encoding latin1 --engine');
  });
});
