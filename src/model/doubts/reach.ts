import FlatQueue from 'flatqueue';
import { forClass, keyOf, type UncertainInstance, type UncertainLoad } from '../formats/instance.js';
import { Lanes } from '../formats/lanes.js';
import { groupBy } from '../group-by.js';
import { numbering } from '../indexed.js';

/** Where a truck can go from one place: at any time if empty, and within its window if loaded. */
interface Exit {
  to: number;
  travelTime: number;
  money: Record<string, number> | undefined;
  earliest: number;
  latest: number;
}

type Start = [place: number, period: number];

const NEVER = Number.POSITIVE_INFINITY;

/** How the loads stand to the trucks, before any load competes with another. */
interface Reach {
  /** No own truck is of a class that can carry these, and no third party can take them. */
  uncarried: UncertainLoad[];
  /** No way leads a truck that could carry these to their origin. */
  cutOff: UncertainLoad[];
  /** Such a truck can get there, but only after the window. */
  tooLate: UncertainLoad[];
}

function exitsOf({ locations, lanes, loads }: UncertainInstance, placeOf: (name: string) => number): Exit[][] {
  const exits = locations.map((): Exit[] => []);
  for (const { from, to, travelTime, emptyCost } of lanes) {
    exits[placeOf(from)].push({ to: placeOf(to), travelTime, money: emptyCost, earliest: 0, latest: NEVER });
  }
  const byEnds = new Lanes(loads.some(({ travelTime }) => travelTime === undefined) ? lanes : []);
  for (const { from, to, earliest, latest, ownReward, ...load } of loads) {
    if ((load.count ?? load.mean) === 0) continue;
    const travelTime = load.travelTime ?? byEnds.find({ from, to })?.travelTime ?? NEVER;
    exits[placeOf(from)].push({ to: placeOf(to), travelTime, money: ownReward, earliest, latest });
  }
  return exits;
}

/** The first period in which a truck of the class can be at each place. A window that it misses only makes it very late. */
function firstArrivals(exits: Exit[][], starts: Start[], vehicleClass: string, horizon: number): Float64Array {
  const arrivals = new Float64Array(exits.length).fill(NEVER);
  const isSettled = new Uint8Array(exits.length);
  const queue = new FlatQueue<number>();
  const arrive = (place: number, period: number): void => {
    if (period >= arrivals[place]) return;
    arrivals[place] = period;
    queue.push(place, period);
  };
  for (const [place, period] of starts) arrive(place, period);
  for (let place = queue.pop(); place !== undefined; place = queue.pop()) {
    if (isSettled[place]) continue;
    isSettled[place] = 1;
    const now = arrivals[place];
    for (const { to, travelTime, money, earliest, latest } of exits[place]) {
      const arrival = Math.max(now, now > latest ? horizon : earliest) + travelTime;
      if (arrival < arrivals[to] && forClass(money, vehicleClass) !== undefined) arrive(to, arrival);
    }
  }
  return arrivals;
}

/** When an own truck can first be at a place, by any empty or loaded moves. Undefined if the class has no trucks. */
export type FirstArrival = (location: string, vehicleClass: string) => number | undefined;

/** Optional trucks count as well. */
export function firstArrivalOf(instance: UncertainInstance): FirstArrival {
  const { locations, fleet, optionalFleet = [], periods } = instance;
  const placeOf = numbering(locations);
  const exits = exitsOf(instance, placeOf);
  const trucks = [...fleet, ...optionalFleet].filter(({ count }) => count > 0);
  const arrivals = new Map<string, Float64Array>();
  for (const [name, rows] of groupBy(trucks, ({ vehicleClass }) => vehicleClass)) {
    const starts = rows.map(({ location, period }): Start => [placeOf(location), period]);
    arrivals.set(name, firstArrivals(exits, starts, name, periods));
  }
  return (location, vehicleClass) => arrivals.get(vehicleClass)?.[placeOf(location)];
}

export function reachOf(instance: UncertainInstance): Reach {
  const firstArrival = firstArrivalOf(instance);
  const offers = (instance.thirdParty ?? []).filter(({ count }) => count > 0);
  const offered = new Set(offers.map(({ location, vehicleClass }) => keyOf(location, vehicleClass)));
  const reach: Reach = { uncarried: [], cutOff: [], tooLate: [] };
  for (const load of instance.loads.filter(({ count, mean }) => (count ?? mean) !== 0)) {
    if (Object.keys(load.thirdPartyReward ?? {}).some((name) => offered.has(keyOf(load.from, name)))) continue;
    const times = Object.keys(load.ownReward ?? {}).flatMap((name) => firstArrival(load.from, name) ?? []);
    if (times.length === 0) reach.uncarried.push(load);
    else if (times.every((time) => time === NEVER)) reach.cutOff.push(load);
    else if (times.every((time) => time > load.latest)) reach.tooLate.push(load);
  }
  return reach;
}
