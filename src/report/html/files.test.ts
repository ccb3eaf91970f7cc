import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../../../test/support.js';
import { replaceCharts } from './files.js';

const drawingsOf = (...names) => new Map(names.map((name) => [name, { svg: { text: '<svg/>' } }]));

test("a report's older charts go, and a user's file stays", async () => {
  const folder = scratch();
  await replaceCharts(folder, drawingsOf('gaps', 'plan-timeline', 'plan-timeline-beside'));
  writeFileSync(join(folder, 'charts', 'plan-mine.svg'), '');
  await replaceCharts(folder, drawingsOf('gaps'));
  expect(readdirSync(join(folder, 'charts')).sort()).toEqual(['gaps.svg', 'plan-mine.svg']);
});

test('a chart that could not be removed again is not written', async () => {
  await expect(replaceCharts(scratch(), drawingsOf('novel'))).rejects.toThrow('never be removed');
});
