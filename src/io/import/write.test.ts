import { execFileSync } from 'node:child_process';
import { lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DAY, imported } from '../../../test/import-support.js';
import { scratch } from '../../../test/support.js';
import { requireSafeTargets, writeImported } from './write.js';

const history = () =>
  imported('from,to,pickup,price,km\nA,B,2026-05-04,100,50\n', { cycle: DAY, scenariosOut: 'asked for' });

test('scenarios are written through a link', async () => {
  const folder = scratch();
  const [out, link, target] = ['day.json', 'link.csv', 'kept'].map((name) => join(folder, name));
  writeFileSync(target, 'old');
  symlinkSync(target, link);
  await writeImported(out, { scenariosOut: link }, await history());
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(readFileSync(target, 'utf8')).toBe('scenario,load,count\n0,L1,1\n');
  expect(readdirSync(folder)).toEqual(['day.json', 'kept', 'link.csv']);
});

test('scenarios are written into a pipe', async () => {
  const folder = scratch();
  const [out, pipe] = ['day.json', 'pipe'].map((name) => join(folder, name));
  execFileSync('mkfifo', [pipe]);
  const made = await history();
  const [text] = await Promise.all([readFile(pipe, 'utf8'), writeImported(out, { scenariosOut: pipe }, made)]);
  expect(JSON.parse(text)).toEqual([{ L1: 1 }]);
  expect(lstatSync(pipe).isFIFO()).toBe(true);
});

test.each([
  ['day.json', 'trainScenariosOut', 'day.json', '--out and --train-scenarios-out must differ'],
  ['day.json', 'scenariosOut', 'day.json', '--out and --scenarios-out must differ'],
  ['day', 'scenariosOut', 'day/loads.csv', 'this is a table of --out'],
])('--out %s does not go with %s %s', async (out, setting, file, message) => {
  const folder = scratch();
  await expect(requireSafeTargets(join(folder, out), { [setting]: join(folder, file) }, [])).rejects.toThrow(message);
});
