import { show } from '../../model/errors.js';
import { formatTime, isoTime, MINUTE } from '../../model/formats/calendar.js';
import type { FixedLoad } from '../../model/formats/instance.js';
import { groupBy } from '../../model/group-by.js';
import { roundToCent } from '../../model/money.js';
import { didYouMean } from '../../model/suggest.js';
import { counted, firstFew } from '../../model/wording.js';
import { type Roads, UNCONNECTED } from './network/roads.js';
import type { Pace } from './pace.js';
import type { DistanceFile } from './read/distances.js';
import type { Order } from './read/orders.js';
import type { OrderTable } from './read/qualifiers.js';
import type { TruckFile } from './read/trucks.js';
import { nameKey, type Register } from './register.js';
import { asLabel } from './settings.js';

/** An order with how far it goes, by its own distance or else by the roads, how long that takes, and what it pays. */
export type Trip = Order & { length: number; duration: number; price: number };

/** How far places lie apart, and how long that takes. */
export interface Network {
  places: Register;
  roads: Roads;
  pace: Pace;
}

const toMinute = (time: number): number => Math.ceil(time / MINUTE) * MINUTE;

/** An order without a distance is a bad row. */
export function measure(
  orders: readonly Order[],
  { roads, places, pace }: Network,
  file: DistanceFile | undefined,
  table: OrderTable,
  usualRate = 0,
): Trip[] {
  const listed = new Set(file?.names);
  const numbers = new Set([...listed].map((name) => places.find(name)));
  const lengths = new Map<Order, number>();
  for (const order of orders.filter(({ distance }) => distance === undefined).sort((a, b) => a.from - b.from)) {
    lengths.set(order, roads.between(order.from, order.to));
  }
  return orders.flatMap((order) => {
    const length = order.distance ?? lengths.get(order) ?? UNCONNECTED;
    const { flat, rate } = order.tariff ?? { flat: 0, rate: usualRate };
    if (length !== UNCONNECTED) {
      // A spread would give each trip a shape of its own, and slow every later pass.
      const [duration, price] = [pace.loaded(length), roundToCent(flat + rate * length)];
      return Object.assign(order, { length, duration, price });
    }
    const side = numbers.has(order.from) || !file ? 'to' : 'from';
    const name = places.nameOf(order[side]);
    const hint = table.badRows.size < 100 ? didYouMean(name, listed) : '';
    const cause = file && !numbers.has(order[side]) ? `; ${file.source} does not have ${show(name)}${hint}` : '';
    const route = `from ${places.shown(order.from)} to ${places.shown(order.to)}`;
    table.refuse(order.row, side, `no distance is known ${route}, so these places are unconnected${cause}`);
    return [];
  });
}

/** Closes each window in time for its deadline. An order that cannot meet it is a bad row, or has just run out. */
export function withinDeadlines(trips: readonly Trip[], table: OrderTable): Trip[] {
  return trips.flatMap((trip) => {
    const { row, pickup, latest, deadline, duration } = trip;
    if (deadline === undefined) return trip;
    if (pickup + duration <= deadline) return Object.assign(trip, { latest: Math.min(latest, deadline - duration) });
    const arrival = `a pickup at ${formatTime(pickup)} is delivered at ${formatTime(toMinute(pickup + duration))}`;
    if (trip.isCarriedOver) table.tally('before --start, and now past its deadline');
    else
      table.refuse(row, 'delivery', `${formatTime(deadline)} cannot be met: ${arrival}, which only --late-cost allows`);
    return [];
  });
}

/**
 * Sends each truck through the orders that it has been given, and leaves it at the last destination. The fleet's own
 * row stands where it is later news than an order that was delivered before the start.
 */
export function sendOut(
  given: readonly Trip[],
  { places, roads, pace }: Network,
  fleet: TruckFile | undefined,
  table: OrderTable,
  start = Number.NEGATIVE_INFINITY,
): FixedLoad[] {
  const trucks = groupBy(fleet?.rows ?? [], ({ id }) => nameKey(id));
  const fixed: FixedLoad[] = [];
  const tight: string[] = [];
  for (const trip of given.toSorted((a, b) => a.pickup - b.pickup)) {
    const { row, id, truck: name = '', from, to, pickup, latest, length, duration, price } = trip;
    const [truck, rival] = trucks.get(nameKey(name)) ?? [];
    const isPast = pickup + duration <= start;
    if (isPast && (truck === undefined || pickup + duration <= (truck.free ?? Number.NEGATIVE_INFINITY))) {
      table.tally('delivered before --start');
    } else if (truck === undefined) {
      const isLeftOut = fleet?.unwanted.includes(nameKey(name));
      const hint = didYouMean(name, fleet?.rows.map((other) => other.id) ?? []);
      table.refuse(
        row,
        'truck',
        `${show(name)} is ${isLeftOut ? 'left out by --fleet-where' : `not in the fleet${hint}`}`,
      );
    } else if (rival || truck.count !== 1 || trip.count !== 1) {
      table.refuse(row, 'truck', `${show(name)} must be one truck, and the order one truckload`);
    } else {
      const approach = roads.between(places.numberOf(truck.location), from);
      const arrival = Math.max(truck.free ?? start, start) + (approach === UNCONNECTED ? 0 : pace.empty(approach));
      // The dispatcher knows better than a fleet list that may be out of date.
      const leaves = pickup < start ? pickup : Math.min(latest, Math.max(pickup, arrival));
      if (pickup >= start && arrival > latest) tight.push(`${show(truck.id)} for ${show(id)} in row ${row.number}`);
      const delivered = toMinute(leaves + duration);
      truck.home ||= truck.location;
      Object.assign(truck, { location: places.nameOf(to), free: Math.max(delivered, truck.free ?? delivered) });
      truck.isBusy ||= !isPast;
      table.tally(isPast ? 'delivered before --start' : 'given to a truck');
      if (isPast) continue;
      const route = { from: places.nameOf(from), to: places.nameOf(to), distance: asLabel(length) };
      const times = { ready: isoTime(toMinute(leaves)), delivered: isoTime(delivered) };
      fixed.push({ id, truck: truck.id, ...route, price, ...times });
    }
  }
  if (fixed.length > 0) {
    table.account.assume(
      `${counted(fixed.length, 'order')} already given out stand outside the objective, and each truck is free where and when it delivers`,
    );
  }
  if (tight.length > 0)
    table.warn(
      `these trucks seem to come too late for orders that they were given, and are taken to be on time: ${firstFew(tight)}`,
    );
  return fixed;
}
