import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import greedy from '../examples/engines/greedy.js';
import { instancesWithAllTerms as instances } from '../src/harness/verify/generators.js';
import { readInstance } from '../src/io/instances.js';
import { readJson } from '../src/io/json.js';
import { checkPlan } from '../src/model/checker/check.js';
import { InputError } from '../src/model/errors.js';
import { parseInstance } from '../src/model/formats/instance-schema.js';
import { parsePlan } from '../src/model/formats/plan.js';
import { scratch } from '../test/support.js';

const NUMBERS = [0, -0, 1, -1, 2, 0.5, 0.305, 1e-7, 1e9, 1e13, 1e18, 2 ** 53 - 1, 1 - 2 ** 53, 1e21, 1e308, -1e308];
const KEYS = ['__proto__', 'constructor', 'mean', 'count', 'prices', '$schema', 'S', ''];

/** Every [parent, key] in a document. */
function places(parent) {
  if (typeof parent !== 'object' || parent === null) return [];
  return Object.keys(parent).flatMap((key) => [[parent, key], ...places(parent[key])]);
}

const put = (parent, key, value) =>
  Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true });

const mutation = fc.oneof(
  fc.constantFrom(...NUMBERS).map((number) => (parent, key) => put(parent, key, number)),
  fc.jsonValue({ maxDepth: 2 }).map((value) => (parent, key) => put(parent, key, structuredClone(value))),
  // JSON has no named keys in an array, and a `constructor` there would slow every array of this process for good.
  fc.constantFrom(...KEYS).map((other) => (parent, key) => Array.isArray(parent) || put(parent, other, parent[key])),
  fc.constant((parent, key) => (Array.isArray(parent) ? parent.splice(key, 1) : delete parent[key])),
  fc.constant((parent, key) => put(parent, key, Array.isArray(parent[key]) ? [...parent[key], ...parent[key]] : [])),
);
const mutations = fc.array(fc.tuple(fc.noBias(fc.nat()), mutation), { minLength: 1, maxLength: 3 });

function mutated(document, changes) {
  const copy = JSON.parse(JSON.stringify(document));
  for (const [place, change] of changes) {
    const all = places(copy);
    change(...all[place % all.length]);
  }
  return JSON.parse(JSON.stringify(copy));
}

/** Runs a property whose reader must accept or refuse each document, and must be seen to do both. */
async function expectNoCrash(arbitraries, numRuns, read) {
  const seen = { accepted: 0, refused: 0 };
  const property = fc.asyncProperty(...arbitraries, async (...values) => {
    try {
      await read(...values);
      seen.accepted++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).toMatch(/input\.json: \S/);
      seen.refused++;
    }
  });
  await fc.assert(property, { seed: 1, numRuns });
  expect(Math.min(seen.accepted, seen.refused)).toBeGreaterThan(numRuns / 100);
}

const planFor = (instance) => ({
  ...greedy.solve(instance),
  empty: instance.lanes.slice(0, 2).map(({ from, to }) => ({ from, to, period: 0, vehicleClass: 'S', count: 1 })),
  bound: 1e12,
  prices: instance.loads.map(({ id }) => ({ load: id, price: 1.5 })),
});

test('a mutated instance is refused with a message, or can have a plan checked against it', () =>
  expectNoCrash([instances, mutations], 1000, (instance, changes) => {
    const accepted = parseInstance(mutated(instance, changes), 'input.json');
    expect(checkPlan(accepted, planFor(instance)).objective).not.toBeNaN();
  }));

test('a mutated plan is refused with a message, or gets a verdict', () =>
  expectNoCrash([instances, mutations], 1000, (instance, changes) => {
    const accepted = parsePlan(mutated(planFor(instance), changes), 'input.json');
    expect(checkPlan(instance, accepted).objective).not.toBeNaN();
  }));

test('a file with damaged bytes is refused with a message, or read', () => {
  const file = join(scratch(), 'input.json');
  const damage = fc.record({ at: fc.noBias(fc.nat()), cut: fc.nat(2), bytes: fc.uint8Array({ maxLength: 2 }) });
  return expectNoCrash([instances, fc.boolean(), damage], 400, async (instance, isPlan, { at, cut, bytes }) => {
    const whole = Buffer.from(JSON.stringify(isPlan ? planFor(instance) : instance));
    const start = at % whole.length;
    writeFileSync(file, Buffer.concat([whole.subarray(0, start), bytes, whole.subarray(start + cut)]));
    const quiet = { warn: () => undefined };
    return isPlan ? parsePlan(await readJson(file, quiet), file) : readInstance(file, quiet);
  });
});
