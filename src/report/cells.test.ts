import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { aRow } from '../../test/harness-support.js';
import { folderOf, wordsIn } from '../../test/report-support.js';
import { readCsv } from '../../test/support.js';
import { pairedDifferences } from '../harness/compare/differences.js';
import { Grid } from '../harness/compare/grid.js';
import { summarise } from '../harness/compare/summary.js';
import { summariseSimulation } from '../harness/simulate/summary.js';
import { estimateMean } from '../harness/statistics.js';
import { createRandom } from '../model/random.js';
import { summaryTables } from './cells.js';
import { shortenSpec } from './charts/labels.js';
import { COMPARED } from './comparison-text.js';
import { gapAt } from './html/comparison/profiles.js';
import { writeReport } from './html/write.js';
import { latexTable } from './latex.js';

/** A run for each size and seed of one family. */
const gridOf = (engine, gapOf, sizes = [10, 2, 4], seeds = [1, 2, 3]) =>
  sizes.flatMap((size) =>
    seeds.map((seed) => {
      const group = `ring:size=${size}`;
      const origin = { group, source: ['--family', group], options: { size, seed: 'own', warm: false } };
      return aRow(engine, `${size}-${seed}`, gapOf(size, seed), { ...origin, seed });
    }),
  );

test('cells that repeat each other narrow no interval', () => {
  const rows = (sizes) => [...gridOf('a', (_, seed) => 20 + seed, sizes), ...gridOf('b', () => 0, sizes)];
  const margin = ({ mean, high }) => high - mean;
  const policies = (sizes) =>
    rows(sizes).map((row) => ({
      ...row,
      instanceName: row.instance,
      familySeed: row.seed,
      scenario: 0,
      hindsight: 100,
    }));
  for (const sizes of [[1], [1, 2, 3, 4]]) {
    const {
      policies: [policy],
      differences,
    } = summariseSimulation(policies(sizes));
    const estimates = [summarise(rows(sizes))[0].meanGap, pairedDifferences(rows(sizes))[0].points];
    for (const estimate of [...estimates, policy.profit, policy.hindsightPercent, differences[0].profit]) {
      expect(margin(estimate)).toBeCloseTo(4.3027 / Math.sqrt(3), 3);
    }
  }
  expect(summarise(gridOf('a', (size) => size, [1, 2], [1]))[0].meanGap).toEqual({ mean: 1.5, low: null, high: null });
});

test('with a seed shared by nine cells, less some runs, the interval covers the mean about 95 times in 100', () => {
  const random = createRandom(1, 'coverage');
  const noise = () => random() + random() + random() - 1.5;
  const covers = () => {
    const drawn = Array.from({ length: 8 }, noise).flatMap((luck, seed) =>
      Array.from({ length: 9 }, () => ({ seed, value: luck + noise() })).filter(() => random() > 0.2),
    );
    const { low, high } = estimateMean(
      drawn.map(({ value }) => value),
      drawn.map(({ seed }) => seed),
    );
    return low < 0 && high > 0;
  };
  const share = Array.from({ length: 2000 }, covers).filter(Boolean).length / 2000;
  expect(Math.abs(share - 0.95)).toBeLessThan(0.02);
});

test("a report by a family's and an engine's option has a line, a column and charts for each", async () => {
  const rows = [0.1, 0.5].flatMap((step) => gridOf(`e:step=${step},label=E`, (size, seed) => size * step + seed));
  const folder = await folderOf([...rows, ...gridOf('plain', () => 1)]);
  await writeReport(folder, ['size', 'step']);
  const summary = readCsv(join(folder, 'summary.csv'));
  expect(summary.map(({ label, size, step, meanGap }) => [label, size, step, meanGap].join())).toEqual([
    ...['E,2,0.1,2.2', 'E,2,0.5,3', 'plain,2,,1'],
    ...['E,4,0.1,2.4', 'E,4,0.5,4', 'plain,4,,1'],
    ...['E,10,0.1,3', 'E,10,0.5,7', 'plain,10,,1'],
  ]);
  expect(summary[0]).toMatchObject({ engine: rows[0].engine, runs: '3' });
  expect(readCsv(join(folder, 'differences.csv'))[0]).toMatchObject({ size: '2', points: '0.8', verdict: 'better' });
  expect(readCsv(join(folder, 'results.csv'))[0]).toMatchObject({
    size: '10',
    seed: '1',
    'option.seed': 'own',
    warm: 'false',
  });
  expect(readFileSync(join(folder, 'summary.tex'), 'utf8')).toContain('10 & E & 0.5 & 0/3 & 7.000\\% &');
  expect(wordsIn(folder, 'charts/by-size-gap.svg')).toContain('E:step=0.1 E:step=0.5 plain');
  expect(wordsIn(folder, 'charts/by-step-time.svg')).toContain('does not set the option. E plain');
  await expect(writeReport(folder, ['sise'])).rejects.toThrow('did you mean "size"');
});

test('a long sweep is set against its best value alone', () => {
  const rows = [1, 2, 3, 4, 5, 6].flatMap((step) =>
    gridOf(`e:step=${step}`, (_, seed) => seed + Math.abs(step - 4), [1]),
  );
  const [, { lines }] = summaryTables(new Grid(rows, ['step']), COMPARED);
  expect(lines.map((line) => line[3])).toEqual(Array(5).fill('e:step=4 is better'));
});

test('a crowded spec keeps its values', () => {
  expect(shortenSpec('ADP:stepSize=0.02,values=concave', 24)).toBe('ADP:0.02,concave');
});

test('in LaTeX a name stays text', () => {
  const lines = [['[a_b] 5% \\input{x} São α 中', '-1.5 ± 2']];
  expect(latexTable({ header: ['engine', 'lead'], lines, textColumns: 1, notes: [] })).toContain(
    '{[}a\\_b] 5\\% \\textbackslash{}input\\{x\\} S\\~{a}o $\\alpha$ U+4E2D & $-$1.5 $\\pm$ 2 \\\\',
  );
});

test('in LaTeX a table that is wider than the line is scaled down, if the document can do that', () => {
  expect(latexTable({ header: ['engine'], lines: [['adp']], textColumns: 1, notes: [] })).toMatch(
    /\\sbox0\{%\n\\begin\{tabular\}.*\\end\{tabular\}%\n\}\\ifdim\\wd0>\\linewidth\\ifdefined\\resizebox/s,
  );
});

test("on the way, an engine's word counts as no better than its checked plan", () => {
  const trace = [
    { seconds: 1, objective: 80 },
    { seconds: 2, objective: 70 },
    { seconds: 3, objective: 150 },
  ];
  const row = aRow('a', 'x', 5, { seconds: 4, trace });
  expect([0.5, 1, 2, 3, 9].map((time) => gapAt(row, time))).toEqual([100, 20, 20, 5, 5]);
  expect(gapAt({ ...row, gapPercent: null }, 9)).toBe(100);
});
