import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { VERIFY_DEFAULTS } from '../src/harness/verify/verification.js';
import { parseInstance } from '../src/model/formats/instance-schema.js';
import { mutatedIlp } from './mutated-ilp.js';
import { haulbench } from './support.js';
import { runEnginesHere } from './warm-pool.js';

const ENGINE_FAULTS = {
  'late-departure': 'window validity',
  'early-departure': 'window validity',
  'fast-trucks': /flow conservation|true objective/,
  'reused-offer': 'third-party limits',
  'any-class': 'class compatibility',
  'no-penalty': 'true objective',
  'no-hold-cost': 'true objective',
  'overwritten-fleet-row': 'true objective',
  'forgotten-misses': 'demand accounting',
  'numbered-ids': 'known loads',
  'false-bound': 'optimum ≤ bound',
  'false-optimum': 'no false claim of optimality',
  'unsupported-bound': 'supported bound',
  'sorted-input': 'unchanged input',
  'remembers-calls': 'same seed, same plan',
  'inherited-class': 'gives a plan',
};

const legWith = (field) => ['legOf(instance, trip)', `((leg) => ({ ...leg, ${field} }))(legOf(instance, trip))`];

/** Text of the built formulation, what replaces it, and the properties of which one must then break. */
const FORMULATION_FAULTS = {
  'window a period too long': ['period <= latest', 'period <= Math.min(latest + 1, periods - 1)', /window/],
  'window a period too short': ['period <= latest', 'period < latest', /optimality|supported bound/],
  'transit a period too short': [
    ...legWith('arrival: Math.max(trip.period + 1, leg.arrival - 1)'),
    /flow|objective|optimality|supported bound/,
  ],
  'transit a period too long': [
    ...legWith("arrival: leg.arrival + (trip.kind === 'waiting' ? 0 : 1)"),
    /optimality|objective|supported bound/,
  ],
  'offer used for every load': ['[[offerRow, 1], demand]', '[demand]', /third-party/],
  'penalty left out': ['missEarns(instance, subject)', '0', /objective/],
  'hold cost left out': [...legWith("earns: trip.kind === 'waiting' ? 0 : leg.earns"), /objective/],
  'no empty move in the last period': [
    'canMake(instance, empty)',
    'canMake(instance, empty) && period < periods - 1',
    /optimality|supported bound/,
  ],
  'loss-making loads left out': [
    'if (carries)',
    'if (carries && moveEarns(instance, loaded) > 0)',
    /optimality|supported bound/,
  ],
};

const folder = mkdtempSync(join(tmpdir(), 'haulbench-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

describe('verify, with its defaults, catches and shrinks', () => {
  const failures = new Map();
  beforeAll(async () => {
    const specs = new Map([
      ...Object.keys(ENGINE_FAULTS).map((name) => [name, `./test/fixtures/verify/faults.js:fault=${name}`]),
      ...Object.entries(FORMULATION_FAULTS).map(([name, fault]) => [
        name,
        `${mutatedIlp(join(folder, name), 'formulation.js', fault)}:reduce=false`,
      ]),
      ['inexact', './test/fixtures/verify/inexact.js'],
    ]);
    // The default cases, without the default's clock, which a busy machine would run out.
    const runs = ['--runs', String(VERIFY_DEFAULTS.runs)];
    runEnginesHere();
    const engines = [...specs.values()].flatMap((spec) => ['--engine', spec]);
    const { status, stdout } = await haulbench('verify', ...engines, ...runs, '--out', join(folder, 'out'), '--json');
    expect(status).toBe(1);
    const results = JSON.parse(stdout).engines;
    for (const [index, name] of [...specs.keys()].entries()) failures.set(name, results[index].failure);
  }, 600_000);

  function expectCaught(name, property) {
    const failure = failures.get(name);
    expect(failure?.property).toMatch(property);
    const written = parseInstance(JSON.parse(readFileSync(failure.file, 'utf8')));
    expect(written).toEqual(failure.instance);
    expect(written.loads.length).toBeLessThanOrEqual(3);
    expect(written.periods).toBeLessThanOrEqual(4);
    expect(failure.minimal).toBe(true);
  }

  test.each(Object.entries(ENGINE_FAULTS))('the engine fault %s, as %s', expectCaught);

  test.each(Object.entries(FORMULATION_FAULTS))('the formulation fault "%s"', (name, [, , property]) => {
    expectCaught(name, property);
  });

  test('a poor plan from an engine that is declared exact', () => expectCaught('inexact', 'reaches the optimum'));

  test('a fault of names, and keeps only the name that matters', () => {
    const { vehicleClasses, locations, loads } = failures.get('inherited-class').instance;
    expect({ locations, loads }).toEqual({ locations: ['A'], loads: [] });
    expect(vehicleClasses).toEqual([expect.toBeOneOf(['constructor', '__proto__', 'toString'])]);
  });
});
