import FlatQueue from 'flatqueue';
import { forClass, type Instance, keyOf } from '../../model/formats/instance.js';
import type { Plan } from '../../model/formats/plan.js';
import { toCents } from '../../model/money.js';
import { departuresOf, type Move } from './moves.js';

/** Each may take two rows, and a spreadsheet holds about a million. */
export const MOST_TRUCKS_AND_MOVES = 250_000;

export type TruckMove = Move & { truck: number };

interface Truck {
  truck: number;
  vehicleClass: string;
  location: string;
  free: number;
  moves: TruckMove[];
}

export function fitsByTruck({ fleet }: Instance, { loaded, empty }: Plan): boolean {
  return [...fleet, ...loaded, ...empty].reduce((sum, { count }) => sum + count, 0) <= MOST_TRUCKS_AND_MOVES;
}

/**
 * Splits a checked plan's flows into each own truck's moves and waits, from its entry to the horizon. Trucks are numbered
 * from 1 in the order of the fleet's rows. Of those that could make a move, the one that has waited longest does.
 */
export function movesByTruck(instance: Instance, plan: Plan): TruckMove[] {
  const yards = new Map<string, FlatQueue<Truck>>();
  const yardAt = (location: string, vehicleClass: string): FlatQueue<Truck> => {
    const key = keyOf(location, vehicleClass);
    return yards.get(key) ?? (yards.set(key, new FlatQueue()).get(key) as FlatQueue<Truck>);
  };
  const trucks = instance.fleet
    .flatMap((row) => Array.from({ length: row.count }, () => row))
    .map(({ location, period, vehicleClass }, index): Truck => {
      return { truck: index + 1, vehicleClass, location, free: period, moves: [] };
    });
  const park = (truck: Truck): void =>
    yardAt(truck.location, truck.vehicleClass).push(truck, truck.free * (trucks.length + 1) + truck.truck);
  const wait = ({ truck, vehicleClass, location, free, moves }: Truck, until: number): void => {
    if (until <= free) return;
    const cents = -toCents(forClass(instance.holdCost, vehicleClass) ?? 0) * (until - free);
    moves.push({ truck, vehicleClass, period: free, action: 'waiting', from: location, arrival: until, cents });
  };

  for (const truck of trucks) park(truck);
  for (const { count, ...move } of departuresOf(instance, plan)) {
    const { action, period, from, to, arrival = period, vehicleClass = '' } = move;
    if (action !== 'loaded' && action !== 'empty') continue;
    for (let unit = 0; unit < count; unit++) {
      const truck = yardAt(from, vehicleClass).pop();
      if (truck === undefined || truck.free > period) throw new Error(`no truck is at ${from} in period ${period}`);
      wait(truck, period);
      truck.moves.push({ ...move, truck: truck.truck, cents: move.cents / count });
      park(Object.assign(truck, { location: to, free: arrival }));
    }
  }
  for (const truck of trucks) wait(truck, instance.periods);
  return trucks.flatMap(({ moves }) => moves);
}
