import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { named } from '../../../test/support.js';
import { instanceJsonSchema, parseInstance } from './instance-schema.js';
import { LIMITS } from './limits.js';

function changed(change) {
  const instance = named('example');
  change(instance);
  return instance;
}

function refusal(change) {
  try {
    parseInstance(changed(change), 'in.json');
  } catch (error) {
    expect(error.name).toBe('InputError');
    return error.message;
  }
  return 'accepted';
}

const set = (path, value) => (instance) => {
  const keys = path.split('.');
  keys.slice(0, -1).reduce((part, key) => part[key], instance)[keys.at(-1)] = value;
};
const example = named('example');

// biome-ignore format: a case a line
test.each([
  ['flete', [], 'unknown key "flete" (did you mean "fleet"?)'],
  ['loads.0.penalti', 1, 'loads[0]: unknown key "penalti" (did you mean "penalty"?)'],
  ['lanes.0.to', 'b', 'lanes[0].to: "b" is an unknown location (did you mean "B"?)'],
  ['fleet.0.location', 'Recife', 'fleet[0].location: "Recife" is an unknown location'],
  ['loads.0.from', 'Recife', 'loads[0].from: "Recife" is an unknown location'],
  ['thirdParty.0.vehicleClass', 'U', 'thirdParty[0].vehicleClass: "U" is an unknown vehicle class'],
  ['loads.0.ownReward.U', 1, 'loads[0].ownReward.U: "U" is an unknown vehicle class'],
  ['loads.0.thirdPartyReward.U', 1, 'loads[0].thirdPartyReward.U: "U" is an unknown vehicle class'],
  ['lanes.0.emptyCost.big rig', 1, 'lanes[0].emptyCost["big rig"]: "big rig" is an unknown vehicle class'],
  ['holdCost.constructor', 1, 'holdCost.constructor: "constructor" is an unknown vehicle class'],
  ['loads.1', example.loads[0], 'loads[1].id: "AB1" is repeated; ids must be distinct'],
  ['locations.2', 'A', 'locations[2]: "A" is repeated; names must be distinct'],
  ['vehicleClasses.2', 'S', 'vehicleClasses[2]: "S" is repeated; names must be distinct'],
  ['lanes.2', example.lanes[0], 'lanes[2]: the lane from "A" to "B" is repeated'],
  ['loads.0.earliest', 2, 'loads[0].latest: 1 is before earliest (2); the window is reversed'],
  ['loads.0.latest', 3, 'loads[0].latest: 3 is outside the horizon; periods run from 0 to 2'],
  ['fleet.0.period', 3, 'fleet[0].period: 3 is outside the horizon; periods run from 0 to 2'],
  ['thirdParty.0.period', -1, 'thirdParty[0].period: -1 must not be negative'],
  ['version', 2, 'version: 2 is newer than this haulbench, which reads version 1; upgrade haulbench'],
  ['loads.0.to', 'A', 'loads[0].to: there is no lane from "A" to "A"; every load needs its lane, or a travelTime of its own'],
  ['lanes.1.to', 'B', 'lanes[1].emptyCost: the lane from "B" to itself serves local loads and takes no emptyCost'],
  ['lanes.0.travelTime', 0, 'lanes[0].travelTime: 0 must be at least 1'],
  ['lanes.0.emptyCost.S', -1, 'lanes[0].emptyCost.S: -1 must not be negative'],
  ['holdCost.S', -1, 'holdCost.S: -1 must not be negative'],
  ['loads.0.penalty', -1, 'loads[0].penalty: -1 must not be negative'],
  ['loads.0.ownReward.S', 0.305, 'loads[0].ownReward.S: 0.305 must have at most two decimals'],
  ['loads.0.count', 1.5, 'loads[0].count: 1.5 must be a whole number'],
  ['fleet.0.count', -2, 'fleet[0].count: -2 must not be negative'],
  ['loads.0.count', undefined, 'loads[0].count: is missing; a load needs a count or a mean'],
  ['loads.0.mean', 2, 'loads[0].mean: 2 stands beside a count; a load takes a count or a mean, not both'],
  ['loads.0.penalty', undefined, 'loads[0].penalty: is missing; it must be a number'],
  ['loads.0.penalty', 9e12, 'totals could reach 3.60e+15 cents, too large to stay exact'],
  ['periods', 100_001, 'periods: 100001 must be at most 100000'],
  ['loads.0.count', 2e9, 'loads[0].count: 2000000000 must be at most 1000000000'],
])('refuses a bad %s (%#)', (path, value, message) => {
  expect(refusal(set(path, value))).toContain(`in.json: ${message}`);
});

test('a newer version is the only complaint about a newer file', () => {
  expect(refusal((instance) => Object.assign(instance, { version: 2, depots: [] }))).not.toContain('depots');
});

test('uncertain demand is sent to simulate', () => {
  const uncertain = ({ loads }) => Object.assign(loads[0], { count: undefined, mean: 2.5 });
  expect(refusal(uncertain)).toContain('loads[0].mean: 2.5 makes demand uncertain; use "haulbench simulate"');
});

test('binary noise is rounded, and rewards may be negative', () => {
  const { loads } = parseInstance(changed(set('loads.0.ownReward', { S: 0.1 + 0.2, T: -4 })));
  expect(loads[0].ownReward).toEqual({ S: 0.3, T: -4 });
});

describe('limits', () => {
  const many = (count, prefix) => Array.from({ length: count }, (_, index) => `${prefix}${index}`);

  test('a small file cannot ask for a vast model', () => {
    const vast = (instance) => Object.assign(instance, { periods: 100_000, locations: ['A', 'B', ...many(200, 'L')] });
    expect(refusal(vast)).toMatch(/periods times locations times classes come to \d+; the limit is 20000000/);
  });

  test('an overlong list is refused before its rows are looked at', () => {
    expect(refusal(set('loads', new Array(LIMITS.rows + 1).fill(null)))).toBe(
      'in.json: loads: has 1000001 rows; the limit is 1000000',
    );
  });

  test('complaints about a long list of faulty rows are cut short', () => {
    const lines = refusal(set('loads', new Array(LIMITS.rows).fill({}))).split('\n');
    expect([lines.length, lines[0], lines[100]]).toEqual([
      101,
      'in.json: loads[0].id: is missing; it must be text',
      'and many more',
    ]);
  });

  test('many classes on many loads are refused, though few of them make arcs', () => {
    const wide = (instance) => {
      instance.vehicleClasses.push(...many(10_000, 'C'));
      instance.loads = many(2001, 'D').map((id) => ({ ...example.loads[0], id }));
    };
    expect(refusal(wide)).toContain('lanes and loads times classes come to');
  });
});

test('the JSON Schema admits instances, and refuses what its shape can', () => {
  const admits = (instance) => z.fromJSONSchema(instanceJsonSchema()).safeParse(instance).success;
  expect([example, named('edge/local-loads'), changed(set('$schema', 'x.json'))].map(admits)).not.toContain(false);
  const faulty = [set('flete', []), set('holdCost.S', -1), set('loads.0.ownReward.S', 'x'), set('lanes', undefined)];
  expect(faulty.map(changed).map(admits)).not.toContain(true);
});
