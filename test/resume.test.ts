import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadCases } from '../src/harness/compare/cases.js';
import { withComparison } from '../src/harness/compare/compare.js';
import { withRunStore } from '../src/harness/store/run-store.js';
import { writeReport } from '../src/report/html/write.js';
import { ACTOR, linesOf, start, TINY, until, untimed } from './harness-support.js';
import { wordsIn } from './report-support.js';
import { haulbench, ROOT, scratch, shorten, within } from './support.js';

const COMPARE = ['compare', '--family', TINY, '--count', '6', '--engine', 'adp-priced', '--engine', ACTOR];

test('Ctrl-C, kill -9 and a torn line end in the results of an undisturbed run, with no run repeated', async () => {
  const [calm, out] = [scratch(), scratch()];
  const [log, CALL_LOG] = [join(out, 'runs.jsonl'), join(scratch(), 'calls')];
  await haulbench(...COMPARE, '--out', calm);

  for (const [STALL_SEED, signal] of [
    ['2', 'SIGINT'],
    ['4', 'SIGKILL'],
  ]) {
    const run = start([...COMPARE, '--out', out], { CALL_LOG, STALL_SEED });
    await until(() => linesOf(CALL_LOG).includes(STALL_SEED));
    await run.kill(signal);
  }
  shorten('stale', 2);
  appendFileSync(log, '{"version":1,"runKey":"0a4');
  const { status, stderr } = await within({ env: { CALL_LOG } }, () =>
    haulbench(...COMPARE, '--out', out, '--jobs', '2'),
  );

  expect([status, stderr]).toEqual([0, expect.stringContaining('reusing 7 of 12 runs')]);
  expect(untimed(out)).toEqual(untimed(calm));
  expect(linesOf(CALL_LOG).sort().join('')).toBe('12234456');
  expect(linesOf(log).map((line) => JSON.parse(line))).toHaveLength(12);
});

test('a second process is turned away from a folder in use, and the first finishes unharmed', async () => {
  const [out, notes] = [scratch(), scratch()];
  const env = { CALL_LOG: join(notes, 'calls'), STALL_SEED: '2', STALL_UNTIL: join(notes, 'go') };
  const first = start([...COMPARE, '--out', out], env);
  await until(() => linesOf(env.CALL_LOG).includes('2'));
  shorten('lock', 0.3);
  const second = await haulbench(...COMPARE, '--out', out);
  expect([second.status, second.stderr]).toEqual([
    2,
    expect.stringContaining('another haulbench is using this folder'),
  ]);
  writeFileSync(env.STALL_UNTIL, '');
  expect((await first.ended).status).toBe(0);
  expect(linesOf(join(out, 'runs.jsonl'))).toHaveLength(12);
});

test('a run is reused only when instance, options, code, time limit and seed all match', async () => {
  const [out, plugin] = [scratch(), join(scratch(), 'engine.mjs')];
  writeFileSync(plugin, `export { default } from ${JSON.stringify(join(ROOT, ACTOR))};\n`);
  const [entry] = await loadCases({ paths: [], families: [TINY], count: 1, seed: 1 });
  const reused = async (change) => {
    let tally = { reused: -1 };
    const onTally = (latest) => {
      tally = latest;
    };
    await withComparison({ cases: [entry], engines: [plugin], onTally, ...change }, (run) => withRunStore(out, run));
    return tally.reused;
  };
  expect(await reused({})).toBe(0);
  expect(await reused({ cases: [{ ...entry, source: ['moved.json'] }] })).toBe(1);
  expect(await reused({ cases: [{ ...entry, instance: { ...entry.instance, periods: 4 } }] })).toBe(0);
  expect(await reused({ cases: [{ ...entry, seed: 2 }] })).toBe(0);
  expect(await reused({ engines: [`${plugin}:seed=9`] })).toBe(0);
  expect(await reused({ timeLimit: 100 })).toBe(0);
  appendFileSync(plugin, '// edited\n');
  expect(await reused({})).toBe(0);
});

test('after kill -9 no earlier verdict stands, and report shows the finished runs as incomplete', async () => {
  const [out, CALL_LOG] = [scratch(), join(scratch(), 'calls')];
  const gated = (count) => ['compare', '--family', TINY, '--count', count, '--engine', 'adp-priced', '--engine', ACTOR];
  const flags = ['--max-gap', '1000', '--out', out];
  await haulbench(...gated('1'), ...flags);
  expect(wordsIn(out, 'summary.md')).toContain('the gates passed');
  const run = start([...gated('3'), ...flags], { CALL_LOG, STALL_SEED: '2' });
  await until(() => linesOf(CALL_LOG).includes('2'));
  await run.kill();
  appendFileSync(join(out, 'rows.jsonl'), '{"version":1,"eng');

  expect(wordsIn(out, 'summary.md')).toContain('incomplete');
  expect(linesOf(join(out, 'junit.xml'))[1]).toContain('errors="1"');
  expect(['report.html', 'results.csv', 'benchmark.json'].filter((file) => existsSync(join(out, file)))).toEqual([]);
  await writeReport(out);
  expect(wordsIn(out, 'report.html')).toMatch(/Incomplete: 3 of 6 runs finished.* gap is .* [\d.]+% for/);
});
