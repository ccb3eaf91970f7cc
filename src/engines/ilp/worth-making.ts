import type { IndexedInstance } from '../../model/indexed.js';
import { type Departure, firstAtLeast, legOf } from './departures.js';

/** Not -1, which is the connection of a trip after which nothing leaves. */
const NO_DEPARTURE = -2;

/** A class's kept departures from one location. Periods are negated, so that the lists grow at their ends. */
interface Timetable {
  negatedPeriods: number[];
  /** The most that a truck can gain over waiting to the end, from each period on, if loads never ran out. */
  gains: number[];
}

/**
 * Going back in time, drops what can gain nothing over waiting, and what makes the same connection if it leaves later.
 * Each class's own departures must be in order of time.
 */
export function worthMaking(instance: IndexedInstance, departures: readonly Departure[]): Departure[] {
  const { lanes, loads, holdCost, periods } = instance;
  const timetables = new Map<number, Timetable>();
  const timetableAt = (vehicleClass: number, location: number): Timetable => {
    const place = instance.node(0, vehicleClass, location);
    const timetable = timetables.get(place) ?? { negatedPeriods: [], gains: [] };
    timetables.set(place, timetable);
    return timetable;
  };
  /** For each class, and each lane and load, the first entry of the destination's timetable that its next departure makes. */
  const connections = holdCost.map(() => new Int32Array(lanes.length + loads.length).fill(NO_DEPARTURE));

  const isWorthMaking = (departure: Departure): boolean => {
    const { kind, subject, period, vehicleClass } = departure;
    const { from, to, arrival, earns } = legOf(instance, departure);
    const saved = kind === 'empty' ? 0 : loads[subject].penalty;
    if (kind === 'outsourced') return earns + saved > 0;
    const there = timetableAt(vehicleClass, to);
    const connection = firstAtLeast(there.negatedPeriods, 1 - arrival) - 1;
    const gain = earns + saved + holdCost[vehicleClass] * (arrival - period) + (there.gains[connection] ?? 0);
    const route = kind === 'empty' ? subject : lanes.length + subject;
    if (gain <= 0 || connections[vehicleClass][route] === connection) return false;
    // A trip that outlasts the horizon spares less waiting than an earlier one, and so cannot stand in for it.
    if (arrival < periods || holdCost[vehicleClass] === 0) connections[vehicleClass][route] = connection;
    const here = timetableAt(vehicleClass, from);
    here.gains.push(Math.max(gain, here.gains.at(-1) ?? 0));
    here.negatedPeriods.push(-period);
    return true;
  };
  return departures.toReversed().filter(isWorthMaking).reverse();
}
