import { type Instance, keyOf, type Load, nodeOf, type Vehicles } from '../formats/instance.js';
import { Lanes } from '../formats/lanes.js';
import type { Moves, Plan } from '../formats/plan.js';
import { type Amounts, net, Terms } from './terms.js';

export type Action = 'added' | 'loaded' | 'outsourced' | 'empty' | 'missed' | 'waiting' | 'end';

/** Trucks or units of a load that do the same thing at the same time. */
export interface Entry {
  action: Action;
  /** A miss stands in the last period of its window, and an end in the one after the horizon. */
  period: number;
  /** When a trip or a wait is over. What takes no time has its own period here. */
  arrival: number;
  from: string;
  /** The same as `from` for trucks that stay. */
  to: string;
  /** A miss has none. */
  vehicleClass?: string;
  load?: Load;
  distance?: number;
  count: number;
  /** Of one truck or unit. */
  amounts: Amounts;
}

type Doings = Moves & Pick<Plan, 'missed'>;

export const isOwnTrip = ({ action }: { action: string }): boolean => action === 'loaded' || action === 'empty';

/** What entries add to the objective. */
export function centsOf(entries: readonly Pick<Entry, 'count' | 'amounts'>[]): number {
  return entries.reduce((sum, { count, amounts }) => sum + count * net(amounts), 0);
}

const standing = ({ location, period, vehicleClass, count }: Vehicles) =>
  ({ period, arrival: period, from: location, to: location, vehicleClass, count }) as const;

function* statedIn(instance: Instance, plan: Doings, terms: Terms): Iterable<Entry> {
  const lanes = new Lanes(instance.lanes);
  const loads = new Map(instance.loads.map((load) => [load.id, load]));
  const optional = new Map(instance.optionalFleet?.map((row) => [nodeOf(row), row]));
  const about = (load: Load) =>
    ({ load, from: load.from, to: load.to, distance: load.distance ?? lanes.find(load)?.distance }) as const;

  for (const row of plan.added ?? []) {
    const offer = optional.get(nodeOf(row));
    yield { action: 'added', ...standing(row), amounts: offer ? terms.add(offer) : {} };
  }
  for (const action of ['loaded', 'outsourced'] as const) {
    for (const { load: id, period, vehicleClass, count } of plan[action]) {
      const load = loads.get(id);
      if (load === undefined) continue;
      const amounts = terms.carry(load, action === 'loaded' ? 'own' : 'third-party', vehicleClass, period) ?? {};
      yield { action, period, arrival: period + lanes.travelTime(load), ...about(load), vehicleClass, count, amounts };
    }
  }
  for (const move of plan.empty) {
    const lane = lanes.find(move);
    if (lane === undefined) continue;
    const amounts = terms.runEmpty(lane, move.vehicleClass) ?? {};
    yield { action: 'empty', ...move, arrival: move.period + lane.travelTime, distance: lane.distance, amounts };
  }
  for (const { load: id, count } of plan.missed) {
    const load = loads.get(id);
    if (load === undefined) continue;
    const period = load.latest;
    yield { action: 'missed', period, arrival: period, ...about(load), count, amounts: terms.miss(load) };
  }
}

/** Counts of trucks: location, then class, then period. */
export class Tally {
  private readonly places = new Map<string, { location: string; vehicleClass: string; counts: Map<number, bigint> }>();

  add(location: string, vehicleClass: string, period: number, count: number): void {
    const key = keyOf(location, vehicleClass);
    const place = this.places.get(key) ?? { location, vehicleClass, counts: new Map<number, bigint>() };
    this.places.set(key, place);
    place.counts.set(period, (place.counts.get(period) ?? 0n) + BigInt(count));
  }

  *[Symbol.iterator](): Iterator<{ location: string; vehicleClass: string; changes: [number, bigint][] }> {
    for (const { location, vehicleClass, counts } of this.places.values()) {
      yield { location, vehicleClass, changes: [...counts].sort(([a], [b]) => a - b) };
    }
  }
}

/** Trucks that do not leave a place wait there, and end there. */
function* impliedBy({ fleet, periods }: Instance, stated: readonly Entry[], terms: Terms): Iterable<Entry> {
  const trucks = new Tally();
  for (const row of fleet) trucks.add(row.location, row.vehicleClass, row.period, row.count);
  for (const entry of stated) {
    const { action, from, to, vehicleClass = '', period, arrival, count } = entry;
    if (isOwnTrip(entry)) trucks.add(from, vehicleClass, Math.min(period, periods), -count);
    if (isOwnTrip(entry) || action === 'added') trucks.add(to, vehicleClass, Math.min(arrival, periods), count);
  }
  for (const { location, vehicleClass, changes } of trucks) {
    let count = 0;
    const there = (period: number) => standing({ location, period, vehicleClass, count });
    for (const [index, [period, change]] of changes.entries()) {
      count = Math.max(0, count + Number(change));
      if (count === 0 || period === periods) continue;
      const arrival = changes[index + 1]?.[0] ?? periods;
      const amounts = timesOver(terms.wait(vehicleClass), arrival - period);
      yield { action: 'waiting', ...there(period), arrival, amounts };
    }
    if (count > 0) yield { action: 'end', ...there(periods), amounts: terms.end(location, vehicleClass) };
  }
}

export function timesOver(amounts: Amounts, times: number): Amounts {
  return Object.fromEntries(Object.entries(amounts).map(([item, cents]) => [item, cents * times]));
}

/**
 * All that a plan does, and its money by item. For a valid plan the entries add up to the objective. Of any other, a row
 * that names no load or lane is left out, and the checker says what is wrong.
 */
export function ledgerOf(instance: Instance, plan: Doings): Entry[] {
  const terms = new Terms(instance);
  const stated = [...statedIn(instance, plan, terms)];
  return [...stated, ...impliedBy(instance, stated, terms)];
}
