import { NodeHeap } from '../../../flow/heap.js';
import { arcOf, type Routing } from './routing.js';

/** A search gives up after this many nodes, so that its cost does not depend on the horizon. */
const MOST_VISITS = 500;

/**
 * Finds how the other trucks of a class best make up for one forced change: a shortest path that adds trucks to
 * arcs along them and takes trucks off arcs against them. Its length is the regret that it adds, plus a `toll`
 * for each load that it upsets by dropping it or by taking it from another truck. Steps that gain count as free, so
 * that Dijkstra's search applies.
 */
export class Detour {
  toll = 0;
  /** The changes of the path last found. */
  readonly path: number[] = [];
  /** Arcs looked at so far. */
  work = 0;
  private readonly distance: Float64Array;
  private readonly reachedBy: Int32Array;
  /** The search that last labelled a node, or its negative once the label is final. */
  private readonly mark: Int32Array;
  private searches = 0;
  /** For each arc, the chain that last added to it, or its negative if it took from it. A chain never undoes itself. */
  private readonly changedIn: Int32Array;
  private chain = 0;
  private readonly heap = new NodeHeap();

  constructor(private readonly routing: Routing) {
    const nodes = routing.arriving.length;
    this.distance = new Float64Array(nodes);
    this.reachedBy = new Int32Array(nodes);
    this.mark = new Int32Array(nodes);
    this.changedIn = new Int32Array(routing.network.arcs);
  }

  startChain(toll: number): void {
    this.chain++;
    this.toll = toll;
  }

  fix(change: number): void {
    this.changedIn[arcOf(change)] = change < 0 ? -this.chain : this.chain;
  }

  allows(change: number): boolean {
    return change < 0
      ? this.routing.flow[~change] > 0 && this.changedIn[~change] !== this.chain
      : this.changedIn[change] !== -this.chain;
  }

  /** Negative where the change mends an upset instead. */
  tollToTake(load: number): number {
    return this.routing.left[load] > 0 ? -Math.min(this.toll, this.routing.price[load]) : this.toll;
  }

  tollToDrop(load: number): number {
    return this.routing.left[load] < 0 ? -this.toll : Math.min(this.toll, this.routing.price[load]);
  }

  /** Says whether a path shorter than `limit` balances a change that has just been applied. */
  find(change: number, limit: number): boolean {
    const { regret, tail, head, byRegret, arriving, network } = this.routing;
    const { firstArc, load, sink } = network;
    const { distance, mark, heap, changedIn, chain } = this;
    const forced = arcOf(change);
    const start = change < 0 ? tail[forced] : head[forced];
    const goal = change < 0 ? head[forced] : tail[forced];
    const labelled = ++this.searches;
    let shortest = limit;
    heap.clear();
    this.label(start, 0, 0);
    for (let visits = MOST_VISITS; heap.size > 0 && visits > 0; ) {
      const node = heap.pop();
      if (mark[node] === -labelled) continue;
      if (node === goal) break;
      mark[node] = -labelled;
      visits--;
      const here = distance[node];
      for (let rank = firstArc[Math.min(node, sink)]; node < sink && rank < firstArc[node + 1]; rank++) {
        const arc = byRegret[rank];
        this.work++;
        if (here + regret[arc] >= shortest) break;
        if (arc === forced || changedIn[arc] === -chain) continue;
        const reach = here + Math.max(0, regret[arc] + this.tollToTake(load[arc]));
        if (reach < shortest && this.label(head[arc], reach, arc) && head[arc] === goal) shortest = reach;
      }
      for (const arc of arriving[node]) {
        this.work++;
        if (arc === forced || changedIn[arc] === chain) continue;
        const reach = here + Math.max(0, this.tollToDrop(load[arc]) - regret[arc]);
        if (reach < shortest && this.label(tail[arc], reach, ~arc) && tail[arc] === goal) shortest = reach;
      }
    }
    if (mark[goal] !== labelled) return false;
    this.path.length = 0;
    for (let node = goal; node !== start; ) {
      const step = this.reachedBy[node];
      this.path.push(step);
      node = step < 0 ? head[~step] : tail[step];
    }
    return true;
  }

  private label(node: number, reach: number, by: number): boolean {
    const { mark, distance, searches } = this;
    if (mark[node] === -searches || (mark[node] === searches && reach >= distance[node])) return false;
    mark[node] = searches;
    distance[node] = reach;
    this.reachedBy[node] = by;
    this.heap.push(node, reach);
    return true;
  }
}
