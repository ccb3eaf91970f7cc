import { join } from 'node:path';
import { expect, test } from 'vitest';
import { instancesWithAllTerms } from '../src/harness/verify/generators.js';
import { verify } from '../src/index.js';
import { certifiedBound } from '../src/model/checker/certificate.js';
import { bruteForced } from './brute-forced.js';
import { mutatedCopy, mutatedIlp } from './mutated-ilp.js';
import { haulbench, ROOT, scratch } from './support.js';
import { runEnginesHere } from './warm-pool.js';

const { cases, firstMiss } = bruteForced(instancesWithAllTerms);
const missesAnOptimum = async (engine) => (await firstMiss(engine)) !== undefined;
const boundsTooLow = (bound) => cases.some(({ instance, optimum }) => bound(instance, []) < optimum);

test("ilp and the certificate are right on verify's default cases with all terms", async () => {
  expect([await missesAnOptimum('ilp'), boundsTooLow(certifiedBound)]).toEqual([false, false]);
});

test.each(
  Object.entries({
    'a later departure stands in for an earlier one': [
      'events.js',
      'earnings[route] >= earns',
      'earnings[route] > -Infinity',
    ],
    'no truck runs empty only to end somewhere better': ['events.js', '+ betterEnd +', '+ Math.min(0, betterEnd) +'],
    'a trip that outlasts the horizon ends nowhere': [
      'events.js',
      '+ betterEnd +',
      '+ (arrival >= periods ? 0 : betterEnd) +',
    ],
    'a third party is never late': ['terms.js', 'move.period > due', "move.period > due && move.kind === 'loaded'"],
    'an optional truck is free': ['terms.js', '-optionalFleet[row].cost', '0'],
  }),
)('those cases catch in ilp the fault "%s"', async (_, [file, ...fault]) => {
  expect(await missesAnOptimum(mutatedIlp(scratch(), file, fault))).toBe(true);
});

test.each(
  Object.entries({
    'timing is free': [
      'fleet-value.js',
      'watch.steady)\n            schedule(',
      'watch.steady && period <= watch.trip.freeUntil) schedule(',
    ],
    'the end is worth 0 when pruning': ['fleet-value.js', 'earned + ends[trip.to] > ends[trip.from]', 'earned > 0n'],
  }),
)('those cases catch in the certificate the fault "%s"', async (_, [file, ...fault]) => {
  const faulty = await import(join(mutatedCopy('model/checker', scratch(), file, fault), 'certificate.js'));
  expect(boundsTooLow(faulty.certifiedBound)).toBe(true);
});

const planted = (fault) => `${join(ROOT, 'test/fixtures/verify/faults.js')}:fault=${fault}`;

test('a plug-in meets the optional terms only with --all-terms, and is told which it left out', async () => {
  runEnginesHere();
  const engines = ['no-end-value', 'no-late-cost', 'free-trucks'].flatMap((fault) => ['--engine', planted(fault)]);
  expect((await haulbench('verify', ...engines, '--runs', '10')).status).toBe(0);
  const { status, stdout } = await haulbench(
    'verify',
    ...engines,
    '--all-terms',
    '--runs',
    '200',
    '--out',
    scratch(),
    '--json',
  );
  const [ends, late, free] = JSON.parse(stdout).engines.map(({ failure }) => failure);
  expect(status).toBe(1);
  expect(ends).toMatchObject({
    message: expect.stringContaining('it leaves out endValue'),
    instance: { loads: [], periods: 1 },
  });
  expect(late).toMatchObject({
    message: expect.stringContaining('it leaves out lateCost'),
    minimal: true,
  });
  expect(free.property).toMatch(/flow conservation|true objective/);
});

test('the example engine knows all terms', async () => {
  runEnginesHere();
  const engines = [join(ROOT, 'examples/engines/greedy.js')];
  expect(await verify({ engines, allTerms: true, runs: 20, timeLimit: 60 })).toMatchObject({ passed: true });
});
