import { cpSync, existsSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeReport } from '../src/report/html/write.js';
import { aRow } from './harness-support.js';
import { folderOf, rowsOf, wordsIn } from './report-support.js';
import { haulbench, ROOT, scratch } from './support.js';

function copyOf(...fixtures) {
  const folder = scratch();
  for (const name of fixtures) cpSync(join(ROOT, 'test/fixtures/formats', name), folder, { recursive: true });
  return folder;
}

describe('report', () => {
  test('draws all that a version 1 folder holds, and saves each chart that the page names', () => {
    const folder = copyOf('comparison-v1', 'scaling-v1');
    expect(haulbench('report', folder)).toEqual({ status: 0, stdout: `${join(folder, 'report.html')}\n`, stderr: '' });
    const words = wordsIn(folder, 'report.html');
    expect(words).toMatch(/Gaps and times.*Growth with the number of periods.*Behind the figures.*Node \d/);
    expect(words.match(/(?<=charts\/)[\w-]+\.svg/g).sort()).toEqual(readdirSync(join(folder, 'charts')).sort());
  });

  test('refuses a folder without finished results, and writes nothing there', () => {
    const folder = scratch();
    const refusal = (path, cause) =>
      expect(haulbench('report', path)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
    refusal(join(folder, 'nowhere'), 'no such file or folder');
    refusal(folder, 'no results here');
    writeFileSync(join(folder, 'runs.jsonl'), '');
    refusal(folder, 'has not finished');
    expect(readdirSync(folder)).toEqual(['runs.jsonl']);
  });

  test("without its stored plans, it warns and takes away their old charts, but no one else's", async () => {
    const folder = copyOf('comparison-v1');
    expect(await writeReport(folder)).toEqual([]);
    expect(existsSync(join(folder, 'charts/plan.svg'))).toBe(true);
    writeFileSync(join(folder, 'charts/plan-mine.svg'), '');
    rmSync(join(folder, 'store'), { recursive: true });
    expect(await writeReport(folder)).toEqual([expect.stringContaining('no plan is drawn')]);
    expect(readdirSync(join(folder, 'charts'))).toEqual(['gaps.svg', 'plan-mine.svg']);
  });

  test('lists what the gate said, and the worst instances with their replay', async () => {
    const folder = await folderOf(rowsOf('adp', [0, 7, 2]), { baseline: 'gone', gateFailures: ['the plan fell'] });
    await writeReport(folder);
    const words = wordsIn(folder, 'report.html');
    expect(words).toMatch(/The gate failed\..*What failed the plan fell/);
    expect(words).toContain(
      'i1: adp is 7.000% below the optimum of 100.00. haulbench compare i1.json --seed 1 --engine ilp --engine adp --baseline gone i2:',
    );
  });

  test('10,000 runs give a small page', async () => {
    const engines = ['ilp', 'adp', 'adp-paper', 'adp-priced'];
    const rows = Array.from({ length: 10_000 }, (_, run) => {
      const instance = Math.floor(run / 4);
      const more = { group: `family ${instance % 50}`, seconds: 1 + (run % 977) };
      const failure = { ...more, status: 'failed', message: 'x'.repeat(2000) };
      return run % 13 === 0
        ? aRow(engines[run % 4], `i${instance}`, null, failure)
        : aRow(engines[run % 4], `i${instance}`, 1.001 ** run / 500, more);
    });
    const folder = await folderOf(rows, { maxGap: 1, gateFailures: rows.map((row) => `${row.instance} failed`) });
    await writeReport(folder);
    expect(wordsIn(folder, 'report.html')).toContain('On 2,500 instances');
    expect(statSync(join(folder, 'report.html')).size).toBeLessThan(2e6);
  });
});
