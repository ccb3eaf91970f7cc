import { NONE, type ResidualNetwork } from './residual-network.js';
import { withRoom } from './typed-arrays.js';

/**
 * What an optimal flow would cost extra if a node sent one more unit to the root, or one fewer; Infinity where that
 * cannot be done. These are the two shortest-path trees of the residual network, to the root and from it.
 */
export class Marginals {
  oneMore = new Float64Array(0);
  oneFewer = new Float64Array(0);
  /** Directions looked at so far. */
  work = 0;
  private queue = new Int32Array(0);
  private isQueued = new Int32Array(0);

  constructor(private readonly network: ResidualNetwork) {}

  find(root: number): void {
    const { nodes } = this.network;
    this.oneMore = withRoom(this.oneMore, nodes);
    this.oneFewer = withRoom(this.oneFewer, nodes);
    this.queue = withRoom(this.queue, nodes);
    this.isQueued = withRoom(this.isQueued, nodes);
    this.tree(root, 1, this.oneMore);
    this.tree(root, 0, this.oneFewer);
  }

  /** Bellman and Ford's search, which ends since an optimal flow leaves no negative cycle. On shallow networks it beats a heap. */
  private tree(root: number, backwards: 0 | 1, distance: Float64Array): void {
    const { nodes, firstOut, nextOut, head, room, cost } = this.network;
    const { queue, isQueued } = this;
    distance.fill(Number.POSITIVE_INFINITY, 0, nodes);
    distance[root] = 0;
    queue[0] = root;
    let work = 0;
    for (let front = 0, waiting = 1; waiting > 0; waiting--) {
      const node = queue[front];
      const here = distance[node];
      front = front + 1 === nodes ? 0 : front + 1;
      isQueued[node] = 0;
      for (let out = firstOut[node]; out !== NONE; out = nextOut[out]) {
        work++;
        const direction = out ^ backwards;
        const next = head[out];
        if (room[direction] === 0 || here + cost[direction] >= distance[next]) continue;
        distance[next] = here + cost[direction];
        if (isQueued[next] === 1) continue;
        isQueued[next] = 1;
        queue[(front + waiting++ - 1) % nodes] = next;
      }
    }
    this.work += work;
  }
}
