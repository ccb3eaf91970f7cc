import { keyOf, type Vehicles } from '../../model/formats/instance.js';
import { addTo, highest } from './collections.js';
import type { Frame } from './frame.js';

type Weighed = { location: string; vehicleClass: string; weight: number };

/** The truckloads of each origin and class. Those for any class are shared out as the others are. */
function weigh({ trips, timeline, locations, equipment }: Frame): Weighed[] {
  const demands = trips
    .filter((trip) => !timeline.isTest(trip))
    .flatMap((trip) => {
      const classes = trip.vehicleClass === undefined ? [undefined] : equipment.carriersOf(trip);
      const [from, count] = [locations.nameOf(trip.from), trip.count / classes.length];
      return classes.map((vehicleClass) => ({ from, vehicleClass, count }));
    });
  const ofClass = new Map<string, number>();
  for (const { vehicleClass, count } of demands) if (vehicleClass && count > 0) addTo(ofClass, vehicleClass, count);
  if (ofClass.size === 0) ofClass.set(equipment.names[0], 1);
  const classed = [...ofClass.values()].reduce((sum, count) => sum + count, 0);
  const cells = new Map<string, Weighed>();
  for (const { from: location, vehicleClass: own, count } of demands) {
    for (const [vehicleClass, share] of own ? ([[own, classed]] as const) : ofClass) {
      const key = keyOf(location, vehicleClass);
      cells.set(key, { location, vehicleClass, weight: (cells.get(key)?.weight ?? 0) + (count * share) / classed });
    }
  }
  return [...cells].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, cell]) => cell);
}

/**
 * Spreads trucks over origins and classes, in proportion to their loads. Each pair gets its share, rounded up or down;
 * the odd trucks go where the pair, its origin and its class are together owed the most.
 */
export function spreadTrucks(trucks: number, frame: Frame): Vehicles[] {
  const weighed = weigh(frame);
  const total = weighed.reduce((sum, { weight }) => sum + weight, 0);
  if (total === 0) return [];
  const [owedAt, owedTo] = [new Map<string, number>(), new Map<string, number>()];
  const cells = weighed.map(({ location, vehicleClass, weight }) => {
    const share = (trucks * weight) / total;
    const count = Math.floor(share + 1e-9);
    addTo(owedAt, location, share - count);
    addTo(owedTo, vehicleClass, share - count);
    return { location, vehicleClass, count, owed: share - count };
  });
  const claimOf = ({ location, vehicleClass, owed }: (typeof cells)[number]): number =>
    owed > 1e-9 ? owed + (owedAt.get(location) ?? 0) + (owedTo.get(vehicleClass) ?? 0) : Number.NEGATIVE_INFINITY;
  for (let left = trucks - cells.reduce((sum, { count }) => sum + count, 0); left > 0; left--) {
    const cell = highest(cells, claimOf);
    Object.assign(cell, { count: cell.count + 1, owed: 0 });
    addTo(owedAt, cell.location, -1);
    addTo(owedTo, cell.vehicleClass, -1);
  }
  return cells.flatMap(({ location, vehicleClass, count }) =>
    count > 0 ? [{ location, period: 0, vehicleClass, count }] : [],
  );
}
