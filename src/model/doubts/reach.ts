import FlatQueue from 'flatqueue';
import { forClass, type UncertainInstance, type UncertainLoad } from '../formats/instance.js';

/** Where a truck can go from one place: at any time if empty, and within its window if loaded. */
interface Exit {
  to: number;
  travelTime: number;
  money: Record<string, number> | undefined;
  earliest: number;
  latest: number;
}

const NEVER = Number.POSITIVE_INFINITY;

/** How the loads stand to the trucks, before any load competes with another. */
export interface Reach {
  /** No own truck is of a class that can carry these, and no third party can take them. */
  uncarried: UncertainLoad[];
  /** No way leads a truck that could carry these to their origin. */
  cutOff: UncertainLoad[];
  /** Such a truck can get there, but only after the window. */
  tooLate: UncertainLoad[];
}

function exitsOf({ locations, lanes, loads }: UncertainInstance, placeOf: (name: string) => number): Exit[][] {
  const exits = locations.map((): Exit[] => []);
  const laneTimes = new Map<number, number>();
  const pairOf = (from: string, to: string): number => placeOf(from) * locations.length + placeOf(to);
  for (const { from, to, travelTime } of loads) if (travelTime === undefined) laneTimes.set(pairOf(from, to), NEVER);
  for (const { from, to, travelTime, emptyCost } of lanes) {
    exits[placeOf(from)].push({ to: placeOf(to), travelTime, money: emptyCost, earliest: 0, latest: NEVER });
    if (laneTimes.size > 0 && laneTimes.has(pairOf(from, to))) laneTimes.set(pairOf(from, to), travelTime);
  }
  for (const { from, to, earliest, latest, ownReward, ...load } of loads) {
    const travelTime = load.travelTime ?? laneTimes.get(pairOf(from, to)) ?? NEVER;
    exits[placeOf(from)].push({ to: placeOf(to), travelTime, money: ownReward, earliest, latest });
  }
  return exits;
}

/** The first period in which a truck of the class can be at each place. A window that it misses only makes it very late. */
function firstArrivals(
  exits: Exit[][],
  starts: [place: number, period: number][],
  vehicleClass: string,
  horizon: number,
): Float64Array {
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

export function reachOf(instance: UncertainInstance): Reach {
  const { locations, fleet, thirdParty = [], periods } = instance;
  const places = new Map(locations.map((name, place) => [name, place]));
  const placeOf = (name: string): number => places.get(name) as number;
  const exits = exitsOf(instance, placeOf);
  const trucks = fleet.filter(({ count }) => count > 0);
  const arrivals = new Map(
    [...new Set(trucks.map(({ vehicleClass }) => vehicleClass))].map((name) => {
      const starts = trucks
        .filter((row) => row.vehicleClass === name)
        .map((row): [number, number] => [placeOf(row.location), row.period]);
      return [name, firstArrivals(exits, starts, name, periods)];
    }),
  );
  const offered = locations.map(() => new Set<string>());
  for (const { location, vehicleClass, count } of thirdParty)
    if (count > 0) offered[placeOf(location)].add(vehicleClass);

  const reach: Reach = { uncarried: [], cutOff: [], tooLate: [] };
  for (const load of instance.loads.filter(({ count, mean }) => (count ?? mean) !== 0)) {
    const origin = placeOf(load.from);
    if (Object.keys(load.thirdPartyReward ?? {}).some((name) => offered[origin].has(name))) continue;
    const times = Object.keys(load.ownReward ?? {}).flatMap((name) => arrivals.get(name)?.[origin] ?? []);
    if (times.length === 0) reach.uncarried.push(load);
    else if (times.every((time) => time === NEVER)) reach.cutOff.push(load);
    else if (times.every((time) => time > load.latest)) reach.tooLate.push(load);
  }
  return reach;
}
