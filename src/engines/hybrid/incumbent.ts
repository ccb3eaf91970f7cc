import type { Network } from '../adp/network/network.js';
import type { Search } from '../adp/search.js';

/** Trucks on some arcs. */
export type Trucks = Map<number, number>;

/** The best plan so far, as trucks on the arcs of a network. */
export class Incumbent {
  flow: Float64Array;
  objective = Number.NEGATIVE_INFINITY;
  readonly tail: Int32Array;

  constructor(
    readonly network: Network,
    private readonly search: Search,
  ) {
    this.flow = new Float64Array(network.arcs);
    this.tail = new Int32Array(network.arcs);
    for (let node = 0; node < network.sink; node++)
      this.tail.fill(node, network.firstArc[node], network.firstArc[node + 1]);
  }

  /** Takes a plan that is no worse, since a change of scene helps the search. Returns the cents gained. */
  offer(flow: Float64Array): number {
    const objective = this.network.objectiveOf(flow);
    const gained = objective - this.objective;
    if (gained < 0) return 0;
    [this.flow, this.objective] = [flow, objective];
    this.search.offer(objective, () => this.network.movesOf(flow));
    return gained;
  }

  /** The units of each load that are free once these trucks give theirs up. */
  unitsLeft(released: Trucks): Float64Array {
    const { load, demand, arcs } = this.network;
    const left = demand.slice();
    for (let arc = 0; arc < arcs; arc++) left[load[arc]] -= this.flow[arc];
    for (const [arc, trucks] of released) left[load[arc]] += trucks;
    return left;
  }
}
