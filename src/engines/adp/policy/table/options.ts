import type { UncertainInstance } from '../../../../model/formats/instance.js';
import { IndexedInstance } from '../../../../model/indexed.js';
import type { IndexedMove } from '../../../../model/plan-builder.js';
import { stagesOf, type Trip, tripsOf, WAIT } from '../../stages.js';

export const NO_LOAD = -1;

/** One thing that a single vehicle can do. */
export interface Option {
  /** In cents, with the penalty saved. */
  gain: number;
  load: number;
  /** The vehicle that it becomes. */
  next: number;
  move: IndexedMove | undefined;
}

/**
 * What each vehicle can do. An own truck has the number of its node, an offer that plus the number of nodes, and
 * `gone` is a vehicle that will not act again.
 */
export class Options {
  readonly instance: IndexedInstance;
  readonly gone: number;
  /** By vehicle. Doing nothing comes first. */
  readonly of: Option[][];
  /** For each period, a vehicle for each truck on offer that has a load to take. */
  readonly offered: number[][];
  /** For each period, the loads that are open. A load's place in that list is its slot. */
  readonly open: number[][];
  /** The node of each own truck, in rising order. */
  readonly fleet: number[];
  /** By load and then vehicle, the most units of that load which the vehicle could still carry. */
  readonly reach: Int32Array[];

  constructor(readonly source: UncertainInstance) {
    // Any load may turn up, and stages leave out those whose count is 0.
    const instance = new IndexedInstance({ ...source, loads: source.loads.map((load) => ({ ...load, count: 1 })) });
    const { nodes, periods, loads } = instance;
    this.instance = instance;
    this.fleet = [...instance.fleet].flatMap((count, node) => new Array<number>(count).fill(node));
    this.open = Array.from({ length: periods }, (_, period) =>
      [...loads.keys()].filter((load) => loads[load].earliest <= period && period <= loads[load].latest),
    );
    this.gone = 2 * nodes;
    this.of = Array.from({ length: this.gone + 1 }, () => []);
    this.offered = Array.from({ length: periods }, () => []);
    const trips = tripsOf(instance);
    for (const { period, vehicleClass, own, jobs } of stagesOf(instance)) {
      const arrival = ({ to, travelTime }: Pick<Trip, 'to' | 'travelTime'>): number =>
        own && period + travelTime < periods ? instance.node(period + travelTime, vehicleClass, to) : this.gone;
      const row = (kind: IndexedMove['kind'], subject: number) => ({ kind, subject, period, vehicleClass, count: 1 });
      trips[vehicleClass].forEach((tripsHere, location) => {
        const node = instance.node(period, vehicleClass, location);
        const unloaded = (own ? tripsHere : [{ ...tripsHere[0], cost: 0 }]).map((trip): Option => {
          const move = trip.lane === WAIT ? undefined : row('empty', trip.lane);
          return { gain: -trip.cost, load: NO_LOAD, next: arrival(trip), move };
        });
        const loaded = jobs
          .filter(({ from }) => from === location)
          .map((job): Option => {
            const move = row(own ? 'loaded' : 'outsourced', job.load);
            return { gain: job.gain, load: job.load, next: arrival(job), move };
          });
        this.of[own ? node : nodes + node] = [...unloaded, ...loaded];
        if (own || loaded.length === 0) return;
        for (let truck = 0; truck < instance.offers[node]; truck++) this.offered[period].push(nodes + node);
      });
    }
    this.reach = loads.map((_, load) => this.reachFor(load));
  }

  private reachFor(load: number): Int32Array {
    const reach = new Int32Array(this.gone + 1);
    for (let vehicle = this.gone - 1; vehicle >= 0; vehicle--) {
      for (const option of this.of[vehicle]) {
        reach[vehicle] = Math.max(reach[vehicle], reach[option.next] + (option.load === load ? 1 : 0));
      }
    }
    return reach;
  }
}
