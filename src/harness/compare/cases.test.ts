import { expect, test } from 'vitest';
import { ROOT } from '../../../test/support.js';
import { loadCases } from './cases.js';

const none = { paths: [], families: [], count: 1, seed: 1 };

test('a replay reads a file as the comparison did', async () => {
  const path = `${ROOT}instances/example.json`;
  expect((await loadCases({ ...none, paths: [path] }, { decimal: 'comma' }))[0].source).toEqual([
    path,
    '--decimal',
    'comma',
  ]);
});

test('instances of one name are told apart', async () => {
  const cases = await loadCases({ ...none, families: ['hub', 'hub:hubs=1'] });
  expect(cases.map(({ name }) => name)).toEqual(['hub-1 (hub, seed 1)', 'hub-1 (hub:hubs=1, seed 1)']);
});

test('more instances than memory can hold are refused before they are made', async () => {
  await expect(loadCases({ ...none, families: ['brazil'], count: 1_000_000 })).rejects.toThrow('run them in parts');
});
