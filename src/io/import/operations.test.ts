import { describe, expect, test } from 'vitest';
import { DAY, distancesOf, HOUR, imported } from '../../../test/import-support.js';
import { solved } from '../../../test/support.js';
import { createRandom } from '../../model/random.js';
import { Gazetteer } from './network/gazetteer.js';

const optimumOf = async ({ instance }) => (await solved(instance, 'ilp')).run.objective;
const ROAD = { period: HOUR, roadSpeed: 50 };

describe('money', () => {
  const ORDERS = 'from,to,pickup,price,miles\nA,B,2026-05-01,1000,300\nB,C,2026-05-02,500,200\n';

  test('loaded distance costs an own truck, and a third party still earns a share of the price', async () => {
    const { instance, prices } = await imported(ORDERS, { loadedCost: 1.5, thirdPartyTrucks: 1, thirdPartyMargin: 10 });
    expect(instance.loads[0]).toMatchObject({
      ownReward: { truck: 550 },
      thirdPartyReward: { truck: 100 },
      price: 1000,
    });
    expect(prices).toEqual([500, 1000]);
  });

  test('without a loaded cost there is one warning', async () => {
    expect((await imported(ORDERS, { loadedCost: undefined })).warnings).toEqual([
      expect.stringMatching(/whole price counts as profit.*--loaded-cost/),
    ]);
  });

  test('the plan chooses the fleet', async () => {
    const result = await imported(ORDERS, { fleet: 'unit,location\n1,A\n2,A\n3,B\n', truckCost: 600 });
    expect(result.instance).toMatchObject({
      fleet: [],
      optionalFleet: [{ location: 'A', count: 2, cost: 600 }, { count: 1 }],
    });
    expect(await optimumOf(result)).toBe(900);
  });

  test('each truck pays its way to its own home', async () => {
    const fleet = 'unit,location,home\n1,A,\n2,A,C\n';
    const result = await imported(ORDERS, { fleet, returnHome: true, thirdPartyTrucks: 0, thirdPartyMargin: 5 });
    expect(result.instance.vehicleClasses).toEqual(['truck (A)', 'truck (C)', 'truck']);
    expect(result.instance.endValue.map((row) => Object.values(row).join())).toEqual([
      'B,truck (A),-300',
      'C,truck (A),-500',
      'A,truck (C),-500',
      'B,truck (C),-200',
    ]);
    expect(result.instance.truckLabels[1]).toMatchObject({ id: '2', equipment: 'truck', home: 'C' });
    // The second truck is paid all the way home.
    expect(await optimumOf(result)).toBe(1500);
  });

  test('a home that no road reaches is not free to return to', async () => {
    const { instance, warnings } = await imported(ORDERS, { fleet: 'location,home\nA,Z\n', returnHome: true });
    expect(instance.endValue.map(({ value }) => value)).toEqual([-500, -500, -500]);
    expect(warnings.join()).toContain('distance to the homes "Z"');
  });
});

describe('time', () => {
  const orders = (...rows) =>
    `from,to,pickup,latest,delivery,price,miles\n${rows.map((row) => `A,B,${row}\n`).join('')}`;
  const TIGHT = orders('2026-05-01 08:00,20:00,2026-05-01 18:00,900,300');
  const LATE = orders('2026-05-01 08:00,20:00,2026-05-01 12:30,900,300');

  test('a trip has a rest after each full stint, and a load its handling', async () => {
    const rows = [500, 551, 1200].map((miles) => `2026-05-01,,,3000,${miles}`);
    const { instance } = await imported(orders(...rows), {
      ...ROAD,
      drive: 11 * HOUR,
      rest: 10 * HOUR,
      handling: 2 * HOUR,
    });
    expect(instance.loads.map(({ travelTime }) => travelTime)).toEqual([12, 24, 46]);
    expect(instance.lanes[0].travelTime).toBe(22);
  });

  test('a deadline closes the window, but only where it is asked for', async () => {
    const latest = async (settings) => (await imported(TIGHT, settings)).instance.loads[0].latest;
    expect(await latest(ROAD)).toBe(12);
    expect(await latest({ ...ROAD, handling: HOUR / 2 })).toBe(11);
    expect(await latest({ period: HOUR, speed: 1200, column: ['delivery=delivery'] })).toBe(12);
    expect(await latest({ ...ROAD, column: ['delivery='] })).toBe(20);
    const ignoring = await imported(TIGHT, { period: HOUR });
    expect([ignoring.instance.loads[0].latest, ignoring.assumptions]).toEqual([
      20,
      expect.stringContaining('in "delivery" are ignored'),
    ]);
  });

  test('a deadline without a time is the end of its day', async () => {
    const { instance } = await imported(orders('2026-05-01 08:00,23:00,2026-05-01,900,300'), ROAD);
    expect(instance.loads[0]).toMatchObject({ latest: 18, deadline: '2026-05-02T00:00' });
  });

  test('an order that cannot meet its deadline is a bad row, unless it has only run out since', async () => {
    await expect(imported(LATE, ROAD)).rejects.toThrow('row 2, column E (delivery): 2026-05-01 12:30 cannot be met');
    const both = `${TIGHT}A,B,2026-05-02,,,900,300\n`;
    const { instance, files } = await imported(both, { ...ROAD, start: '2026-05-01 13:00', keepOpen: true });
    expect([instance.loads.length, files[0].lines]).toMatchObject([
      1,
      { 'before --start, and now past its deadline': 1 },
    ]);
  });

  test('a soft deadline charges each hour, also those that no plan avoids', async () => {
    const fleet = 'location,free\nA,2026-05-01 15:00\n';
    expect(await optimumOf(await imported(TIGHT, { ...ROAD, fleet, lateCost: 20 }))).toBe(900 - 3 * 20);
    const late = await imported(LATE, { ...ROAD, fleet, lateCost: 20, thirdPartyTrucks: 0, thirdPartyMargin: 10 });
    expect(late.instance.loads[0]).toMatchObject({ lateAnyway: 30, due: 8, thirdPartyReward: { truck: 60 } });
    expect(await optimumOf(late)).toBe(900 - 8.5 * 20);
  });

  test.each([
    [{ drive: HOUR }, /--drive and --rest are needed together\n.*--road-speed is needed/],
    [{ lateCost: 5, column: ['delivery='] }, '--late-cost needs deadlines'],
    [{ keepOpen: true }, '--start is needed'],
    [{ where: ['Status'] }, 'must be written HEADING=VALUE'],
    [{ where: ['prise=1'] }, 'there is no heading "prise" (did you mean "price"?)'],
    [{ column: ['truck=from'] }, '--fleet FILE is needed with --column truck'],
    [{ column: ['from=A*B'] }, 'only numbers can be multiplied'],
  ])('%o is refused', async (settings, message) => {
    await expect(imported(TIGHT, settings)).rejects.toThrow(message);
  });

  test('a speed that no truck has is warned of', async () => {
    expect((await imported(TIGHT, { speed: 55 })).warnings).toEqual([
      expect.stringContaining('--road-speed for an hour'),
    ]);
  });

  /** Whether some truck can be given loads that it could not drive, by trying every order of them. */
  function canFail({ loads, lanes, calendar }, exact) {
    const empty = (from, to) =>
      lanes.find((lane) => lane.from === from && lane.to === to) ?? { travelTime: 0, distance: 0 };
    const follow = (load, period, time, done) =>
      loads.some((next) => {
        const move = empty(load.to, next.from);
        const leaves = Math.max(next.earliest, period + load.travelTime + move.travelTime);
        if (done.includes(next) || leaves > next.latest) return false;
        const { pickup, latest } = exact[loads.indexOf(next)];
        const real = Math.max(pickup, leaves * calendar.periodMinutes, time + load.minutes + (move.distance * 60) / 50);
        return real > latest + 1e-6 || follow(next, leaves, real, [...done, next]);
      });
    return loads.some((load, index) => follow(load, load.earliest, exact[index].pickup, [load]));
  }

  test('the clock is called coarse whenever a plan could not be driven, and the period that is named can be', async () => {
    const random = createRandom(7);
    const verdicts = new Set();
    for (let trial = 0; trial < 30; trial++) {
      const exact = Array.from({ length: 6 }, () => {
        const pickup = 30 * random.int(0, 90);
        return { pickup, latest: pickup + 30 * random.int(0, 8) };
      });
      const at = (minutes) => new Date(Date.UTC(2026, 4, 1, 0, minutes)).toISOString().slice(0, 16);
      const rows = exact.map(
        ({ pickup, latest }, index) => `${['A,B', 'B,A'][index % 2]},${at(pickup)},${at(latest)},900,185`,
      );
      const attempt = (period) =>
        imported(`from,to,pickup,latest,price,miles\n${rows.join('\n')}`, {
          roadSpeed: 50,
          start: '2026-05-01',
          period,
        });
      const { instance, warnings } = await attempt(4 * HOUR);
      const [, length, unit] = /--period (\d+)([hm]) keeps/.exec(warnings.join()) ?? [];
      expect(length !== undefined).toBe(canFail(instance, exact));
      verdicts.add(length !== undefined);
      if (length)
        expect(canFail((await attempt(length * (unit === 'h' ? HOUR : HOUR / 60))).instance, exact)).toBe(false);
    }
    expect(verdicts.size).toBe(2);
  });
});

describe('the next morning', () => {
  const ORDERS = `order,from,to,pickup,latest,price,miles,status,driver
1,A,B,2026-05-01 20:00,,900,325,Rolling,t1
2,B,C,2026-05-02 01:00,06:00,500,100,Booked,T1
3,C,A,2026-05-02 12:00,,900,400,Open,
4,A,B,2026-05-02 09:00,,900,325,Cancelled,T2
5,A,C,2026-04-28 09:00,,900,400,Done,T2
`;
  const FLEET = 'unit,location,free,state of repair\nT1,A,,ok\nT2,A,2026-05-01,ok\nT3,B,,shop\n';
  const MORNING = {
    ...ROAD,
    fleet: FLEET,
    start: '2026-05-02',
    column: ['truck=driver'],
    where: ['status!=cancelled'],
    fleetWhere: ['D=ok'],
  };

  test('a truck is free where and when it has delivered all that it was given', async () => {
    const { instance, files, warnings } = await imported(ORDERS, { ...MORNING, returnHome: true, truckCost: 50 });
    expect(instance.loads.map(({ id }) => id)).toEqual(['3']);
    expect(instance.fixedLoads).toMatchObject([
      { id: '1', truck: 'T1', delivered: '2026-05-02T02:30' },
      { id: '2', truck: 'T1', ready: '2026-05-02T02:30', delivered: '2026-05-02T04:30', price: 500 },
    ]);
    expect(instance.fleet).toMatchObject([{ location: 'C', period: 5 }]);
    // The fleet's row of T2 is later news than its old order.
    expect(instance.optionalFleet).toMatchObject([{ location: 'A', period: 0, count: 1 }]);
    expect(instance.truckLabels[0]).toMatchObject({ id: 'T1', home: 'A' });
    expect(files.map(({ lines }) => lines)).toEqual([
      { header: 1, 'left out by --where': 1, 'delivered before --start': 1, 'given to a truck': 2, load: 1 },
      { header: 1, 'left out by --fleet-where': 1, truck: 2 },
    ]);
    expect(warnings).toEqual([]);
  });

  test.each([
    ['T3', 'row 2, column I (driver): "T3" is left out by --fleet-where'],
    ['T11', '"T11" is not in the fleet (did you mean "T1"?)'],
  ])('an order that is given to %s is a bad row', async (truck, message) => {
    await expect(imported(ORDERS.replace('t1', truck), MORNING)).rejects.toThrow(message);
  });

  test('values for one heading are alternatives, and one that no row has is warned of', async () => {
    const { instance, warnings } = await imported(ORDERS, {
      where: ['status=Open', 'status=Booked', 'status=Rollin', 'from!=B'],
    });
    expect(instance.loads.map(({ id }) => id)).toEqual(['3']);
    expect(warnings).toEqual([
      expect.stringContaining('no row has "Rollin" under "status" (--where) (did you mean "Rolling"?)'),
    ]);
  });
});

describe('places', () => {
  const orders = (...pairs) =>
    `from,to,pickup,price,km\n${pairs.map((pair, day) => `${pair},2026-05-0${day + 1},900,300\n`).join('')}`;
  const DEGREE = (6371 * Math.PI) / 180;

  test('paths through other loads are warned of, until a file gives coordinates', async () => {
    const chain = orders('A,B', 'B,C', 'C,D', 'D,E');
    expect((await imported(chain)).warnings).toEqual([
      expect.stringMatching(
        /12 of the 20.*"A" to "E" is 1,200 km by way of "B", "C", "D".*--country CODE, --places FILE/,
      ),
    ]);
    const places = 'Town;Latitude;Longitude\na;0;10\nB;0;12\nC;2;12\nD;2,5;10,5\nE;1;10\nElsewhere;50;50\n';
    const { instance, warnings } = await imported(chain, { places, detour: 1 });
    expect(distancesOf(instance)['A>E']).toBeCloseTo(DEGREE, 1);
    expect(warnings).toEqual([]);
  });

  test('coordinates that defy a distance, or are missing, are warned of', async () => {
    const { warnings } = await imported(orders('A,B', 'B,C'), { places: 'name,lat,lon\nA,0,10\nB,0,30\n' });
    expect(warnings).toEqual([
      expect.stringContaining('no coordinates were found for "C"'),
      expect.stringContaining('row 2 (300 km, against 2,224 in a straight line)'),
    ]);
  });

  test('orders and trucks may have coordinates alone', async () => {
    const list = 'origin lat,origin lon,dest lat,dest lon,pickup,price\n0,10,-1,10,2026-05-01,900\n';
    const { instance } = await imported(list, { fleet: 'lat,lng\n0.0,10.0\n', detour: 1 });
    expect(instance.locations).toEqual(['0.0000N 10.0000E', '1.0000S 10.0000E']);
    expect(instance.loads[0].distance).toBeCloseTo(DEGREE, 2);
  });

  test('the gazetteer reads a town under its usual spellings, and guesses none', async () => {
    const gazetteer = await Gazetteer.of('us, br,CA');
    const statesOf = (name) =>
      gazetteer
        .find(name)
        .map(({ state }) => state)
        .join();
    // biome-ignore format: a table
    for (const [names, state] of [
      [['Dallas, TX', 'DALLAS TX 75201', 'Dock 4, Dallas, Texas, USA', 'Dallas, TX, US', 'Ft. Worth (TX)'], 'Texas'],
      [['Saint Louis, MO', 'St Louis/MO'], 'Missouri'],
      [['New York, NY'], 'New York'],
      [['Winston-Salem, NC'], 'North Carolina'],
      [['Long Beach, CA'], 'California'],
      [['SAO PAULO, SP', 'Campinas - SP'], 'São Paulo'],
      [['Curitiba-PR'], 'Paraná'],
      [['Brasília, DF'], 'Federal District'],
      [['London, ON'], 'Ontario'],
      [['Seattle, TX', 'Nowhere at all', ''], ''],
    ]) for (const name of names) expect(statesOf(name), name).toBe(state);
    expect(statesOf('Portland')).toMatch(/Maine.*Oregon/);
  });

  test('a name that fits several towns is asked about, unless a file settles it', async () => {
    const list = orders('Seattle,Portland');
    await expect(imported(list, { country: 'US' })).rejects.toThrow(/--places FILE:\n {2}"Portland" fits towns in/);
    expect((await imported(list, { country: 'US', places: 'name,lat,lon\nPortland,45.5,-122.7\n' })).warnings).toEqual(
      [],
    );
  });
});

test('every whole cycle that makes the means can be a scenario', async () => {
  const list = `from,to,pickup,price,km,count\n${[
    [4, 3],
    [18, 1],
    [25, 5],
  ]
    .map(([day, count]) => `A,B,2026-05-${day},100,50,${count}\n`)
    .join('')}`;
  const weekly = { cycle: 7 * DAY, scenariosOut: 'a.json' };
  const counts = (scenarios) => scenarios.map(({ L1 }) => L1);
  expect(counts((await imported(list, weekly)).scenarios)).toEqual([3, 0, 1, 5]);
  expect(counts((await imported(list, { ...weekly, end: '2026-05-27' })).scenarios)).toEqual([3, 0, 1]);
  const split = await imported(list, { ...weekly, testCycles: 1, trainScenariosOut: 'b.json' });
  expect([split.trainScenarios, split.scenarios].map(counts)).toEqual([[3, 0, 1], [5]]);
});

test('third-party offers count toward the size of the file', async () => {
  const orders = `from,to,pickup,price,km\n${'A'.repeat(2000)},B,2026-05-01,100,50\n`;
  const settings = { period: HOUR, window: 70_000 * HOUR, thirdPartyTrucks: 1, thirdPartyMargin: 5 };
  await expect(imported(orders, settings)).rejects.toThrow('its file would pass the limit of 128 MiB');
});

describe('a column that qualifies another', () => {
  const orders = (...codes) =>
    `from,to,pickup,price,distance,Code\n${codes.map((code, at) => `A,B${at},2026-05-01,200,100,${code}\n`).join('')}`;
  const each = async (field, ...given) => (await imported(...given)).instance.loads.map((load) => load[field]);

  test.each([
    ['MI', 'N/A'],
    ['MI', '-'],
    ['milhas', ''],
  ])('gives the unit %s, also beside "%s"', async (miles, gap) => {
    expect(await each('distance', orders('KM', 'KM', miles, gap))).toEqual([100, 100, 160.934, 100]);
  });

  test('gives rate types and currencies, also beside N/A', async () => {
    expect(await each('price', orders('flat', 'per km', 'N/A'))).toEqual([200, 20_000, 200]);
    expect((await imported(orders('USD', 'EUR', 'N/A'))).warnings.join()).toContain('several currencies');
  });

  test('is no licence to take an unknown unit for km', async () => {
    await expect(imported(orders('MI', 'yd'), { column: ['distanceUnit=Code'] })).rejects.toThrow(
      'row 3, column F (Code): "yd" must be km, miles or metres',
    );
  });
});
