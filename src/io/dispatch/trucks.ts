import FlatQueue from 'flatqueue';
import { type Entry, isOwnTrip, timesOver } from '../../model/checker/ledger.js';
import { Terms } from '../../model/checker/terms.js';
import { MINUTE, parseTime, timeOf } from '../../model/formats/calendar.js';
import {
  type FixedLoad,
  type Instance,
  keyOf,
  nodeOf,
  type Road,
  type TruckLabel,
  type Vehicles,
} from '../../model/formats/instance.js';
import { groupBy } from '../../model/group-by.js';
import { restsIn } from '../import/pace.js';

/** Each may take two rows, and a spreadsheet holds about a million. */
export const MOST_TRUCKS_AND_MOVES = 250_000;

/** What one truck does next. A trip has its times of day if the instance says how long driving takes. */
export interface Leg extends Entry {
  leaves?: number;
  arrives?: number;
  /** After the load's deadline. */
  minutesLate?: number;
  /** Set if the truck is really free only after the load's window, which a coarse clock can hide. */
  missesPickup?: true;
  /** The driving since the last rest, if this trip takes it past the limit. */
  minutesUnrested?: number;
  /** Set if that rest would pass this load's deadline, or put off the next pickup. */
  restDelaysLoad?: true;
}

export interface Truck {
  /** Its id, or else its number. */
  name: string | number;
  vehicleClass?: string;
  label?: TruckLabel;
  /** The orders that it was given before the plan. */
  fixed: FixedLoad[];
  /** From its entry to its end. None if it is optional and not added, or busy until after the horizon. */
  legs: Leg[];
}

/** A truck that has entered, and where and when it is next free. */
interface Parked {
  truck: Truck;
  number: number;
  vehicleClass: string;
  location: string;
  free: number;
}

export function fitsByTruck({ fleet }: Instance, ledger: readonly Entry[]): boolean {
  const rows = [...fleet, ...ledger.filter((entry) => isOwnTrip(entry) || entry.action === 'added')];
  return rows.reduce((sum, { count }) => sum + count, 0) <= MOST_TRUCKS_AND_MOVES;
}

/** In order of departure, and then of origin. */
export function inOrder<E extends Entry>(entries: readonly E[]): E[] {
  const { compare } = new Intl.Collator('en', { numeric: true });
  return entries.toSorted((a, b) => a.period - b.period || compare(a.from, b.from));
}

/** Hands out the labels of each place of entry in turn. */
class Labels {
  private readonly waiting: Map<string, { label: TruckLabel; left: number }[]>;

  constructor(labels: readonly TruckLabel[]) {
    const stacked = labels
      .toReversed()
      .flatMap((label) => (label.count === 0 ? [] : { label, left: label.count ?? 1 }));
    this.waiting = groupBy(stacked, ({ label }) => nodeOf(label));
  }

  next(row: Vehicles): TruckLabel | undefined {
    const stack = this.waiting.get(nodeOf(row));
    const top = stack?.at(-1);
    if (top !== undefined && --top.left === 0) stack?.pop();
    return top?.label;
  }

  unused(): Set<TruckLabel> {
    return new Set([...this.waiting.values()].flat().map(({ label }) => label));
  }
}

/** The fleet's trucks in the order of its rows, and then those that the plan adds. */
function enter({ fleet }: Instance, ledger: readonly Entry[], labels: Labels): Parked[] {
  const added = ledger
    .filter(({ action }) => action === 'added')
    .map((entry) => ({ ...entry, location: entry.from, vehicleClass: entry.vehicleClass ?? '', entry }));
  const rows: (Vehicles & { entry?: Entry })[] = [...fleet, ...added];
  return rows
    .flatMap((row) => Array.from({ length: row.count }, () => row))
    .map((row, index) => {
      const [{ vehicleClass, location, period }, label, number] = [row, labels.next(row), index + 1];
      const legs = row.entry ? [{ ...row.entry, count: 1 }] : [];
      const truck = { name: label?.id ?? number, vehicleClass, label, fixed: [], legs };
      return { truck, number, vehicleClass, location, free: period };
    });
}

/** Of the trucks that could make a move, the one that has waited longest does. */
function shareOut(instance: Instance, ledger: readonly Entry[], trucks: readonly Parked[]): void {
  const terms = new Terms(instance);
  const yards = new Map<string, FlatQueue<Parked>>();
  const park = (parked: Parked): void => {
    const key = keyOf(parked.location, parked.vehicleClass);
    const yard = yards.get(key) ?? new FlatQueue();
    yards.set(key, yard);
    yard.push(parked, parked.free * (trucks.length + 1) + parked.number);
  };
  const stay = ({ location, vehicleClass }: Parked, period: number, arrival: number) =>
    ({ from: location, to: location, vehicleClass, period, arrival, count: 1 }) as const;
  const wait = (parked: Parked, until: number): void => {
    if (until <= parked.free) return;
    const amounts = timesOver(terms.wait(parked.vehicleClass), until - parked.free);
    parked.truck.legs.push({ action: 'waiting', ...stay(parked, parked.free, until), amounts });
  };

  for (const parked of trucks) park(parked);
  for (const trip of inOrder(ledger.filter(isOwnTrip))) {
    const { period, from, vehicleClass = '' } = trip;
    for (let unit = 0; unit < trip.count; unit++) {
      const parked = yards.get(keyOf(from, vehicleClass))?.pop();
      if (parked === undefined || parked.free > period) throw new Error(`no truck is at ${from} in period ${period}`);
      wait(parked, period);
      parked.truck.legs.push({ ...trip, count: 1 });
      park(Object.assign(parked, { location: trip.to, free: trip.arrival }));
    }
  }
  for (const parked of trucks) {
    wait(parked, instance.periods);
    const [end, amounts] = [Math.max(parked.free, instance.periods), terms.end(parked.location, parked.vehicleClass)];
    parked.truck.legs.push({ action: 'end', ...stay(parked, end, end), amounts });
  }
}

/** A driver's hours. A trip holds a rest after each full stint of its own driving, and knows nothing of the trip before. */
class Driver {
  free = Number.NEGATIVE_INFINITY;
  private driven = 0;

  constructor(private readonly road: Road) {}

  minutesFor(distance: number | undefined): number | undefined {
    const driving = this.drivingFor(distance);
    const { driveMinutes, restMinutes = 0 } = this.road;
    return driving === undefined ? undefined : driving + restsIn(driving, driveMinutes) * restMinutes;
  }

  /** Gives the driving since the last rest, if that passes the limit. */
  drive(distance: number | undefined, leaves: number, arrives: number): number | undefined {
    const { driveMinutes: limit = Number.POSITIVE_INFINITY, restMinutes = 0 } = this.road;
    const driving = this.drivingFor(distance) ?? 0;
    const before = leaves - this.free >= restMinutes * MINUTE ? 0 : this.driven;
    const [stint, rests] = [before + Math.min(driving, limit), restsIn(driving, limit)];
    this.driven = rests > 0 ? driving - rests * limit : stint;
    this.free = Math.max(this.free, arrives);
    return driving > 0 && Math.round(stint) > Math.round(limit) ? stint : undefined;
  }

  private drivingFor(distance: number | undefined): number | undefined {
    return distance === undefined || this.road.speed === undefined ? undefined : (60 * distance) / this.road.speed;
  }
}

/** A trip leaves as soon as its period has begun, its load is ready and its truck is free. */
function setTimes({ legs, fixed, label }: Truck, { calendar, road = {} }: Instance): void {
  if (calendar === undefined) return;
  const driver = new Driver(road);
  for (const { distance, ready, delivered } of fixed) {
    const arrives = parseTime(delivered);
    if (arrives !== undefined) driver.drive(distance, parseTime(ready) ?? driver.free, arrives);
  }
  for (const leg of legs.filter(isOwnTrip)) {
    const { load, distance, period, arrival } = leg;
    const driving = driver.minutesFor(distance);
    const handling = load === undefined ? 0 : (road.handlingMinutes ?? 0);
    const minutes =
      load?.minutes ?? (driving === undefined ? (arrival - period) * calendar.periodMinutes : driving + handling);
    const waitsFor = [load?.ready, label?.free].flatMap((time) => parseTime(time) ?? []);
    leg.leaves = Math.max(timeOf(calendar, period), driver.free, ...waitsFor);
    leg.arrives = leg.leaves + Math.round(minutes) * MINUTE;
    leg.minutesUnrested = driver.drive(distance, leg.leaves, leg.arrives);
    const deadline = parseTime(load?.deadline);
    if (deadline !== undefined) leg.minutesLate = Math.max(0, leg.arrives - deadline) / MINUTE;
    if (load !== undefined && leg.leaves >= timeOf(calendar, load.latest + 1)) leg.missesPickup = true;
  }
}

/** Works back from the last trip, with the time by which each could arrive later and delay no load. */
function findTightRests({ legs }: Truck, { restMinutes = 0 }: Road): void {
  let mustArrive = Number.POSITIVE_INFINITY;
  for (const leg of legs.toReversed()) {
    const { leaves, arrives, load } = leg;
    if (leaves === undefined || arrives === undefined) continue;
    const slack = Math.min(mustArrive, parseTime(load?.deadline) ?? mustArrive) - arrives;
    if (leg.minutesUnrested !== undefined && slack < restMinutes * MINUTE) leg.restDelaysLoad = true;
    mustArrive = load === undefined ? leaves + slack : leaves;
  }
}

/** Splits the flows of a checked plan's ledger into what each own truck does. Named trucks that it does not use come last. */
export function trucksOf(instance: Instance, ledger: readonly Entry[]): Truck[] {
  const { truckLabels = [], fixedLoads = [], road, loads } = instance;
  const labels = new Labels(truckLabels);
  const entered = enter(instance, ledger, labels);
  shareOut(instance, ledger, entered);
  const [trucks, unused] = [entered.map(({ truck }) => truck), labels.unused()];
  for (const label of truckLabels) {
    if (label.id === undefined || !unused.has(label) || trucks.length >= MOST_TRUCKS_AND_MOVES) continue;
    trucks.push({ name: label.id, vehicleClass: label.vehicleClass, label, fixed: [], legs: [] });
  }
  const named = new Map(trucks.toReversed().map((truck) => [String(truck.name), truck]));
  for (const order of fixedLoads.toSorted((a, b) => (a.ready ?? '').localeCompare(b.ready ?? ''))) {
    const truck = named.get(order.truck) ?? { name: order.truck, fixed: [], legs: [] };
    if (!named.has(order.truck)) trucks.push(truck);
    named.set(order.truck, truck);
    truck.fixed.push(order);
  }
  if (road?.speed !== undefined || loads.some(({ minutes, deadline }) => (minutes ?? deadline) !== undefined)) {
    for (const truck of trucks) {
      setTimes(truck, instance);
      findTightRests(truck, road ?? {});
    }
  }
  return trucks;
}
