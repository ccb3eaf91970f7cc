import { NodeHeap } from './heap.js';
import { NONE, ResidualNetwork } from './residual-network.js';

/**
 * Minimum-cost flow by successive shortest paths. Costs are whole numbers, so every comparison is exact and no
 * tolerance can make a search loop. It is fastest when arcs run from lower to higher nodes, and only such arcs may
 * have a negative cost together with an infinite capacity.
 */
export class MinCostFlow {
  readonly network = new ResidualNetwork();
  /** Directions looked at so far: a measure of work that does not depend on the machine. */
  work = 0;
  /** Keeps `cost + potential[head] - potential[tail]` at 0 or more wherever there is room. */
  private potential = new Float64Array(0);
  private distance = new Float64Array(0);
  private reachedBy = new Int32Array(0);
  /** The search that last labelled a node, or its negative once the label is final. It saves clearing. */
  private mark = new Float64Array(0);
  private settled = new Int32Array(0);
  private settledCount = 0;
  private searches = 0;
  private readonly heap = new NodeHeap();

  /** A good guess of each node's distance to the end keeps searches short. It must leave no upward arc negative. */
  solve(potentials?: ArrayLike<number>): 'optimal' | 'infeasible' {
    const { nodes, excess } = this.network;
    this.makeRoom();
    if (potentials) this.potential.set(potentials);
    else this.startPotentials();
    this.fillNegativeArcs();
    for (let source = 0; source < nodes; source++) {
      while (excess[source] > 0) {
        const target = this.search(source);
        if (target === NONE) return 'infeasible';
        this.augment(source, target);
      }
    }
    for (let node = 0; node < nodes; node++) if (excess[node] < 0) return 'infeasible';
    return 'optimal';
  }

  private makeRoom(): void {
    const { nodes } = this.network;
    if (nodes <= this.potential.length) return;
    this.potential = new Float64Array(nodes);
    this.distance = new Float64Array(nodes);
    this.mark = new Float64Array(nodes);
    this.reachedBy = new Int32Array(nodes);
    this.settled = new Int32Array(nodes);
  }

  /** One sweep from the last node back gives exact distances when all arcs run upwards. */
  private startPotentials(): void {
    const { nodes, firstOut, nextOut, head, room, cost } = this.network;
    const { potential } = this;
    for (let node = nodes - 1; node >= 0; node--) {
      let least = Number.POSITIVE_INFINITY;
      for (let out = firstOut[node]; out !== NONE; out = nextOut[out]) {
        if (room[out] === 0 || head[out] <= node) continue;
        const onward = cost[out] + potential[head[out]];
        if (onward < least) least = onward;
      }
      potential[node] = least === Number.POSITIVE_INFINITY ? 0 : least;
    }
  }

  /** Fills each downward segment that the potentials leave negative, which also settles negative cycles. */
  private fillNegativeArcs(): void {
    const { network, potential } = this;
    const { arcs, head, room, cost, excess } = network;
    for (let along = 0; along < 2 * arcs; along += 2) {
      const from = head[along + 1];
      const to = head[along];
      while (to <= from && room[along] > 0 && cost[along] + potential[to] < potential[from]) {
        const amount = room[along];
        if (amount === Number.POSITIVE_INFINITY) throw new RangeError('a downward arc needs a finite capacity');
        network.push(along, amount);
        excess[from] -= amount;
        excess[to] += amount;
      }
    }
  }

  /** Dijkstra's search on reduced costs. Returns the nearest node with demand. */
  private search(root: number): number {
    const { firstOut, nextOut, head, room, cost, excess } = this.network;
    const { potential, distance, reachedBy, mark, settled, heap } = this;
    const labelled = ++this.searches;
    let settledCount = 0;
    let work = 0;
    let target = NONE;
    heap.clear();
    heap.push(root, 0);
    distance[root] = 0;
    while (heap.size > 0) {
      const node = heap.pop();
      if (mark[node] === -labelled) continue;
      mark[node] = -labelled;
      settled[settledCount++] = node;
      if (excess[node] < 0) {
        target = node;
        break;
      }
      const base = distance[node] - potential[node];
      for (let out = firstOut[node]; out !== NONE; out = nextOut[out]) {
        work++;
        if (room[out] === 0) continue;
        const next = head[out];
        const reach = base + cost[out] + potential[next];
        if (mark[next] === -labelled || (mark[next] === labelled && reach >= distance[next])) continue;
        mark[next] = labelled;
        distance[next] = reach;
        reachedBy[next] = out;
        heap.push(next, reach);
      }
    }
    this.settledCount = settledCount;
    this.work += work;
    return target;
  }

  /** Sends as much as the path takes at its present cost: whole segments, not single units. */
  private augment(source: number, target: number): void {
    const { network, potential, distance, reachedBy, settled } = this;
    const { head, room, excess } = network;
    for (let index = 0; index < this.settledCount; index++) {
      potential[settled[index]] += distance[target] - distance[settled[index]];
    }
    let amount = Math.min(excess[source], -excess[target]);
    for (let node = target; node !== source; node = head[reachedBy[node] ^ 1]) {
      amount = Math.min(amount, room[reachedBy[node]]);
    }
    for (let node = target; node !== source; node = head[reachedBy[node] ^ 1]) network.push(reachedBy[node], amount);
    excess[source] -= amount;
    excess[target] += amount;
  }
}
