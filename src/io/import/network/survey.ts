import { groupBy } from '../../../model/group-by.js';
import { firstFew } from '../../../model/wording.js';
import type { Account } from '../account.js';
import { median } from '../collections.js';
import type { Pair } from '../read/distances.js';
import type { Order } from '../read/orders.js';
import type { TruckRow } from '../read/trucks.js';
import type { Register } from '../register.js';
import { DEFAULTS, type ImportSettings, KM_IN, type Unit } from '../settings.js';
import { lookUp, pointsOf, type Sighting, sightingsIn } from './points.js';
import { Roads, type Stated } from './roads.js';

/** All that tells of places and the roads between them. */
interface Evidence {
  orders: readonly Order[];
  trucks: readonly TruckRow[];
  /** From a file of distances. */
  listed: readonly Pair[];
  /** From the orders that are left out. */
  others: readonly Pair[];
  unit: Unit;
}

function mediansOf(roads: readonly { from: number; to: number; distance?: number }[]): Stated {
  const measured = roads.filter(({ distance }) => distance !== undefined);
  const stated: Stated = new Map();
  for (const [from, leaving] of groupBy(measured, (road) => road.from)) {
    const pairs = [...groupBy(leaving, (road) => road.to)];
    stated.set(from, new Map(pairs.map(([to, same]) => [to, median(same.map(({ distance = 0 }) => distance))])));
  }
  return stated;
}

/** Gathers what the files say of the roads. Every place of an order or a truck must be in the register by now. */
export async function survey(
  { orders, trucks, listed, others, unit }: Evidence,
  places: Register,
  settings: ImportSettings,
  account: Account,
): Promise<Roads> {
  const sighted = (place: number, point: Sighting['point'] | undefined): Sighting[] =>
    point ? [{ place, point }] : [];
  const [ofOrders, ofTrucks] = [
    orders.flatMap((order) => [...sighted(order.from, order.fromPoint), ...sighted(order.to, order.toPoint)]),
    trucks.flatMap(({ location, point }) => sighted(places.numberOf(location), point)),
  ].map((sightings) => pointsOf(sightings, places, account));
  const inPlaces = settings.places === undefined ? [] : await sightingsIn(settings.places, places, settings, account);
  const points = new Map([...ofTrucks, ...ofOrders, ...pointsOf(inPlaces, places, account)]);

  const inUse = new Set([
    ...orders.flatMap(({ from, to }) => [from, to]),
    ...trucks.flatMap(({ location, home }) =>
      (settings.returnHome && home ? [location, home] : [location]).map((name) => places.numberOf(name)),
    ),
  ]);
  const unplaced = (): number[] => [...inUse].filter((place) => !points.has(place));
  if (settings.country !== undefined) {
    for (const [place, point] of await lookUp(unplaced(), places, settings.country, account)) points.set(place, point);
  }
  if ((settings.country ?? settings.places) !== undefined && unplaced().length > 0) {
    const names = firstFew(unplaced().map(places.shown), 10);
    account.warn(`no coordinates were found for ${names}; --places FILE can give them`);
  }
  const { detour = DEFAULTS.detour } = settings;
  if (points.size > 0) account.assume(`a road is ${detour} times the great circle (--detour)`);

  const numbered = (pairs: readonly Pair[]) =>
    pairs.map(({ from, to, distance }) => ({ from: places.numberOf(from), to: places.numberOf(to), distance }));
  // The diagonal of a matrix says nothing of local loads.
  const file = numbered(listed).filter(({ from, to, distance }) => from !== to || distance > 0);
  const inFile = new Set(file.flatMap(({ from, to }) => [from, to]));
  places.matchTowns(others.flatMap(({ from, to }) => [from, to]));
  // Orders that are left out only fill the gaps that the file and the others' own coordinates leave.
  const spare = numbered(others).filter(
    ({ from, to }) => from !== to && ![inFile, ofOrders].some((known) => known.has(from) && known.has(to)),
  );
  return new Roads(
    { file: mediansOf(file), orders: mediansOf(orders), others: mediansOf(spare) },
    Array.from({ length: places.size }, (_, place) => points.get(place)),
    detour / KM_IN[unit],
  );
}
