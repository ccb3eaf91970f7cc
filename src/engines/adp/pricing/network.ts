import type { IndexedInstance } from '../../../model/indexed.js';
import type { IndexedMove } from '../../../model/plan-builder.js';
import { allPenalties, type Job, type Stage, tripsOf, typicalGain, WAIT } from '../stages.js';

/**
 * Every choice that one truck has, as parallel arrays.
 *
 * There is a node for each stage and location, in the order of the stages, and a last node, `sink`, for the end of
 * the horizon. So every arc runs to a higher node. A node's arcs lie from `firstArc[node]` to `firstArc[node + 1]`,
 * and the first of them waits (or, for a third party, goes unused). An arc that carries nothing names the spare
 * load `noLoad`, whose price is always 0, so that loops need no branch.
 */
export class Network {
  readonly sink: number;
  readonly noLoad: number;
  readonly nodesPerPeriod: number;
  readonly firstArc: Int32Array;
  readonly head: Int32Array;
  readonly load: Int32Array;
  /** Cents, with the penalty saved. */
  readonly gain: Float64Array;
  /** Trucks that enter, or are offered, at each node. */
  readonly supply: Float64Array;
  /** Units of each load. */
  readonly demand: Float64Array;
  readonly penalties: number;
  readonly typicalGain: number;
  /** The largest gain or cost of any arc. */
  readonly largestGain: number;
  private readonly lane: Int32Array;

  constructor(
    readonly instance: IndexedInstance,
    readonly stages: readonly Stage[],
    /** Which arcs of the whole network to keep, if not all. */
    kept?: Uint8Array,
  ) {
    const { periods, classes, locations, loads } = instance;
    const trips = tripsOf(instance);
    this.nodesPerPeriod = 2 * classes * locations;
    this.sink = periods * this.nodesPerPeriod;
    this.noLoad = loads.length;
    this.demand = Float64Array.from([...loads.map((load) => load.count), Number.POSITIVE_INFINITY]);
    this.penalties = allPenalties(instance);
    this.typicalGain = typicalGain(stages);

    const ownTrips = trips.flat().reduce((sum, from) => sum + from.length, 0);
    const arcs =
      kept?.reduce((sum, keep) => sum + keep, 0) ??
      stages.reduce((sum, stage) => sum + stage.jobs.length, periods * (ownTrips + classes * locations));
    this.firstArc = new Int32Array(this.sink + 1);
    this.supply = new Float64Array(this.sink + 1);
    this.head = new Int32Array(arcs);
    this.load = new Int32Array(arcs);
    this.lane = new Int32Array(arcs);
    this.gain = new Float64Array(arcs);

    let arc = 0;
    let considered = 0;
    const add = (head: number, gain: number, load: number, lane: number): void => {
      if (kept?.[considered++] === 0) return;
      this.head[arc] = head;
      this.gain[arc] = gain;
      this.load[arc] = load;
      this.lane[arc++] = lane;
    };
    stages.forEach(({ period, vehicleClass, own, jobs }, stage) => {
      const headOf = ({ to, travelTime }: Pick<Job, 'to' | 'travelTime'>): number =>
        own && period + travelTime < periods ? this.truckNode(period + travelTime, vehicleClass, to) : this.sink;
      const jobsFrom = Array.from({ length: locations }, (): Job[] => []);
      for (const job of jobs) jobsFrom[job.from].push(job);
      for (let location = 0; location < locations; location++) {
        const node = stage * locations + location;
        this.supply[node] = (own ? instance.fleet : instance.offers)[instance.node(period, vehicleClass, location)];
        if (own)
          for (const trip of trips[vehicleClass][location]) add(headOf(trip), -trip.cost, this.noLoad, trip.lane);
        else add(this.sink, 0, this.noLoad, WAIT);
        for (const job of jobsFrom[location]) add(headOf(job), job.gain, job.load, WAIT);
        this.firstArc[node + 1] = arc;
      }
    });
    this.largestGain = this.gain.reduce((most, gain) => Math.max(most, Math.abs(gain)), 0);
  }

  /** A share of the typical gain in cents, but no less than rounding noise in a route's value can resolve. */
  temperature(heat: number): number {
    return Math.max(heat * this.typicalGain, 1e-13 * this.largestGain * this.instance.periods);
  }

  get arcs(): number {
    return this.head.length;
  }

  truckNode(period: number, vehicleClass: number, location: number): number {
    return period * this.nodesPerPeriod + vehicleClass * this.instance.locations + location;
  }

  /** The first node of a period, or the sink if the horizon has ended. */
  startOf(period: number): number {
    return Math.min(period * this.nodesPerPeriod, this.sink);
  }

  /** Cents earned by a count of trucks on each arc. */
  objectiveOf(flow: Float64Array): number {
    let earned = -this.penalties;
    for (let arc = 0; arc < flow.length; arc++) earned += flow[arc] * this.gain[arc];
    return earned;
  }

  movesOf(flow: Float64Array): IndexedMove[] {
    const moves: IndexedMove[] = [];
    for (let node = 0; node < this.sink; node++) {
      const { period, vehicleClass, own } = this.stages[Math.floor(node / this.instance.locations)];
      for (let arc = this.firstArc[node] + 1; arc < this.firstArc[node + 1]; arc++) {
        if (flow[arc] === 0) continue;
        const isEmpty = this.load[arc] === this.noLoad;
        const kind = isEmpty ? 'empty' : own ? 'loaded' : 'outsourced';
        moves.push({
          kind,
          subject: isEmpty ? this.lane[arc] : this.load[arc],
          period,
          vehicleClass,
          count: flow[arc],
        });
      }
    }
    return moves;
  }
}
