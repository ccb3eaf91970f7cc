import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, solved } from '../../../test/support.js';
import { readInstance } from '../instances.js';

async function read(name) {
  const warnings = [];
  const path = join(ROOT, 'test/fixtures/tables', name);
  return { instance: await readInstance(path, { warn: (message) => warnings.push(message) }), warnings };
}

// biome-ignore format: a case a line
test.each([
  ['merged-reward.xlsx', 1000, []],
  ['chart-sheet.xlsx', 500, []],
  ['time-in-unused-sheet.xlsx', 500, ['"notes" is an unknown table']],
  ['formula-money.xlsx', 512.35, ['money was rounded to the cent']],
  ['dollar-thousands', 1250, []],
  ['totals-row', 500, ['row 3: left out the totals row']],
  ['no-reward-column', -10, ['no class can carry the loads, since the column "ownReward:van" is missing']],
  ['no-empty-cost', -10, ['no truck can reach', 'no truck can run empty, since the column "emptyCost:van" is missing']],
])('%s is worth %d', async (name, objective, expected) => {
  const { instance, warnings } = await read(name);
  expect((await solved(instance, 'ilp')).run.objective).toBe(objective);
  expect(warnings).toEqual(expected.map((text) => expect.stringContaining(text)));
});

test.each([
  ['hidden-sheet.xlsx', 'sheet "thirdParty": the sheet is hidden'],
  ['accent-splits-town', 'look like one, but are taken as two: "São Paulo" and "Sao Paulo"'],
  ['date-serials', /look like a spreadsheet's dates.*haulbench import/],
])('%s opens with a warning', async (name, warning) => {
  expect((await read(name)).warnings[0]).toMatch(warning);
});

test.each([
  ['uncalculated-formula.xlsx', /row 2, column H .* recalculate the workbook/],
  ['other-headings', /the headings are "Pedido", .* needed are id, from, .*haulbench import/],
])('%s is refused', async (name, message) => {
  await expect(read(name)).rejects.toThrow(message);
});

test('an id is read as its cell shows it', async () => {
  expect((await read('id-format.xlsx')).instance.loads[0].id).toBe('007');
});
