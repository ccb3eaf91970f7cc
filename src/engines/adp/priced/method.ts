import { NoPlanError } from '../../../model/engine.js';
import type { IndexedInstance } from '../../../model/indexed.js';
import { eventNetwork } from '../network/events.js';
import type { Network } from '../network/network.js';
import type { Search } from '../search.js';
import type { OnRoutes } from './on-routes.js';

/** A clock is fine if a usual load takes `ticks`. Its network may have `arcs` in any case, and `arcsPerLoad`. */
const FINE = { ticks: 10, arcs: 250_000, arcsPerLoad: 2000 };
/** A map is of connections if it has this many lanes a load. */
const CONNECTIONS = { lanes: 30, leastLoads: 200 };
/** Building the network of events may take this share of the time, since pricing it takes several times as long. */
const BUILDING = 0.2;

/** Whether to dive by column generation in any case, and how large a network of events is of use. */
export function chooseMethod(onRoutes: OnRoutes): { byRoutes: boolean; mostArcs?: number } {
  const { terms } = onRoutes;
  const { instance } = terms;
  if (isOfConnections(instance) && terms.listAllRuns()) return { byRoutes: true };
  if (!hasFineClock(instance) || !terms.listAllRuns()) return { byRoutes: false };
  // A stepwise dive would settle the size of the fleet in its first step, long before the loads that need it.
  const choosesFleet =
    instance.optionalFleet.length > 0 ||
    onRoutes.firstPlan().some(({ source, last }) => source.kind === 'fleet' && !last);
  if (choosesFleet) return { byRoutes: true, mostArcs: FINE.arcs };
  return { byRoutes: false, mostArcs: Math.max(FINE.arcs, FINE.arcsPerLoad * instance.loads.length) };
}

/**
 * Whether trips take so many periods that the network of events would hold a multitude of departures, all much alike.
 * A tick is the longest time that divides all others, so cutting periods finer changes nothing.
 */
function hasFineClock({ loads, lanes }: IndexedInstance): boolean {
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  let [tick, total] = [0, 0];
  for (const { travelTime } of lanes) tick = divisor(travelTime, tick);
  for (const { travelTime, earliest } of loads) {
    tick = divisor(earliest, divisor(travelTime, tick));
    total += travelTime;
  }
  return total > FINE.ticks * tick * loads.length;
}

/** Whether nearly every load has places of its own, as in vehicle scheduling, so that few of the lanes will be used. */
function isOfConnections({ loads, lanes }: IndexedInstance): boolean {
  return loads.length >= CONNECTIONS.leastLoads && lanes.length >= CONNECTIONS.lanes * loads.length;
}

/** Undefined if it is too large for memory or for the time. */
export function affordableNetwork(search: Search, mostArcs?: number): Network | undefined {
  const deadline = Date.now() + BUILDING * (search.deadline - Date.now());
  try {
    return eventNetwork(search.instance, () => search.isPast(deadline), mostArcs);
  } catch (error) {
    if (error instanceof NoPlanError) return undefined;
    throw error;
  }
}
