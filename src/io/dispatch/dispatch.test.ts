import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { generated, named, readCsv, scratch, solved } from '../../../test/support.js';
import { checkPlan } from '../../model/checker/check.js';
import { toCents } from '../../model/money.js';
import { openWorkbook } from '../workbook/open.js';
import { movesByTruck } from './by-truck.js';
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

test('a workbook holds both views, with real dates and numbers', async () => {
  const path = join(scratch(), 'plan.xlsx');
  await writeDispatchSheet(path, ...(await dated(720)), expect.unreachable);
  const sheets = openWorkbook(readFileSync(path), path);
  expect(sheets.map(({ title }) => title)).toEqual(['dispatch', 'trucks']);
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
  const moves = movesByTruck(instance, plan);
  const trucks = instance.fleet.flatMap((row) => Array.from({ length: row.count }, () => ({ ...row })));
  for (const { truck, vehicleClass, period, from, to = from, arrival } of moves) {
    expect(trucks[truck - 1]).toMatchObject({ location: from, period, vehicleClass });
    Object.assign(trucks[truck - 1], { location: to, period: arrival });
  }
  expect(trucks.filter(({ period }) => period < instance.periods)).toEqual([]);
  const { ownRewards, emptyCosts, holdCosts } = checkPlan(instance, plan).breakdown;
  expect(moves.reduce((sum, { cents }) => sum + cents, 0)).toBe(toCents(ownRewards - emptyCosts - holdCosts));
});

test('a fleet too large to list still gets its dispatch sheet', async () => {
  const instance = named('example');
  instance.fleet[0].count = 1e6;
  const [{ plan }, path, warnings] = [await solved(instance, 'ilp'), join(scratch(), 'plan.xlsx'), []];
  await writeDispatchSheet(path, instance, plan, (message) => warnings.push(message));
  expect(warnings).toEqual([expect.stringContaining('left out the sheet "trucks"')]);
  await expect(writeTruckSheet(path, instance, plan)).rejects.toThrow('at most 250,000 trucks and moves');
});
