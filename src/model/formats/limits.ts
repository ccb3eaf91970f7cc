import type { Problem } from '../errors.js';
import { MOST_CENTS, toCents } from '../money.js';
import type { ByClass, UncertainInstance, UncertainLoad } from './instance.js';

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
} as const;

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

function largest(values: ByClass = {}): number {
  return Object.values(values).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** A count that a Poisson draw all but never passes. */
function mostUnits({ count, mean = 0 }: UncertainLoad): number {
  return count ?? mean + 10 * Math.sqrt(mean) + 10;
}

/** No plan's rewards, costs and penalties add up to more than this. */
function mostCents(instance: UncertainInstance): number {
  const trucks = instance.fleet.reduce((sum, row) => sum + row.count, 0);
  const dearestMove = instance.lanes.reduce((most, lane) => Math.max(most, largest(lane.emptyCost)), 0);
  let total = trucks * instance.periods * toCents(Math.max(dearestMove, largest(instance.holdCost)));
  for (const load of instance.loads) {
    const reward = Math.max(largest(load.ownReward), largest(load.thirdPartyReward));
    total += mostUnits(load) * toCents(reward + load.penalty);
  }
  return total;
}

/** Needs no valid instance, so that it can run before validation copies one. */
export function overlongLists(document: unknown): Problem[] {
  if (typeof document !== 'object' || document === null || Array.isArray(document)) return [];
  return Object.entries(document)
    .filter(([, list]) => Array.isArray(list) && list.length > LIMITS.rows)
    .map(([key, list]) => ({ path: [key], message: `has ${list.length} rows; the limit is ${LIMITS.rows}` }));
}

export function exceededLimits(instance: UncertainInstance): Problem[] {
  const problems: Problem[] = [];
  const nodes = instance.periods * instance.locations.length * instance.vehicleClasses.length;
  if (nodes > LIMITS.nodes) {
    const message = `periods times locations times classes come to ${nodes}; the limit is ${LIMITS.nodes}`;
    problems.push({ path: [], message });
  }
  const cells = (instance.lanes.length + instance.loads.length) * instance.vehicleClasses.length;
  if (cells > LIMITS.cells) {
    problems.push({
      path: [],
      message: `lanes and loads times classes come to ${cells}; the limit is ${LIMITS.cells}`,
    });
  }
  const cents = mostCents(instance);
  if (cents > MOST_CENTS) {
    const message = `totals could reach ${cents.toPrecision(3)} cents, too large to stay exact: the limit is 10^15, safely under 2^53. Use a larger unit of money`;
    problems.push({ path: [], message });
  }
  return problems;
}
