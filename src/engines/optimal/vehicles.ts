import type { IndexedInstance } from '../../model/indexed.js';
import type { IndexedMove } from '../../model/plan-builder.js';
import type { Terms } from './terms.js';

/** A truck as one number: when and where it can next act, its class and its kind. Earlier is lower. */
export type Vehicle = number;

/** In the order in which they act at one node, so that an optional truck, once added, acts as an own one. */
const KINDS = ['hired', 'optional', 'own'] as const;
type Kind = (typeof KINDS)[number];

export const vehicleAt = (node: number, kind: Kind): Vehicle => KINDS.length * node + KINDS.indexOf(kind);

/** All vehicles that have yet to act, in rising order. Those that are alike cannot be told apart. */
export type Position = readonly Vehicle[];

/** One thing that a vehicle can do. */
interface Choice {
  /** In cents. */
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

  constructor(
    private readonly instance: IndexedInstance,
    private readonly terms: Terms,
  ) {}

  /** Whether a vehicle of this position has yet to act in this period. */
  isDue([first]: Position, period: number): boolean {
    return first < vehicleAt(this.instance.node(period + 1, 0, 0), KINDS[0]);
  }

  /** Doing nothing comes first, so that it wins ties. */
  choicesOf(vehicle: Vehicle): Choice[] {
    const choices = this.choices.get(vehicle) ?? this.listChoices(vehicle);
    this.choices.set(vehicle, choices);
    return choices;
  }

  private listChoices(vehicle: Vehicle): Choice[] {
    const { instance, terms } = this;
    const [node, kind] = [Math.floor(vehicle / KINDS.length), KINDS[vehicle % KINDS.length]];
    const location = node % instance.locations;
    const vehicleClass = Math.floor(node / instance.locations) % instance.classes;
    const period = Math.floor(node / instance.locations / instance.classes);
    const row = (kind: IndexedMove['kind'], subject: number): IndexedMove => ({
      kind,
      subject,
      period,
      vehicleClass,
      count: 1,
    });
    if (kind === 'optional') {
      const subject = instance.optionalFleet.findIndex(
        (at) => instance.node(at.period, at.vehicleClass, at.location) === node,
      );
      return [{ gain: 0 }, { gain: terms.adding(subject), next: vehicleAt(node, 'own'), move: row('added', subject) }];
    }
    const isOwn = kind === 'own';
    const trip = (gain: number, { to, travelTime }: { to: number; travelTime: number }): Choice => {
      if (!isOwn) return { gain };
      if (period + travelTime >= instance.periods) return { gain: gain + terms.ending(to, vehicleClass) };
      return { gain, next: vehicleAt(instance.node(period + travelTime, vehicleClass, to), 'own') };
    };

    const choices = [trip(isOwn ? terms.waiting(vehicleClass) : 0, { to: location, travelTime: 1 })];
    instance.loads.forEach((way, load) => {
      const gain = terms.carrying(load, isOwn ? 'ownReward' : 'thirdPartyReward', vehicleClass, period);
      if (way.from !== location || gain === undefined) return;
      choices.push({ ...trip(gain, way), load, move: row(isOwn ? 'loaded' : 'outsourced', load) });
    });
    instance.lanes.forEach((way, lane) => {
      const gain = terms.runningEmpty(lane, vehicleClass);
      if (isOwn && way.from === location && gain !== undefined)
        choices.push({ ...trip(gain, way), move: row('empty', lane) });
    });
    return choices;
  }
}
