import type { IndexedInstance } from '../../model/indexed.js';
import type { IndexedMove } from '../../model/plan-builder.js';

/** An own truck or a third party's, as one number: when and where it can next act, and its class. Earlier is lower. */
export type Vehicle = number;

/** All vehicles that have yet to act, in rising order. Those that are alike cannot be told apart. */
export type Position = readonly Vehicle[];

/** One thing that a vehicle can do. */
export interface Choice {
  /** In cents. Carrying a load also saves its penalty, so that a missed load is worth 0. */
  gain: number;
  /** The load that it takes a unit of. */
  load?: number;
  /** What the vehicle becomes, unless it leaves the model or the horizon. */
  next?: Vehicle;
  /** Its row in a plan. Waiting has none. */
  move?: IndexedMove;
}

export const nameOf = (position: Position): string => position.join();

export const inOrder = (vehicles: Vehicle[]): Position => vehicles.sort((a, b) => a - b);

/** The position once its first vehicle has made a choice. */
export function after(position: Position, { next }: Choice): Position {
  return next === undefined ? position.slice(1) : inOrder(position.with(0, next));
}

/** The rules of the model, for one vehicle at a time. */
export class Vehicles {
  private readonly choices = new Map<Vehicle, Choice[]>();

  constructor(private readonly instance: IndexedInstance) {}

  own(node: number): Vehicle {
    return 2 * node + 1;
  }

  hired(node: number): Vehicle {
    return 2 * node;
  }

  /** Whether a vehicle of this position has yet to act in this period. */
  isDue([first]: Position, period: number): boolean {
    return first < this.hired(this.instance.node(period + 1, 0, 0));
  }

  /** Doing nothing comes first, so that it wins ties. */
  choicesOf(vehicle: Vehicle): Choice[] {
    const choices = this.choices.get(vehicle) ?? this.listChoices(vehicle);
    this.choices.set(vehicle, choices);
    return choices;
  }

  private listChoices(vehicle: Vehicle): Choice[] {
    const { instance } = this;
    const node = Math.floor(vehicle / 2);
    const isOwn = vehicle === this.own(node);
    const location = node % instance.locations;
    const vehicleClass = Math.floor(node / instance.locations) % instance.classes;
    const period = Math.floor(node / instance.locations / instance.classes);
    const arrival = (to: number, travelTime: number): Vehicle | undefined =>
      isOwn && period + travelTime < instance.periods
        ? this.own(instance.node(period + travelTime, vehicleClass, to))
        : undefined;
    const row = { period, vehicleClass, count: 1 };

    const choices: Choice[] = [{ gain: isOwn ? -instance.holdCost[vehicleClass] : 0, next: arrival(location, 1) }];
    instance.loads.forEach(({ from, to, travelTime, earliest, latest, penalty, ...rewards }, load) => {
      const reward = (isOwn ? rewards.ownReward : rewards.thirdPartyReward)[vehicleClass];
      if (from !== location || period < earliest || period > latest || reward === undefined) return;
      const move: IndexedMove = { kind: isOwn ? 'loaded' : 'outsourced', subject: load, ...row };
      choices.push({ gain: reward + penalty, load, next: arrival(to, travelTime), move });
    });
    instance.lanes.forEach(({ from, to, travelTime, emptyCost }, lane) => {
      const cost = emptyCost[vehicleClass];
      if (!isOwn || from !== location || cost === undefined) return;
      choices.push({ gain: -cost, next: arrival(to, travelTime), move: { kind: 'empty', subject: lane, ...row } });
    });
    return choices;
  }
}
