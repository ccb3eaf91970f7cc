import type { IndexedInstance } from '../../model/indexed.js';
import { type Departure, firstAtLeast, legOf, occupied } from './departures.js';
import { EmptyLegs } from './empty-legs.js';
import { worthMaking } from './worth-making.js';

/** How a truck came to a location, if not by the number of an empty lane: with a load, or into the fleet. */
const AFRESH = -1;

/**
 * Departures among which some optimal plan chooses, or null if finding them takes more than `most`. Their number follows
 * the loads and not the clock. docs/model.md says why nothing is lost.
 */
export function eventDepartures(instance: IndexedInstance, most = Number.POSITIVE_INFINITY): Departure[] | null {
  const departures: Departure[] = [];
  for (const source of [hires(instance), ...instance.holdCost.map((_, rank) => promptDepartures(instance, rank))]) {
    for (const departure of source) if (departures.push(departure) > most) return null;
  }
  return worthMaking(instance, departures);
}

/** An offer belongs to its period, so a hire cannot be moved. */
function* hires(instance: IndexedInstance): Iterable<Departure> {
  const offers = new Map<number, number[]>();
  for (const { period, vehicleClass, location } of occupied(instance, instance.offers)) {
    listAt(offers, instance.node(0, vehicleClass, location)).push(period);
  }
  for (const [subject, { from, earliest, latest, count, thirdPartyReward }] of instance.loads.entries()) {
    for (const [vehicleClass, reward] of thirdPartyReward.entries()) {
      if (reward === undefined || count === 0) continue;
      const periods = offers.get(instance.node(0, vehicleClass, from)) ?? [];
      for (const period of periods.slice(firstAtLeast(periods, earliest), firstAtLeast(periods, latest + 1))) {
        yield { kind: 'outsourced', subject, period, vehicleClass };
      }
    }
  }
}

/** In order of time, what trucks can do without delay: leave as they arrive, or with a load as its window opens. */
function* promptDepartures(instance: IndexedInstance, vehicleClass: number): Iterable<Departure> {
  const { periods, locations, loads } = instance;
  const legs = new EmptyLegs(instance, vehicleClass);
  /** By period and location, the ways in which trucks come. */
  const arrivals = new Map<number, Map<number, number[]>>();
  const arrive = (period: number, location: number, way: number): void => {
    const places = arrivals.get(period) ?? new Map<number, number[]>();
    arrivals.set(period, places);
    listAt(places, location).push(way);
  };
  for (const entry of occupied(instance, instance.fleet)) {
    if (entry.vehicleClass === vehicleClass) arrive(entry.period, entry.location, AFRESH);
  }
  const opening = new Map<number, number[]>();
  loads.forEach(({ earliest, count, ownReward }, load) => {
    if (count > 0 && ownReward[vehicleClass] !== undefined) listAt(opening, earliest).push(load);
  });
  const open = Array.from({ length: locations }, (): number[] => []);
  const reached = new Set<number>();

  for (let period = 0; period < periods; period++) {
    const depart = (kind: 'loaded' | 'empty', subject: number): Departure => {
      const departure = { kind, subject, period, vehicleClass };
      const { to, arrival } = legOf(instance, departure);
      arrive(arrival, to, kind === 'empty' ? subject : AFRESH);
      return departure;
    };
    for (const [location, ways] of arrivals.get(period) ?? []) {
      reached.add(location);
      const lanes = ways.includes(AFRESH) ? legs.from(location) : new Set(ways.flatMap((lane) => legs.after(lane)));
      for (const lane of lanes) yield depart('empty', lane);
      open[location] = open[location].filter((load) => loads[load].latest >= period);
      for (const load of open[location]) yield depart('loaded', load);
    }
    arrivals.delete(period);
    for (const load of opening.get(period) ?? []) {
      open[loads[load].from].push(load);
      if (reached.has(loads[load].from)) yield depart('loaded', load);
    }
  }
}

function listAt(lists: Map<number, number[]>, key: number): number[] {
  const list = lists.get(key) ?? [];
  lists.set(key, list);
  return list;
}
