import { MinCostFlow } from '../../../flow/min-cost-flow.js';
import { NONE } from '../../../flow/residual-network.js';
import type { IndexedInstance } from '../../../model/indexed.js';
import type { ConcaveFunction } from '../concave.js';
import type { Stage, Trip } from '../stages.js';
import type { Destinations, JobValue } from '../value-functions.js';

export interface ValuedTrip extends Trip {
  destination: number;
}

/** A stage with all that is fixed about it between passes. */
export interface ValuedStage extends Stage {
  /** A function for each destination within the horizon. Third parties have none. */
  truckValues: ConcaveFunction[];
  jobValues: JobValue[];
  jobDestinations: number[];
  /** By location. A third-party truck's only trip is to go unused. */
  trips: ValuedTrip[][];
}

/** What is known when a stage is decided. */
export interface State {
  /** Own trucks that stand at, or are bound for, each node of the instance. */
  trucks: Float64Array;
  /** Units of each load that have not left. */
  remaining: Float64Array;
}

/**
 * One stage as a minimum-cost flow. Trucks flow from the locations, along jobs and trips, to the destinations, and
 * on to a sink along arcs that pay their value. Nodes are numbered in that order. Values are rounded to a binary
 * fraction of a cent, `1 / resolution`, so that the kernel sees whole numbers.
 */
export class StageFlow {
  readonly kernel = new MinCostFlow();
  /** The arc of each job, or NONE when nothing is left of its load. */
  private readonly jobArcs: number[] = [];
  /** A location's trips have consecutive arcs, from this one. */
  private readonly tripArcs: Int32Array;
  private readonly oneMore: Float64Array;
  private readonly oneFewer: Float64Array;
  private sink = 0;

  constructor(
    private readonly instance: IndexedInstance,
    private readonly destinations: Destinations,
    private readonly resolution: number,
  ) {
    const nodes = instance.locations + destinations.all.length + 1;
    this.tripArcs = new Int32Array(instance.locations);
    this.oneMore = new Float64Array(nodes);
    this.oneFewer = new Float64Array(nodes);
  }

  solve(stage: ValuedStage, { trucks, remaining }: State): void {
    const { instance, resolution } = this;
    const { network } = this.kernel;
    const { period, vehicleClass, jobs, trips, truckValues } = stage;
    const sink = instance.locations + truckValues.length;
    this.sink = sink;
    network.reset(sink + 1);

    const standing = stage.own ? trucks : instance.offers;
    for (let location = 0; location < instance.locations; location++) {
      const supply = standing[instance.node(period, vehicleClass, location)];
      network.excess[location] = supply;
      network.excess[sink] -= supply;
      this.tripArcs[location] = network.arcs;
      for (const { destination, cost } of trips[location]) {
        network.addArc(location, this.nodeOf(destination), Number.POSITIVE_INFINITY, cost * resolution);
      }
    }
    for (let job = 0; job < jobs.length; job++) this.jobArcs[job] = this.addJob(stage, job, remaining[jobs[job].load]);
    for (let destination = 0; destination < truckValues.length; destination++) {
      const { location, lead } = this.destinations.all[destination];
      const bound = trucks[instance.node(period + lead, vehicleClass, location)];
      this.addDestination(destination, truckValues[destination], bound, -network.excess[sink]);
    }
    if (this.kernel.solve() !== 'optimal') throw new Error('a stage has no flow, although every truck can wait');
  }

  carried(job: number): number {
    return this.jobArcs[job] === NONE ? 0 : this.kernel.network.flow[this.jobArcs[job]];
  }

  sent(location: number, trip: number): number {
    return this.kernel.network.flow[this.tripArcs[location] + trip];
  }

  /** Trips that end after the horizon go straight to the sink. */
  nodeOf(destination: number): number {
    return Math.min(this.instance.locations + destination, this.sink);
  }

  findMarginals(): void {
    this.kernel.marginals(this.sink, this.oneMore, this.oneFewer);
  }

  /** What one more truck at a node would gain, in cents. */
  gainOfOneMore(node: number): number {
    return -this.oneMore[node] / this.resolution;
  }

  /** What taking one of this stage's trucks from a node would lose, in cents; Infinity if none can be taken. */
  lossOfOneFewer(node: number): number {
    return this.oneFewer[node] / this.resolution;
  }

  /** Each unit carried gains its reward, less what it would have been worth to later stages. */
  private addJob(stage: ValuedStage, job: number, units: number): number {
    if (units === 0) return NONE;
    const { network } = this.kernel;
    const { from, gain } = stage.jobs[job];
    const to = this.nodeOf(stage.jobDestinations[job]);
    const { deferred } = stage.jobValues[job];
    if (deferred === undefined) return network.addArc(from, to, units, -gain * this.resolution);
    const { starts, slopes } = deferred;
    let piece = deferred.pieceOf(units - 1);
    const arc = network.addArc(from, to, units - starts[piece], this.rounded(slopes[piece] - gain));
    while (--piece >= 0) network.extendArc(starts[piece + 1] - starts[piece], this.rounded(slopes[piece] - gain));
    return arc;
  }

  /** The arc starts at the trucks already bound there, and goes as far as this stage's trucks, and one more, reach. */
  private addDestination(destination: number, value: ConcaveFunction, bound: number, supply: number): void {
    const { network } = this.kernel;
    let piece = value.pieceOf(bound);
    network.addArc(this.nodeOf(destination), this.sink, value.endOf(piece) - bound, this.rounded(-value.slopes[piece]));
    while (++piece < value.pieces && value.starts[piece] <= bound + supply) {
      network.extendArc(value.endOf(piece) - value.starts[piece], this.rounded(-value.slopes[piece]));
    }
  }

  private rounded(cents: number): number {
    return Math.round(cents * this.resolution);
  }
}
