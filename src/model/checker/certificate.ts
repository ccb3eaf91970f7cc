import { forClass, type Instance, type Load } from '../formats/instance.js';
import { Lanes, type Route } from '../formats/lanes.js';
import type { LoadPrice } from '../formats/plan.js';
import { toCents } from '../money.js';

// Prices have six decimals, so everything here is a whole number of millionths.
const PER_CENT = 10_000n;

interface PricedLoad extends Load {
  travelTime: number;
  /** Penalty less price: what the load adds to any reward for carrying it. */
  margin: bigint;
}

/** The upper bound, in cents, that load prices prove for every plan. docs/model.md derives the formula. */
export function certifiedBound(instance: Instance, prices: readonly LoadPrice[]): bigint {
  const priceOf = new Map(prices.map(({ load, price }) => [load, BigInt(price.toFixed(6).replace('.', ''))]));
  const lanes = new Lanes(instance.lanes);
  const loads = instance.loads
    .filter((load) => load.count > 0)
    .map((load) => ({
      ...load,
      travelTime: lanes.travelTime(load),
      margin: millionths(load.penalty) - (priceOf.get(load.id) ?? 0n),
    }));

  let bound = 0n;
  for (const load of loads) bound -= load.margin * BigInt(load.count);
  for (const vehicleClass of instance.vehicleClasses) {
    bound += fleetValue(instance, loads, vehicleClass) + offersValue(instance, loads, vehicleClass);
  }
  const remainder = ((bound % PER_CENT) + PER_CENT) % PER_CENT;
  return (bound - remainder) / PER_CENT;
}

function millionths(money: number): bigint {
  return BigInt(toCents(money)) * PER_CENT;
}

/** What a class's own trucks collect when each takes its best route and loads never run out. */
function fleetValue(instance: Instance, loads: PricedLoad[], vehicleClass: string): bigint {
  const fleet = instance.fleet.filter((row) => row.vehicleClass === vehicleClass);
  if (fleet.length === 0) return 0n;
  const { periods, locations, lanes } = instance;
  const place = new Map(locations.map((name, index) => [name, index]));
  const trip = ({ from, to, travelTime }: Required<Route>, gain: bigint) => ({
    from: place.get(from) ?? 0,
    to: place.get(to) ?? 0,
    time: travelTime,
    gain,
  });

  const emptyTrips: ReturnType<typeof trip>[] = [];
  for (const lane of lanes) {
    const cost = forClass(lane.emptyCost, vehicleClass);
    if (cost !== undefined) emptyTrips.push(trip(lane, -millionths(cost)));
  }
  const loadedTrips = Array.from({ length: periods }, (): typeof emptyTrips => []);
  for (const load of loads) {
    const reward = forClass(load.ownReward, vehicleClass);
    if (reward === undefined) continue;
    const loaded = trip(load, millionths(reward) + load.margin);
    for (let period = load.earliest; period <= load.latest; period++) loadedTrips[period].push(loaded);
  }

  const hold = millionths(forClass(instance.holdCost, vehicleClass) ?? 0);
  const values: bigint[][] = new Array(periods);
  const valueAt = (period: number, location: number): bigint => (period < periods ? values[period][location] : 0n);
  /** By period and location, whether leaving beats waiting. */
  const leaves = new Uint8Array(periods * locations.length);
  for (let period = periods - 1; period >= 0; period--) {
    const best = locations.map((_, location) => valueAt(period + 1, location) - hold);
    const consider = ({ from, to, time, gain }: (typeof emptyTrips)[number]): void => {
      const value = gain + valueAt(period + time, to);
      if (value <= best[from]) return;
      best[from] = value;
      leaves[period * locations.length + from] = 1;
    };
    for (const loaded of loadedTrips[period]) consider(loaded);
    for (const empty of emptyTrips) {
      const arrival = period + empty.time;
      // To drive and then wait is worth the same as to wait and then drive. Past the end, driving only spares waiting.
      if (arrival < periods ? leaves[arrival * locations.length + empty.to] : hold > 0n) consider(empty);
    }
    values[period] = best;
  }
  return fleet.reduce((sum, row) => sum + BigInt(row.count) * valueAt(row.period, place.get(row.location) ?? 0), 0n);
}

/** What a class's third-party offers collect when each takes the best load open to it, or none. */
function offersValue(instance: Instance, loads: PricedLoad[], vehicleClass: string): bigint {
  const offers = (instance.thirdParty ?? []).filter((row) => row.vehicleClass === vehicleClass);
  const bestGain = new Map(offers.map((row) => [row.location, new Map<number, bigint>()]));
  for (const load of loads) {
    const reward = forClass(load.thirdPartyReward, vehicleClass);
    const byPeriod = bestGain.get(load.from);
    if (reward === undefined || byPeriod === undefined) continue;
    const gain = millionths(reward) + load.margin;
    for (let period = load.earliest; period <= load.latest; period++) {
      if (gain > (byPeriod.get(period) ?? 0n)) byPeriod.set(period, gain);
    }
  }
  return offers.reduce((sum, row) => sum + BigInt(row.count) * (bestGain.get(row.location)?.get(row.period) ?? 0n), 0n);
}
