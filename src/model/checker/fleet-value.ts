import { forClass, type Instance, type Load } from '../formats/instance.js';
import { toCents } from '../money.js';
import { type Front, Fronts, type Route } from './front.js';

// Prices have six decimals, so everything here is a whole number of millionths.
export const PER_CENT = 10_000n;

export function millionths(money: number): bigint {
  return BigInt(toCents(money)) * PER_CENT;
}

export interface PricedLoad extends Load {
  travelTime: number;
  /** Penalty less price: what the load adds to any reward for carrying it. */
  margin: bigint;
  isRemembered: boolean;
}

interface Trip {
  from: number;
  to: number;
  time: number;
  gain: bigint;
  /** The last period in which it can leave. */
  latest: number;
  /** The number of its load, if that is remembered. */
  remembered?: number;
}

/**
 * What a class's own trucks collect when each takes its best route, alone. It never finds a load taken by another,
 * and only of a remembered load does it run out.
 */
export function fleetValue(instance: Instance, loads: PricedLoad[], vehicleClass: string): bigint {
  const fleet = instance.fleet.filter((row) => row.vehicleClass === vehicleClass);
  if (fleet.length === 0) return 0n;
  const { periods, locations } = instance;
  const place = new Map(locations.map((name, index) => [name, index]));
  const { emptyTrips, loadedTrips } = tripsOf(instance, loads, vehicleClass, place);
  // A route's value leaves out the cost of waiting to the end, and a trip wins its part back. So waiting changes nothing.
  const hold = millionths(forClass(instance.holdCost, vehicleClass) ?? 0);
  const end: Front = [{ value: 0n, leaves: periods, takes: [] }];
  const pareto = new Fronts();
  const fronts: Front[][] = new Array(periods + 1).fill(locations.map(() => end));
  /** By period and location, whether some route of the front leaves just then. */
  const leaves = new Uint8Array(periods * locations.length);

  for (let period = periods - 1; period >= 0; period--) {
    const couldPrecede = (load: number): boolean => loads[load].earliest + loads[load].travelTime <= period;
    const here = fronts[period + 1].map((front) => pareto.keeping(front, couldPrecede));
    const extend = ({ from, to, time, gain, latest, remembered }: Trip): void => {
      const arrival = Math.min(periods, period + time);
      const earned = gain + hold * BigInt(arrival - period);
      for (const onward of fronts[arrival][to]) {
        // To drive and then wait is the same as to wait and then drive, and that route is known already.
        if (onward.leaves > arrival && period < latest) continue;
        const value = earned + onward.value;
        if (pareto.beats(here[from], value, [])) return;
        const takes = takesWith(onward, remembered, loads)?.filter(couldPrecede);
        if (takes === undefined || pareto.beats(here[from], value, takes)) continue;
        here[from] = pareto.with(here[from], { value, leaves: period, takes });
        leaves[period * locations.length + from] = 1;
      }
    };
    for (const trip of loadedTrips[period]) extend(trip);
    for (const trip of emptyTrips) {
      const arrival = period + trip.time;
      if (arrival < periods ? leaves[arrival * locations.length + trip.to] : hold > 0n) extend(trip);
    }
    fronts[period] = here;
  }
  return fleet.reduce((sum, { count, period, location }) => {
    const [best] = fronts[period][place.get(location) ?? 0];
    return sum + BigInt(count) * (best.value - hold * BigInt(periods - period));
  }, 0n);
}

/** Undefined if the route already takes every unit of that load. */
function takesWith({ takes }: Route, load: number | undefined, loads: PricedLoad[]): readonly number[] | undefined {
  if (load === undefined) return takes;
  const taken = takes.filter((other) => other === load).length;
  return taken < loads[load].count ? [...takes, load].sort((a, b) => a - b) : undefined;
}

function tripsOf(
  { periods, lanes }: Instance,
  loads: PricedLoad[],
  vehicleClass: string,
  place: Map<string, number>,
): { emptyTrips: Trip[]; loadedTrips: Trip[][] } {
  const trip = (
    way: Pick<PricedLoad, 'from' | 'to' | 'travelTime'>,
    gain: bigint,
    latest: number,
    load?: number,
  ): Trip => ({
    from: place.get(way.from) ?? 0,
    to: place.get(way.to) ?? 0,
    time: way.travelTime,
    gain,
    latest,
    remembered: load,
  });
  const emptyTrips: Trip[] = [];
  for (const lane of lanes) {
    const cost = forClass(lane.emptyCost, vehicleClass);
    if (cost !== undefined) emptyTrips.push(trip(lane, -millionths(cost), periods));
  }
  const loadedTrips = Array.from({ length: periods }, (): Trip[] => []);
  loads.forEach((load, number) => {
    const reward = forClass(load.ownReward, vehicleClass);
    if (reward === undefined) return;
    const loaded = trip(load, millionths(reward) + load.margin, load.latest, load.isRemembered ? number : undefined);
    for (let period = load.earliest; period <= load.latest; period++) loadedTrips[period].push(loaded);
  });
  return { emptyTrips, loadedTrips };
}
