import { bestValues } from '../lagrangian/bound.js';
import type { Network } from '../network/network.js';

export function arcOf(change: number): number {
  return change < 0 ? ~change : change;
}

/**
 * A plan that can be changed one truck-arc at a time, and changed back.
 *
 * Under fixed prices, a plan's distance from their bound is the `regret` of its arcs plus the prices of the units that
 * it leaves. A change is written as an arc to add a truck to, or `~arc` to take one off.
 */
export class Routing {
  /** Cents by which an arc falls short of the best choice at its tail. */
  readonly regret: Float64Array;
  readonly tail: Int32Array;
  /** As in the network, but each class and each offer has a sink of its own, so that no path leads between them. */
  readonly head: Int32Array;
  /** Each node's arcs, in the network's ranges, with the least regret first. */
  readonly byRegret: Int32Array;
  readonly arcsOfLoad: number[][];
  /** For each node, the arcs that bring trucks to it. */
  readonly arriving: number[][];
  readonly flow: Float64Array;
  /** Units of each load that no truck carries. Negative while too many do. */
  readonly left: Float64Array;
  /** The changes since `keep`, and what they earn in cents. */
  readonly changes: number[] = [];
  earned = 0;

  constructor(
    readonly network: Network,
    readonly price: Float64Array,
  ) {
    const { sink, arcs, firstArc, head, load, gain, noLoad, instance } = network;
    const value = new Float64Array(sink + 1);
    bestValues(network, price, value);
    this.regret = new Float64Array(arcs);
    this.tail = network.tails();
    this.head = new Int32Array(arcs);
    this.byRegret = new Int32Array(arcs);
    this.arcsOfLoad = Array.from({ length: noLoad }, () => []);
    for (let node = 0; node < sink; node++) {
      const pool = network.nodes.pool[node];
      const ownSink = sink + (pool >= 0 ? pool : instance.classes + node);
      for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
        this.regret[arc] = value[node] - (gain[arc] - price[load[arc]] + value[head[arc]]);
        this.head[arc] = head[arc] === sink ? ownSink : head[arc];
        this.byRegret[arc] = arc;
        if (load[arc] !== noLoad) this.arcsOfLoad[load[arc]].push(arc);
      }
      this.byRegret.subarray(firstArc[node], firstArc[node + 1]).sort((a, b) => this.regret[a] - this.regret[b]);
    }
    this.arriving = Array.from({ length: 2 * sink + instance.classes }, () => []);
    this.flow = new Float64Array(arcs);
    this.left = network.demand.slice();
  }

  /** Starts again from this plan. */
  set(flow: Float64Array): void {
    for (const arcs of this.arriving) arcs.length = 0;
    this.flow.fill(0);
    this.left.set(this.network.demand);
    for (let arc = 0; arc < flow.length; arc++) if (flow[arc] > 0) this.shift(arc, flow[arc]);
    this.keep();
  }

  regretOf(change: number): number {
    return change < 0 ? -this.regret[~change] : this.regret[change];
  }

  apply(change: number): void {
    this.changes.push(change);
    this.shift(arcOf(change), change < 0 ? -1 : 1);
  }

  /** Takes back all but the first `count` changes. */
  undoTo(count: number): void {
    while (this.changes.length > count) {
      const change = this.changes.pop() as number;
      this.shift(arcOf(change), change < 0 ? 1 : -1);
    }
  }

  keep(): void {
    this.changes.length = 0;
    this.earned = 0;
  }

  private shift(arc: number, trucks: number): void {
    const arriving = this.arriving[this.head[arc]];
    if (this.flow[arc] === 0) arriving.push(arc);
    this.flow[arc] += trucks;
    if (this.flow[arc] === 0) {
      arriving[arriving.indexOf(arc)] = arriving[arriving.length - 1];
      arriving.pop();
    }
    this.left[this.network.load[arc]] -= trucks;
    this.earned += trucks * this.network.gain[arc];
  }
}
