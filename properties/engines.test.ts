import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { ENGINES } from '../src/engines/index.js';
import { verify } from '../src/harness/verify/verify.js';
import { instancePaths, readInstance } from '../src/io/instances.js';
import { ROOT } from '../test/support.js';
import { runEnginesHere } from '../test/warm-pool.js';

// The properties are those of `haulbench verify`, which runs longer hunts. Each engine here gets a short one.
const RUNS = 40;
/** Generous, so that a slow machine stops no run. */
const timeLimit = 60;

/** An engine runs with its defaults unless they are slow. */
const specOf = (name) => ({ 'adp-paper': 'adp-paper:iterations=5' })[name] ?? name;

const IN_EVERY_CASE = [
  'flow conservation',
  'window validity',
  'class compatibility',
  'demand accounting',
  'third-party limits',
  'true objective',
  'plan ≤ optimum',
  'same seed, same plan',
  'unchanged input',
];

/** These apply only to the cases that have the term. */
const OF_AN_OPTIONAL_TERM = /optionalFleet|lateCost|end values/;

/** `optimal` declines all but tiny instances, and has properties of its own. */
const GENERAL = ENGINES.filter(({ name }) => name !== 'optimal');

describe('on random instances', () => {
  let verifications = [];
  // In one hunt, which proves each optimum once.
  beforeAll(async () => {
    runEnginesHere();
    verifications = await verify({ engines: GENERAL.map(({ name }) => specOf(name)), runs: RUNS, timeLimit });
  }, 600_000);

  test.each(GENERAL)('$name keeps every property', ({ name, exact }) => {
    const { failure, held, exercised } = verifications.find(({ engine }) => engine === specOf(name));
    expect(failure).toBeUndefined();
    expect(held).toMatchObject(Object.fromEntries(IN_EVERY_CASE.map((property) => [property, RUNS])));
    expect(held['optimum ≤ bound']).toBeGreaterThanOrEqual(exercised['prices for the bound']);
    for (const situation of ['a binding window', 'a fractional relaxation', 'a used third party', 'a missed load']) {
      expect(exercised[situation], situation).toBeGreaterThan(0);
    }
    for (const [property, cases] of exact ? Object.entries(held) : []) {
      expect(cases, property).toBeGreaterThan(OF_AN_OPTIONAL_TERM.test(property) ? 0.1 * RUNS : 0.9 * RUNS);
    }
  });
});

test('every engine and solver passes on the instances that once showed a fault', async () => {
  runEnginesHere();
  const instances = await Promise.all((await instancePaths(join(ROOT, 'instances/regressions'))).map(readInstance));
  const engines = [...GENERAL.map(({ name }) => specOf(name)), 'ilp:solver=glpk', 'ilp:solver=lp-solver'];
  for (const { engine, failure, held } of await verify({ engines, instances, timeLimit })) {
    expect({ engine, failure, plans: held['gives a plan'] }).toEqual({ engine, plans: instances.length });
  }
});
