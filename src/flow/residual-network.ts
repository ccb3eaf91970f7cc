import { withRoom } from './typed-arrays.js';

export const NONE = -1;

/**
 * A network whose arcs have convex costs, with a flow on it. It is reset and refilled without allocating.
 *
 * Arc `a` has two directions: `2a` runs along it and `2a + 1` against it, so `d ^ 1` reverses `d`. A node's
 * directions form a list through `firstOut` and `nextOut`. `room` and `cost` say how much more can go that way at
 * one unit cost. An arc's segments lie from `firstSegment[a]` to `firstSegment[a + 1]`, cheapest first.
 */
export class ResidualNetwork {
  nodes = 0;
  arcs = 0;
  /** Supply that has not been sent yet. Negative for demand. */
  excess = new Float64Array(0);
  firstOut = new Int32Array(0);
  nextOut = new Int32Array(0);
  head = new Int32Array(0);
  room = new Float64Array(0);
  cost = new Float64Array(0);
  flow = new Float64Array(0);
  private segments = 0;
  private firstSegment = new Int32Array(1);
  /** The flow at which a segment is full. */
  private segmentEnd = new Float64Array(0);
  private segmentCost = new Float64Array(0);

  reset(nodes: number): void {
    if (nodes > this.excess.length) {
      this.excess = new Float64Array(nodes);
      this.firstOut = new Int32Array(nodes);
    }
    this.excess.fill(0, 0, nodes);
    this.firstOut.fill(NONE, 0, nodes);
    this.nodes = nodes;
    this.arcs = 0;
    this.segments = 0;
  }

  /** Adds an arc with its first segment. Capacities are whole and above 0, or Infinity. Costs are whole. */
  addArc(from: number, to: number, capacity: number, cost: number): number {
    if (this.arcs === this.flow.length) this.growArcs();
    const arc = this.arcs++;
    this.link(2 * arc, from, to, capacity);
    this.link(2 * arc + 1, to, from, 0);
    this.cost[2 * arc] = cost;
    this.flow[arc] = 0;
    this.appendSegment(capacity, cost);
    return arc;
  }

  /** Lets the latest arc carry more, at a cost no lower than before. */
  extendArc(capacity: number, cost: number): void {
    this.appendSegment(this.segmentEnd[this.segments - 1] + capacity, cost);
  }

  /** Sends an amount in one direction, within its `room`. */
  push(direction: number, amount: number): void {
    const { room, cost, segmentEnd, segmentCost } = this;
    const arc = direction >> 1;
    this.flow[arc] += direction & 1 ? -amount : amount;
    const flow = this.flow[arc];
    const first = this.firstSegment[arc];
    const last = this.firstSegment[arc + 1] - 1;
    let behind = first;
    while (segmentEnd[behind] < flow) behind++;
    const ahead = segmentEnd[behind] === flow && behind < last ? behind + 1 : behind;
    room[2 * arc] = segmentEnd[ahead] - flow;
    cost[2 * arc] = segmentCost[ahead];
    room[2 * arc + 1] = behind === first ? flow : flow - segmentEnd[behind - 1];
    cost[2 * arc + 1] = -segmentCost[behind];
  }

  totalCost(): number {
    let total = 0;
    for (let arc = 0; arc < this.arcs; arc++) {
      for (let segment = this.firstSegment[arc], filled = 0; filled < this.flow[arc]; segment++) {
        const end = Math.min(this.segmentEnd[segment], this.flow[arc]);
        total += (end - filled) * this.segmentCost[segment];
        filled = end;
      }
    }
    return total;
  }

  private link(direction: number, from: number, to: number, room: number): void {
    this.head[direction] = to;
    this.room[direction] = room;
    this.nextOut[direction] = this.firstOut[from];
    this.firstOut[from] = direction;
  }

  private appendSegment(end: number, cost: number): void {
    if (this.segments === this.segmentEnd.length) {
      this.segmentEnd = withRoom(this.segmentEnd, this.segments + 1);
      this.segmentCost = withRoom(this.segmentCost, this.segments + 1);
    }
    this.segmentEnd[this.segments] = end;
    this.segmentCost[this.segments] = cost;
    this.firstSegment[this.arcs] = ++this.segments;
  }

  private growArcs(): void {
    this.flow = withRoom(this.flow, this.arcs + 1);
    const arcs = this.flow.length;
    this.nextOut = withRoom(this.nextOut, 2 * arcs);
    this.head = withRoom(this.head, 2 * arcs);
    this.room = withRoom(this.room, 2 * arcs);
    this.cost = withRoom(this.cost, 2 * arcs);
    this.firstSegment = withRoom(this.firstSegment, arcs + 1);
  }
}
