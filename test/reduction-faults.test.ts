import { expect, test } from 'vitest';
import { instances } from '../src/harness/verify/generators.js';
import { verify } from '../src/harness/verify/verify.js';
import { bruteForced } from './brute-forced.js';
import { mutatedIlp } from './mutated-ilp.js';
import { scratch } from './support.js';
import { runEnginesHere } from './warm-pool.js';

/** A built file of the network of events, a piece of its text, and what replaces that. */
const FAULTS = {
  'no two empty legs in a row': ['events.js', '!this.hasShortcut(first, second)', 'false'],
  'a shortcut waits for free': ['events.js', 'waitEarns(instance, vehicleClass, timeSaved)', '0'],
  'a shortcut may be slower': ['events.js', 'timeSaved >= 0', 'true'],
  'nobody waits for a window to open': ['events.js', 'reached.has(loads[load].from)', 'false'],
  'a window closes early': ['events.js', 'loads[load].latest >= period', 'loads[load].latest > period'],
  'no hire in the last period of a window': ['events.js', 'latest + 1', 'latest'],
  'driving spares no waiting': ['events.js', '-waitEarns(instance, vehicleClass, arrival - period)', '0'],
  'a load spares no penalty': ['events.js', '-missEarns(instance, subject)', '0'],
  'a trip past the horizon stands in for others': ['events.js', 'arrival < periods', 'true'],
  'waiting after an arrival is free': ['event-formulation.js', 'earns + arrives.earns', 'earns'],
};

const { firstMiss } = bruteForced(instances);

test("the network of events loses no optimum of verify's default cases", async () => {
  expect(await firstMiss('ilp')).toBeUndefined();
});

test.each(Object.entries(FAULTS))('those cases catch the fault "%s"', async (_, [file, ...fault]) => {
  expect(await firstMiss(mutatedIlp(scratch(), file, fault))).toBeDefined();
});

test('verify shrinks such a fault to the two legs that show it', async () => {
  const [file, ...fault] = FAULTS['no two empty legs in a row'];
  const engine = mutatedIlp(scratch(), file, fault);
  runEnginesHere();
  const [{ failure }] = await verify({ engines: [engine], instances: [await firstMiss(engine)], timeLimit: 60 });
  expect(failure.property).toBe('supported bound');
  expect(failure.instance.lanes.filter((lane) => lane.emptyCost)).toHaveLength(2);
});
