import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { bruteForce } from '../../harness/verify/brute-force.js';
import { parseInstance } from '../../model/formats/instance-schema.js';
import { createRandom } from '../../model/random.js';
import { readMdvsp } from './read.js';

const TWO_TRIPS = '1 2 2\n-1 100 150\n110 -1 7\n120 -1 -1\n';
const read = (contents, path = 'day.inp') => readMdvsp(Buffer.from(contents), path);

/** The cheapest schedule, found on the file's own terms. Trips may follow only those with lower numbers. */
function cheapestSchedule(fleets, costs) {
  const depots = fleets.length;
  const cost = (from, to) => (costs[from][to] < 0 ? Number.POSITIVE_INFINITY : costs[from][to]);
  const extend = (trip, routes) => {
    if (trip === costs.length) return routes.reduce((sum, { depot, last }) => sum + cost(last, depot), 0);
    const onward = routes.map(
      (route, at) => cost(route.last, trip) + extend(trip + 1, routes.with(at, { ...route, last: trip })),
    );
    const fresh = [...fleets.keys()]
      .filter((depot) => routes.filter((route) => route.depot === depot).length < fleets[depot])
      .map((depot) => cost(depot, trip) + extend(trip + 1, [...routes, { depot, last: trip }]));
    return Math.min(...onward, ...fresh);
  };
  return extend(depots, []);
}

test('the optimum is minus the cheapest schedule, with tight fleets and barred ways out and home', async () => {
  const random = createRandom(1);
  let feasible = 0;
  for (let round = 0; round < 400; round++) {
    const fleets = Array.from({ length: random.int(1, 3) }, () => random.int(0, 2));
    const [depots, trips] = [fleets.length, random.int(1, 5)];
    const barred = random.pick([0, 25]);
    const vehicle = random.pick([0, 500]);
    const costOf = (from, to) => {
      if (from >= depots && to >= depots) return to > from && random.int(0, 2) > 0 ? random.int(0, 3) ** 7 : -1;
      return (from < depots && to < depots) || random.int(0, 99) < barred ? -1 : vehicle + random.int(0, 60);
    };
    const size = { length: depots + trips };
    const costs = Array.from(size, (_, from) => Array.from(size, (_, to) => costOf(from, to)));
    const cheapest = cheapestSchedule(fleets, costs);
    if (!Number.isFinite(cheapest)) continue;
    feasible++;
    const text = [depots, trips, ...fleets, ...costs.flat()].join(' ');
    expect(bruteForce(parseInstance(await read(text))), text).toBe(0 - 100 * cheapest);
  }
  expect(feasible).toBeGreaterThan(150);
});

test('with vehicles to spare, the penalty is just above the dearest trip driven alone', async () => {
  expect((await read(TWO_TRIPS)).loads.map((load) => load.penalty)).toEqual([271, 271]);
});

test('packing, a byte-order mark and line endings make no difference', async () => {
  const plain = await read(TWO_TRIPS);
  expect(plain.name).toBe('day');
  expect(await read(gzipSync(TWO_TRIPS), 'in/day.INP.gz')).toEqual(plain);
  expect(await read(`\ufeff${TWO_TRIPS.replaceAll('\n', '\r\n')}`, 'day.inp.gz')).toEqual(plain);
});

describe('a bad file is refused, with the place', () => {
  test.each([
    ['', 'line 1, column 1: the file ends early; the number of depots is missing'],
    [TWO_TRIPS.slice(0, -4), 'line 4, column 7: the file ends early; the cost from trip 2 to trip 2 is missing'],
    [TWO_TRIPS.replace('7', '7.5'), 'line 3, column 8: the cost from trip 1 to trip 2 is "7.5"; it must be a whole'],
    [TWO_TRIPS.replace('150', '-2'), 'line 2, column 8: the cost from depot 1 to trip 2 is "-2"'],
    [TWO_TRIPS.replace('2\n', '-1\n'), 'line 1, column 5: the number of vehicles at depot 1 is "-1"'],
    [`${TWO_TRIPS}9`, 'line 5, column 1: "9" is one too many'],
    ['900000 900000', 'line 1, column 14: the file ends early'],
    [TWO_TRIPS.replace('120 -1', '120 3'), 'trips may follow each other in a circle, trip 2 → trip 1 → trip 2'],
    [TWO_TRIPS.replace('120 -1 -1', '120 -1 0'), 'trips may follow each other in a circle, trip 2 → trip 2'],
    [gzipSync(TWO_TRIPS).subarray(0, 20), 'the gzip file is damaged: it ends early, after 20 bytes'],
    [gzipSync(TWO_TRIPS).fill(0, 12, 18), 'the gzip file is damaged'],
  ])('%#', async (contents, message) => {
    await expect(read(contents)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining(`day.inp: ${message}`),
    });
  });
});
