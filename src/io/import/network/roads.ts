import FlatQueue from 'flatqueue';
import { greatCircleKm, type Point } from '../../../model/great-circle.js';

/** Distances that somebody stated, by origin and destination. */
export type Stated = Map<number, Map<number, number>>;

export const SOURCES = ['file', 'orders', 'opposite', 'great circle', 'path'] as const;
export type Source = (typeof SOURCES)[number];

export const UNCONNECTED = Number.POSITIVE_INFINITY;
/** Among more places with coordinates, to try a great circle from each would make a search quadratic. */
const FEW_POINTS = 300;

/** The distance between any two places, from the best source that has one. */
export class Roads {
  private readonly located: number[];
  /** For each place, the stated roads that leave it, in either direction. */
  private exits?: { to: Int32Array; length: Float64Array }[];
  private tree?: { root: number; distances: Float64Array };

  constructor(
    private readonly file: Stated,
    private readonly orders: Stated,
    /** One entry for each place. */
    private readonly points: readonly (Point | undefined)[],
    /** Road distance for each km of great circle. */
    private readonly stretch: number,
  ) {
    this.located = points.flatMap((point, place) => (point ? [place] : []));
  }

  /** Ask for one origin's distances together: only the last search is kept. */
  between(from: number, to: number): number {
    const known = this.stated(from, to) ?? (from === to ? 0 : this.overland(from, to));
    if (known !== undefined) return known;
    if (this.tree?.root !== from) this.tree = { root: from, distances: this.search(from) };
    return this.tree.distances[to];
  }

  sourceOf(from: number, to: number): Source {
    if (this.file.get(from)?.has(to)) return 'file';
    if (this.orders.get(from)?.has(to)) return 'orders';
    if (this.stated(from, to) !== undefined) return 'opposite';
    return this.points[from] && this.points[to] ? 'great circle' : 'path';
  }

  private stated(from: number, to: number): number | undefined {
    const { file, orders } = this;
    return file.get(from)?.get(to) ?? orders.get(from)?.get(to) ?? file.get(to)?.get(from) ?? orders.get(to)?.get(from);
  }

  private overland(from: number, to: number): number | undefined {
    const [a, b] = [this.points[from], this.points[to]];
    return a && b && greatCircleKm(a, b) * this.stretch;
  }

  private listExits(): NonNullable<Roads['exits']> {
    const neighbours = this.points.map(() => new Set<number>());
    for (const [from, leaving] of [...this.file, ...this.orders]) {
      for (const to of leaving.keys()) {
        neighbours[from].add(to);
        neighbours[to].add(from);
      }
    }
    return neighbours.map((ends, from) => ({
      to: Int32Array.from(ends),
      length: Float64Array.from(ends, (to) => this.stated(from, to) as number),
    }));
  }

  /** Dijkstra's search over stated roads and great circles. */
  private search(root: number): Float64Array {
    this.exits ??= this.listExits();
    const { points, located, exits } = this;
    const distances = new Float64Array(points.length).fill(UNCONNECTED);
    const isSettled = new Uint8Array(points.length);
    // Two great circles in a row are no shorter than one.
    const mayCutAcross = new Uint8Array(points.length);
    const queue = new FlatQueue<number>();
    const reach = (place: number, distance: number, mayCut: boolean): void => {
      if (distance >= distances[place]) return;
      distances[place] = distance;
      mayCutAcross[place] = Number(mayCut);
      queue.push(place, distance);
    };
    reach(root, 0, true);
    for (let place = queue.pop(); place !== undefined; place = queue.pop()) {
      if (isSettled[place]) continue;
      isSettled[place] = 1;
      const [here, { to, length }] = [distances[place], exits[place]];
      const mayCut = located.length <= FEW_POINTS || !points[place];
      for (let exit = 0; exit < to.length; exit++) reach(to[exit], here + length[exit], mayCut);
      if (!mayCutAcross[place] || !points[place]) continue;
      for (const other of located) {
        if (isSettled[other] || this.stated(place, other) !== undefined) continue;
        reach(other, here + (this.overland(place, other) as number), false);
      }
    }
    return distances;
  }
}
