import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { examplePlan, homeward, homewardPlan, labelled } from '../../../test/example-plan.js';
import { generated, named, readCsv, scratch, solved } from '../../../test/support.js';
import { instancesWithAllTerms } from '../../harness/verify/generators.js';
import { checkPlan } from '../../model/checker/check.js';
import { centsOf, ledgerOf } from '../../model/checker/ledger.js';
import { toCents } from '../../model/money.js';
import { openWorkbook } from '../workbook/open.js';
import { Misses } from './missed.js';
import { trucksOf } from './trucks.js';
import { writeDispatchSheet, writeTruckSheet } from './write.js';

const lines = (path) => readCsv(path).map((row) => Object.values(row).join());

async function dated(periodMinutes) {
  const instance = { ...named('example'), calendar: { start: '2026-05-31T00:00', periodMinutes } };
  return [instance, (await solved(instance, 'ilp')).plan];
}

test.each([
  [1440, '1,2026-06-01,loaded,A,B,2,2026-06-02,S,2,AB1,44'],
  [720, '1,2026-05-31 12:00,loaded,A,B,2,2026-06-01 00:00,S,2,AB1,44'],
])('with periods of %d minutes, the dispatch sheet shows dates', async (minutes, line) => {
  const path = join(scratch(), 'dispatch.csv');
  await writeDispatchSheet(path, ...(await dated(minutes)), expect.unreachable);
  expect(lines(path)[1]).toBe(line);
});

test('a workbook holds every view, with real dates and numbers', async () => {
  const path = join(scratch(), 'plan.xlsx');
  await writeDispatchSheet(path, ...(await dated(720)), expect.unreachable);
  const sheets = openWorkbook(readFileSync(path), path);
  expect(sheets.map(({ title }) => title)).toEqual(['dispatch', 'trucks', 'totals', 'use', 'missed']);
  const [, ...rows] = sheets[0].read(expect.unreachable).rows;
  expect(rows[1].cells.slice(0, 3)).toEqual([1, new Date('2026-05-31T12:00Z'), 'loaded']);
  expect(rows.reduce((sum, { cells }) => sum + Number(cells.at(-1)), 0)).toBe(4);
});

test('the view by truck tells each day of each truck', async () => {
  const path = join(scratch(), 'trucks.csv');
  await writeTruckSheet(path, ...(await dated(1440)));
  expect(lines(path).slice(0, 4)).toEqual([
    '1,S,0,2026-05-31,empty,B,A,1,2026-06-01,,-10',
    '1,S,1,2026-06-01,loaded,A,B,2,2026-06-02,AB1,22',
    '1,S,2,2026-06-02,waiting,B,,3,2026-06-03,,-0.5',
    '2,S,0,2026-05-31,empty,B,A,1,2026-06-01,,-10',
  ]);
});

test.each([1, 2, 3])("each truck's moves join up, and all earn what the checker counts (seed %d)", async (seed) => {
  const instance = await generated('regional', seed);
  instance.holdCost = Object.fromEntries(instance.vehicleClasses.map((name) => [name, 0.25]));
  const { plan } = await solved(instance, 'ilp');
  const moves = trucksOf(instance, ledgerOf(instance, plan)).flatMap(({ name, legs }) =>
    legs.map((leg) => ({ truck: name, ...leg })),
  );
  const trucks = instance.fleet.flatMap((row) => Array.from({ length: row.count }, () => ({ ...row })));
  for (const { truck, vehicleClass, period, from, to = from, arrival } of moves) {
    expect(trucks[truck - 1]).toMatchObject({ location: from, period, vehicleClass });
    Object.assign(trucks[truck - 1], { location: to, period: arrival });
  }
  expect(trucks.filter(({ period }) => period < instance.periods)).toEqual([]);
  const { ownRewards, emptyCosts, holdCosts } = checkPlan(instance, plan).breakdown;
  expect(centsOf(moves)).toBe(toCents(ownRewards - emptyCosts - holdCosts));
});

test('a fleet too large to list still gets its dispatch sheet', async () => {
  const instance = named('example');
  instance.fleet[0].count = 1e6;
  const [{ plan }, path, warnings] = [await solved(instance, 'ilp'), join(scratch(), 'plan.xlsx'), []];
  await writeDispatchSheet(path, instance, plan, (message) => warnings.push(message));
  expect(warnings).toEqual([expect.stringContaining('left out the sheet "trucks"')]);
  await expect(writeTruckSheet(path, instance, plan)).rejects.toThrow('at most 250,000 trucks and moves');
});

/** Each sheet as a list of rows by heading, without empty cells. */
async function workbookOf(instance, plan) {
  const path = join(scratch(), 'plan.xlsx');
  expect(checkPlan(instance, plan).violations).toEqual([]);
  await writeDispatchSheet(path, instance, plan, expect.unreachable);
  const plain = (cell) => (cell instanceof Date ? cell.toISOString().slice(5, 16) : cell.valueOf());
  const sheets = openWorkbook(readFileSync(path), path).map(({ title, read }) => {
    const [header, ...rows] = read(expect.unreachable).rows.map(({ cells }) => cells);
    const entries = (cells) => cells.flatMap((cell, column) => (cell === '' ? [] : [[header[column], plain(cell)]]));
    return [title, rows.map((cells) => Object.fromEntries(entries(cells)))];
  });
  const { totals, ...others } = Object.fromEntries(sheets);
  return { ...others, totals: Object.fromEntries(totals.map(({ item, value }) => [item, value])) };
}

test('added trucks and end values have lines of their own, and nothing passes for waiting', async () => {
  const instance = homeward();
  const { dispatch, trucks, totals } = await workbookOf(instance, homewardPlan());
  const { objective } = checkPlan(instance, homewardPlan());
  expect(dispatch.map(({ action }) => action)).toEqual(['added', 'empty', 'loaded', 'loaded', 'missed', 'end']);
  expect(dispatch.at(-1)).toMatchObject({ period: 3, from: 'Farm', count: 1, amount: -30 });
  for (const rows of [dispatch, trucks]) expect(rows.reduce((sum, { amount }) => sum + amount, 0)).toBe(objective);
  expect(totals).toMatchObject({
    'costs of added trucks': -40,
    'end values': -30,
    objective,
    'optional trucks not added': 4,
  });
});

test('a late cost stands beside the reward that it is taken from, and in the totals', async () => {
  const instance = homeward();
  instance.loads[0].lateCost = 15;
  const { dispatch, trucks, totals } = await workbookOf(instance, homewardPlan({ objective: 50 }));
  for (const rows of [dispatch, trucks]) expect(rows[2]).toMatchObject({ load: 'grain', lateCosts: -15, amount: 85 });
  expect(totals).toMatchObject({ 'own rewards': 165, 'late costs': -15, objective: 50, 'charged for leaving late': 1 });
});

function labelledPlan(changes) {
  const loaded = ['seed', 'hay'].map((load, period) => ({ load, period, vehicleClass: 'van@Yard', count: 1 }));
  return examplePlan({ objective: 1100, loaded, outsourced: [], empty: [], missed: [], ...changes });
}

test('the view by truck has ids, equipment, fixed orders, times of day and the need of a rest', async () => {
  const { dispatch, trucks, use } = await workbookOf(labelled(), labelledPlan());
  const truck = { truck: '007', equipment: 'van' };
  expect(trucks.slice(0, 3)).toMatchObject([
    { ...truck, action: 'fixed', load: 'salt', from: 'Port', arrives: '05-10T20:00', price: 500 },
    { ...truck, load: 'seed', leaves: '05-11T04:00', arrives: '05-11T11:00', hoursLate: 0, amount: 600 },
    {
      ...truck,
      load: 'hay',
      leaves: '05-11T12:00',
      hoursLate: 2,
      note: 'needs a rest: 12 h of driving without one; taking it would delay a load',
    },
  ]);
  expect(trucks[0].amount ?? trucks[1].note).toBeUndefined();
  expect(dispatch[0]).toMatchObject({ action: 'fixed', truck: '007' });
  expect(use).toMatchObject([
    {
      ...truck,
      home: 'Yard',
      endsAt: 'Yard',
      loads: 2,
      loadedDistance: 600,
      percentLoaded: 33.3,
      revenue: 1720,
      note: 'needs a rest on 1 trip',
    },
    { truck: 'T2', loads: 0, waitingPeriods: 6 },
  ]);
});

test('a rest that fits before the deadline delays nothing', async () => {
  const instance = labelled();
  instance.loads[1].deadline = '2026-05-12T05:00';
  const { totals } = await workbookOf(instance, labelledPlan());
  expect(totals).toMatchObject({ 'trucks that need another rest': 1, 'trucks whose rest would delay a load': 0 });
});

test('a wait as long as a rest is one', async () => {
  const instance = labelled();
  Object.assign(instance.loads[1], { ready: '2026-05-11T21:00' });
  expect((await workbookOf(instance, labelledPlan())).totals['trucks that need another rest']).toBe(0);
});

test('a trip of exactly one stint ends with its rest, as the import times it', async () => {
  const instance = { ...labelled(), fixedLoads: [] };
  Object.assign(instance.loads[0], { distance: 550, minutes: undefined, deadline: undefined });
  const { trucks, totals } = await workbookOf(instance, labelledPlan());
  expect(trucks[0]).toMatchObject({ leaves: '05-11T04:00', arrives: '05-12T02:00' });
  expect(totals['trucks that need another rest']).toBe(0);
});

test('the totals take rewards apart into revenue and costs', async () => {
  expect((await workbookOf(labelled(), labelledPlan())).totals).toMatchObject({
    ...{ revenue: 1720, 'loaded costs': -600, 'late costs that no plan avoids': -20, objective: 1100 },
    ...{ 'loaded distance': 600, 'empty distance': 0, 'lateness of own trucks': 2, 'trucks that end at home': 2 },
    ...{ 'fixed orders': 1, 'their revenue, outside the objective': 500 },
  });
});

function reasonsFor(instance, plan) {
  const ledger = ledgerOf(instance, plan);
  const misses = new Misses(instance, ledger, trucksOf(instance, ledger));
  return ledger.filter(({ action }) => action === 'missed').map(({ load }) => ({ load, ...misses.why(load) }));
}

// One truck at A carries "main" to B in period 0. Lanes lead on to C and then D.
// biome-ignore format: a case a line
test.each([
  [{ ownReward: { T: 50 } }, 'no class', 'no truck is of the class T'],
  [{ from: 'C', earliest: 1, latest: 1 }, 'out of reach', 'can be at C before period 2'],
  [{}, 'no truck to spare', 'no truck has time'],
  [{ ownReward: { S: -5 }, penalty: 2 }, 'unprofitable', 'even a truck on the spot would lose 3.00'],
  [{ from: 'C', earliest: 2, latest: 3, ownReward: { S: 7 } }, 'unprofitable', 'truck 1 has time for it, but would lose 3.00'],
  [{ from: 'D', earliest: 3, latest: 3, ownReward: { S: 7 } }, 'unprofitable', 'but would lose 13.00'],
  [{ from: 'D', earliest: 3, latest: 3 }, 'overlooked', 'truck 1 has time for it, and would gain 30.00'],
  [{ thirdPartyReward: { T: -1 } }, 'unprofitable', 'a third party has time for it, but would lose 1.00'],
])('a load with %o is missed as %s', (changes, reason, detail) => {
  const load = { id: 'main', from: 'A', to: 'B', travelTime: 1, earliest: 0, latest: 0, count: 1, ownReward: { S: 50 }, penalty: 0 };
  const instance = {
    ...{ periods: 4, locations: [...'ABCD'], vehicleClasses: [...'ST'], loads: [load, { ...load, id: 'other', ...changes }] },
    lanes: ['BC', 'CD'].map(([from, to]) => ({ from, to, travelTime: 1, emptyCost: { S: 10 } })),
    fleet: [{ location: 'A', period: 0, vehicleClass: 'S', count: 1 }],
    thirdParty: changes.thirdPartyReward && [{ location: 'A', period: 0, vehicleClass: 'T', count: 1 }],
  };
  const loaded = [{ load: 'main', period: 0, vehicleClass: 'S', count: 1 }];
  const plan = { loaded, outsourced: [], empty: [], missed: [{ load: 'other', count: 1 }] };
  expect(reasonsFor(instance, plan)).toMatchObject([{ reason, detail: expect.stringContaining(detail) }]);
});

test('the optimum overlooks nothing, and no penalty gets a load carried that is said to be impossible', async () => {
  const seen = new Set();
  for (const instance of fc.sample(instancesWithAllTerms, { seed: 1, numRuns: 60 })) {
    if ([...instance.fleet, ...(instance.optionalFleet ?? []), ...instance.loads].some(({ count }) => count > 99))
      continue;
    const reasons = reasonsFor(instance, (await solved(instance, 'ilp')).plan);
    for (const { reason } of reasons) seen.add(reason);
    const impossible = reasons
      .filter(({ reason }) => ['no class', 'out of reach'].includes(reason))
      .map(({ load }) => load);
    if (impossible.length === 0) continue;
    const loads = instance.loads.map((load) => (impossible.includes(load) ? { ...load, penalty: 1e7 } : load));
    const { missed } = (await solved({ ...instance, loads }, 'ilp')).plan;
    expect(missed).toEqual(expect.arrayContaining(impossible.map(({ id, count }) => ({ load: id, count }))));
  }
  expect([...seen].sort()).toEqual(['no class', 'no truck to spare', 'out of reach', 'unprofitable']);
});
