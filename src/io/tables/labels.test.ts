import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { labelled } from '../../../test/example-plan.js';
import { scratch } from '../../../test/support.js';
import { problemHash } from '../../harness/compare/references/entry.js';
import { hashOfInstance } from '../../harness/store/hash.js';
import { readInstance, writeInstance } from '../instances.js';

async function edited(file, change, warn = expect.unreachable) {
  const folder = join(scratch(), 'week');
  await writeInstance(folder, labelled());
  writeFileSync(join(folder, file), change(readFileSync(join(folder, file), 'utf8')));
  return readInstance(folder, { warn });
}

test.each(['week.json', 'week', 'week.xlsx'])('labels survive %s', async (name) => {
  const path = join(scratch(), name);
  await writeInstance(path, labelled());
  expect(await readInstance(path, { warn: expect.unreachable })).toEqual(labelled());
});

test('labels change no hash', () => {
  const { road, truckLabels, fixedLoads, ...bare } = labelled();
  bare.lanes = bare.lanes.map(({ distance, ...lane }) => lane);
  bare.loads = bare.loads.map(({ distance, price, minutes, ready, deadline, lateAnyway, ...load }) => load);
  expect(hashOfInstance(labelled())).toBe(hashOfInstance(bare));
  expect(problemHash(labelled())).toBe(problemHash(bare));
  expect(hashOfInstance({ ...bare, periods: 7 })).not.toBe(hashOfInstance(bare));
});

test('a column headed price is still a note', async () => {
  const warnings = [];
  const change = (text) => text.replace('label:price', 'Price').replace(',900,', ',ask,');
  const { loads } = await edited('loads.csv', change, (message) => warnings.push(message));
  expect(loads[0]).not.toHaveProperty('price');
  expect(warnings).toEqual([expect.stringContaining('unknown column "Price" (did you mean "label:price"?)')]);
});

test.each([
  ['loads.csv', '2026-05-11T04:00', 'soon', '(label:ready): "soon" must be a date'],
  ['lanes.csv', ',300,300', ',-1,300', 'row 2, column D (label:distance): -1 must not be negative'],
  ['settings.csv', 'unit,mi', 'unit,yd', '(value): "yd" must be one of "km", "mi"'],
  ['truckLabels.csv', 'T2,Yard', 'T2,Yrd', 'row 3, column B (location): "Yrd" is an unknown location'],
])('a bad label in %s is refused at its cell', async (file, good, bad, message) => {
  await expect(edited(file, (text) => text.replace(good, bad))).rejects.toThrow(message);
});
