import { groupBy } from '../../model/group-by.js';
import type { IndexedInstance } from '../../model/indexed.js';
import { entrances, firstAtLeast, legOf, occupied } from './departures.js';
import { canMake, type Departure, endEarns, missEarns, moveEarns, waitEarns } from './terms.js';

/** How a truck came to a location, if not by the number of an empty lane: with a load, or into the fleet. */
const AFRESH = -1;

/**
 * Departures among which some optimal plan chooses, or null if finding them takes more than `most`. Their number follows
 * the loads and not the clock. docs/model.md says why nothing is lost.
 */
export function eventDepartures(instance: IndexedInstance, most = Number.POSITIVE_INFINITY): Departure[] | null {
  const departures: Departure[] = [];
  const own = Array.from({ length: instance.classes }, (_, vehicleClass) => promptDepartures(instance, vehicleClass));
  for (const source of [hires(instance), ...own]) {
    for (const departure of source) if (departures.push(departure) > most) return null;
  }
  return worthMaking(instance, departures);
}

/** An offer belongs to its period, so a hire cannot be moved. */
function* hires(instance: IndexedInstance): Iterable<Departure> {
  const byPlace = groupBy(occupied(instance, instance.offers), (at) => instance.node(0, at.vehicleClass, at.location));
  const offers = new Map([...byPlace].map(([place, offered]) => [place, offered.map(({ period }) => period)]));
  for (const [subject, { from, earliest, latest, count }] of instance.loads.entries()) {
    for (let vehicleClass = 0; vehicleClass < instance.classes && count > 0; vehicleClass++) {
      if (!canMake(instance, { kind: 'outsourced', subject, vehicleClass })) continue;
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
    const ways = places.get(location) ?? [];
    ways.push(way);
    arrivals.set(period, places.set(location, ways));
  };
  for (const entry of entrances(instance)) {
    if (entry.vehicleClass === vehicleClass) arrive(entry.period, entry.location, AFRESH);
  }
  const carried = [...loads.keys()].filter(
    (subject) => loads[subject].count > 0 && canMake(instance, { kind: 'loaded', subject, vehicleClass }),
  );
  const opening = groupBy(carried, (load) => loads[load].earliest);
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

/** The lanes on which one class may run empty, and those that are worth running one after another. */
export class EmptyLegs {
  /** For each location, its lanes by their destinations. */
  private readonly leaving: Map<number, number>[];
  private readonly sequels = new Map<number, number[]>();

  constructor(
    private readonly instance: IndexedInstance,
    private readonly vehicleClass: number,
  ) {
    this.leaving = Array.from({ length: instance.locations }, () => new Map());
    instance.lanes.forEach(({ from, to }, subject) => {
      if (canMake(instance, { kind: 'empty', subject, vehicleClass })) this.leaving[from].set(to, subject);
    });
  }

  from(location: number): number[] {
    return [...this.leaving[location].values()];
  }

  /** Two legs in a row can beat the direct lane: by rounding, or because driving is cheaper than waiting. */
  after(first: number): number[] {
    const sequels =
      this.sequels.get(first) ??
      this.from(this.instance.lanes[first].to).filter((second) => !this.hasShortcut(first, second));
    this.sequels.set(first, sequels);
    return sequels;
  }

  /** Whether a direct lane, or staying put, is no slower and no dearer, with the waiting that it adds. */
  private hasShortcut(first: number, second: number): boolean {
    const { instance, vehicleClass } = this;
    const { lanes } = instance;
    const [from, to] = [lanes[first].from, lanes[second].to];
    const direct = this.leaving[from].get(to);
    if (direct === undefined && from !== to) return false;
    const timeOf = (lane?: number): number => (lane === undefined ? 0 : lanes[lane].travelTime);
    const earns = (subject?: number): number =>
      subject === undefined ? 0 : moveEarns(instance, { kind: 'empty', subject, period: 0, vehicleClass });
    const timeSaved = timeOf(first) + timeOf(second) - timeOf(direct);
    return (
      timeSaved >= 0 && earns(direct) + waitEarns(instance, vehicleClass, timeSaved) >= earns(first) + earns(second)
    );
  }
}

/** A class's kept departures from one location. Periods are negated, so that the lists grow at their ends. */
interface Timetable {
  negatedPeriods: number[];
  /** The most that a truck can gain over waiting to the end, from each period on, if loads never ran out. */
  gains: number[];
}

/**
 * Going back in time, drops what can gain nothing over waiting, and what earns as much and makes the same connection
 * if it leaves later. Each class's own departures must be in order of time.
 */
function worthMaking(instance: IndexedInstance, departures: readonly Departure[]): Departure[] {
  const { lanes, loads, classes, periods } = instance;
  const timetables = new Map<number, Timetable>();
  const timetableAt = (vehicleClass: number, location: number): Timetable => {
    const place = instance.node(0, vehicleClass, location);
    const timetable = timetables.get(place) ?? { negatedPeriods: [], gains: [] };
    timetables.set(place, timetable);
    return timetable;
  };
  /** For each class, and each lane and load, the next departure: the entry that it makes where it arrives, and its money. */
  const kept = Array.from({ length: classes }, () => ({
    connections: new Int32Array(lanes.length + loads.length),
    earnings: new Float64Array(lanes.length + loads.length).fill(Number.NEGATIVE_INFINITY),
  }));

  const isWorthMaking = (departure: Departure): boolean => {
    const { kind, subject, period, vehicleClass } = departure;
    const { from, to, arrival, earns } = legOf(instance, departure);
    const saved = kind === 'empty' ? 0 : -missEarns(instance, subject);
    if (kind === 'outsourced') return earns + saved > 0;
    const there = timetableAt(vehicleClass, to);
    const connection = firstAtLeast(there.negatedPeriods, 1 - arrival) - 1;
    const spared = -waitEarns(instance, vehicleClass, arrival - period);
    const betterEnd = endEarns(instance, vehicleClass, to) - endEarns(instance, vehicleClass, from);
    const gain = earns + saved + spared + betterEnd + (there.gains[connection] ?? 0);
    const route = kind === 'empty' ? subject : lanes.length + subject;
    const { connections, earnings } = kept[vehicleClass];
    if (gain <= 0 || (connections[route] === connection && earnings[route] >= earns)) return false;
    // A trip that outlasts the horizon spares less waiting than an earlier one, and so cannot stand in for it.
    if (arrival < periods || spared === 0) [connections[route], earnings[route]] = [connection, earns];
    const here = timetableAt(vehicleClass, from);
    here.gains.push(Math.max(gain, here.gains.at(-1) ?? 0));
    here.negatedPeriods.push(-period);
    return true;
  };
  return departures.toReversed().filter(isWorthMaking).reverse();
}
