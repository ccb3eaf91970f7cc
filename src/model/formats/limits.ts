import type { Problem } from '../errors.js';
import { MOST_CENTS, toCents } from '../money.js';
import { type AnyRow, fieldsOf, LIST_NAMES, rowsOf } from './fields.js';
import type { ByClass, Instance, UncertainInstance, UncertainLoad } from './instance.js';

export const LIMITS = {
  periods: 100_000,
  count: 1_000_000_000,
  /** In any one list or table. */
  rows: 1_000_000,
  /** In all the instances of one comparison, which are held at once. */
  comparedRows: 5_000_000,
  /** In any one sheet, and in an instance's lanes and loads at a cell for each class. */
  cells: 20_000_000,
  /** Periods times locations times classes. */
  nodes: 20_000_000,
  /** For an engine that visits every lane in every period. Others count what they build. */
  arcs: 20_000_000,
  /** In an .lp or .mps file. */
  exportedArcs: 3_000_000,
  /** For checking a plan's certificates: a few seconds, and a little more for each figure of the instance and the tree. */
  checkSteps: 500_000_000,
  checkStepsPerCell: 5000,
  /** For the routes of one class, meanwhile. */
  checkBytes: 400_000_000,
  /** A class's trucks, and a load's units, up to which a solver's search is believed. HiGHS errs from about 20,000. */
  solverCount: 2000,
} as const;

/** Whether a bound that rests on a solver's word alone counts for this instance. */
export function isWithinSolverRange({ fleet, optionalFleet = [], loads }: Instance): boolean {
  const trucks = new Map<string, number>();
  for (const { vehicleClass, count } of [...fleet, ...optionalFleet]) {
    trucks.set(vehicleClass, count + (trucks.get(vehicleClass) ?? 0));
  }
  return [...trucks.values(), ...loads.map(({ count }) => count)].every((count) => count <= LIMITS.solverCount);
}

/** The size of the time-expanded network: every way to wait, move empty or carry a load. */
export function countArcs(instance: UncertainInstance): number {
  const classesOf = (values: ByClass = {}): number => Object.keys(values).length;
  let perPeriod = instance.locations.length * instance.vehicleClasses.length;
  for (const lane of instance.lanes) perPeriod += classesOf(lane.emptyCost);
  let arcs = perPeriod * instance.periods;
  for (const load of instance.loads) {
    arcs += (load.latest - load.earliest + 1) * (classesOf(load.ownReward) + classesOf(load.thirdPartyReward));
  }
  return arcs;
}

function largestCents(money: AnyRow[string] = 0): number {
  const amounts = typeof money === 'object' ? Object.values(money) : [Number(money)];
  return toCents(amounts.reduce((most, amount) => Math.max(most, Math.abs(amount)), 0));
}

/** A count that a Poisson draw all but never passes. */
function mostUnits({ count, mean = 0 }: Pick<UncertainLoad, 'count' | 'mean'>): number {
  return count ?? mean + 10 * Math.sqrt(mean) + 10;
}

/** No plan's rewards, costs and penalties add up to more than this. */
function mostCents(instance: UncertainInstance): number {
  const { fleet, optionalFleet = [], periods, holdCost } = instance;
  const trucks = [...fleet, ...optionalFleet].reduce((sum, row) => sum + row.count, 0);
  const dearest = { 'per-truck': 0, 'per-truck-period': largestCents(holdCost) };
  let total = 0;
  for (const list of LIST_NAMES) {
    const fields = fieldsOf(list, ({ paid }) => paid);
    for (const row of rowsOf(instance, list)) {
      let [reward, perUnit] = [0, 0];
      for (const [name, { paid }] of fields) {
        const cents = largestCents(row[name]);
        if (paid === 'for-carrying') reward = Math.max(reward, cents);
        else if (paid === 'per-unit') perUnit += cents;
        else if (paid === 'per-unit-period') perUnit += cents * periods;
        else if (paid !== undefined) dearest[paid] = Math.max(dearest[paid], cents);
      }
      total += mostUnits(row) * (reward + perUnit);
    }
  }
  return total + trucks * (dearest['per-truck'] + periods * dearest['per-truck-period']);
}

/** Needs no valid instance, so that it can run before validation copies one. */
export function overlongLists(document: unknown): Problem[] {
  if (typeof document !== 'object' || document === null || Array.isArray(document)) return [];
  return Object.entries(document)
    .filter(([, list]) => Array.isArray(list) && list.length > LIMITS.rows)
    .map(([key, list]) => ({ path: [key], message: `has ${list.length} rows; the limit is ${LIMITS.rows}` }));
}

export function exceededLimits(instance: UncertainInstance): Problem[] {
  const { periods, locations, vehicleClasses, lanes, loads } = instance;
  const nodes = periods * locations.length * vehicleClasses.length;
  const cells = (lanes.length + loads.length) * vehicleClasses.length;
  const cents = mostCents(instance);
  const messages = [
    nodes > LIMITS.nodes && `periods times locations times classes come to ${nodes}; the limit is ${LIMITS.nodes}`,
    cells > LIMITS.cells && `lanes and loads times classes come to ${cells}; the limit is ${LIMITS.cells}`,
    cents > MOST_CENTS &&
      `totals could reach ${cents.toPrecision(3)} cents, too large to stay exact: the limit is 10^15, safely under 2^53. Use a larger unit of money`,
  ];
  return messages.filter((message) => message !== false).map((message) => ({ path: [], message }));
}
