import type { IndexedInstance } from '../../model/indexed.js';
import { type Departure, moveEarns, waitEarns } from './terms.js';

/** A period of waiting at a location, which is its `subject`. */
export type Wait = Omit<Departure, 'kind'> & { kind: 'waiting' };

/** Where and when a departure's trucks can act again, and what each earns on the way in cents. */
export interface Leg {
  from: number;
  to: number;
  /** At most the number of periods. */
  arrival: number;
  earns: number;
}

export function legOf(instance: IndexedInstance, departure: Departure | Wait): Leg {
  const { kind, subject, period, vehicleClass } = departure;
  if (kind === 'waiting') {
    return { from: subject, to: subject, arrival: period + 1, earns: waitEarns(instance, vehicleClass, 1) };
  }
  const { from, to, travelTime } = (kind === 'empty' ? instance.lanes : instance.loads)[subject];
  return { from, to, arrival: Math.min(period + travelTime, instance.periods), earns: moveEarns(instance, departure) };
}

export interface Trucks {
  period: number;
  vehicleClass: number;
  location: number;
  count: number;
}

/** The nodes at which `counts`, an instance's fleet or its offers, has trucks. Earlier periods come first. */
export function* occupied({ classes, locations }: IndexedInstance, counts: ArrayLike<number>): Iterable<Trucks> {
  for (let node = 0; node < counts.length; node++) {
    if (counts[node] === 0) continue;
    const stage = Math.floor(node / locations);
    const [period, vehicleClass] = [Math.floor(stage / classes), stage % classes];
    yield { period, vehicleClass, location: node % locations, count: counts[node] };
  }
}

/** Wherever own trucks can enter, the optional ones included, and how many at most. */
export function entrances(instance: IndexedInstance): Trucks[] {
  return [...occupied(instance, instance.fleet), ...instance.optionalFleet.filter(({ count }) => count > 0)];
}

/** The most trucks that each class can have. */
export function fleetSizes(instance: IndexedInstance): Float64Array {
  const trucks = new Float64Array(instance.classes);
  for (const { vehicleClass, count } of entrances(instance)) trucks[vehicleClass] += count;
  return trucks;
}

/** The first index of a sorted list whose value is at least `least`, or the list's length. */
export function firstAtLeast(sorted: readonly number[], least: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < least) low = middle + 1;
    else high = middle;
  }
  return low;
}
