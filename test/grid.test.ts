import { join } from 'node:path';
import { expect, test } from 'vitest';
import { haulbench, readCsv, scratch } from './support.js';
import { runEnginesHere } from './warm-pool.js';

const linesOf = (folder, file, ...columns) =>
  readCsv(join(folder, file)).map((row) => columns.map((column) => row[column]).join(' '));

test("compare runs a grid, with a plug-in family's defaults among its columns", async () => {
  runEnginesHere();
  const out = scratch();
  const families = ['--family', './examples/ring-family.js', '--family', './examples/ring-family.js:periods={3,4}'];
  const { stdout } = await haulbench(
    'compare',
    ...families,
    '--engine',
    'myopic',
    '--by',
    'periods',
    '--out',
    out,
    '--json',
  );
  const periods = JSON.parse(stdout).cells.map(({ cell }) => cell.periods);
  expect(periods).toEqual([3, 4, expect.any(Number)]);
  expect(linesOf(out, 'summary.csv', 'engine', 'periods')).toEqual(periods.map((value) => `myopic ${value}`));
  expect(await haulbench('compare', ...families, '--by', 'period')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('did you mean "periods"'),
  });
});

test('a simulation can be parted afterwards', async () => {
  const out = scratch();
  const family = 'regional:demand=poisson,periods={2,3}';
  await haulbench('simulate', '--family', family, '--engine', 'myopic:label=M', '--scenarios', '2', '--out', out);
  expect(linesOf(out, 'simulation.csv', 'periods', 'locations')).toEqual(['2 3', '2 3', '3 3', '3 3']);
  expect(linesOf(out, 'summary.csv', 'label', 'scenarios')).toEqual(['M 4']);
  expect((await haulbench('report', out, '--by', 'periods')).status).toBe(0);
  expect(linesOf(out, 'summary.csv', 'label', 'periods', 'scenarios')).toEqual(['M 2 2', 'M 3 2']);
});
