import type { IndexedInstance } from '../../../model/indexed.js';
import type { IndexedMove } from '../../../model/plan-builder.js';
import { WAIT } from '../stages.js';
import { Terms } from '../terms.js';
import { MoveList } from './move-list.js';

/** Where and when trucks choose. Each array has a last entry for the sink. */
interface Nodes {
  period: Int32Array;
  location: Int32Array;
  /** The class of own trucks, or `~class` for third-party offers. */
  pool: Int32Array;
  /** Trucks that enter, may be added, or are offered. */
  supply: Float64Array;
}

interface Arcs {
  /** For each node, and one more. */
  firstArc: Int32Array;
  head: Int32Array;
  load: Int32Array;
  /** Cents, with the penalty saved, any waiting until the head, and the end value if the head is the sink. */
  gain: Float64Array;
  /** The lane of an empty move, `entering(row)` for an optional truck that is added, and otherwise `WAIT`. */
  lane: Int32Array;
}

/** Marks the arc by which a row of the optional fleet enters, with a number below `WAIT`. It is its own inverse. */
export function entering(row: number): number {
  return WAIT - 1 - row;
}

/**
 * Every choice that one truck has, as parallel arrays.
 *
 * Nodes are in the order of their periods, and a last node, `sink`, is the end of the horizon. So every arc runs to
 * a higher node. A node's arcs lie from `firstArc[node]` to `firstArc[node + 1]`, and the first of them waits (or,
 * for a third party or an optional truck, goes unused). An arc that carries nothing names the spare load `noLoad`,
 * whose price is always 0, so that loops need no branch.
 */
export class Network implements Arcs {
  readonly terms: Terms;
  readonly sink: number;
  readonly noLoad: number;
  readonly firstArc: Int32Array;
  readonly head: Int32Array;
  readonly load: Int32Array;
  readonly gain: Float64Array;
  readonly lane: Int32Array;
  /** Units of each load. */
  readonly demand: Float64Array;
  readonly penalties: number;
  /** Cents that a load usually brings. */
  readonly typicalGain: number;
  /** The largest gain or cost of any arc. */
  readonly largestGain: number;

  constructor(
    readonly instance: IndexedInstance,
    readonly nodes: Nodes,
    arcs: Arcs,
  ) {
    this.sink = nodes.period.length - 1;
    this.noLoad = instance.loads.length;
    ({ firstArc: this.firstArc, head: this.head, load: this.load, gain: this.gain, lane: this.lane } = arcs);
    this.demand = Float64Array.from([...instance.loads.map((load) => load.count), Number.POSITIVE_INFINITY]);
    this.terms = new Terms(instance);
    this.penalties = this.terms.penalties();
    const ownGains = new Float64Array(this.noLoad);
    const anyGains = new Float64Array(this.noLoad);
    let largest = 0;
    for (let node = 0; node < this.sink; node++) {
      const pool = nodes.pool[node];
      const gains = pool >= 0 ? ownGains : anyGains;
      for (let arc = this.firstArc[node], end = this.firstArc[node + 1]; arc < end; arc++) {
        largest = Math.max(largest, Math.abs(this.gain[arc]));
        const load = this.load[arc];
        if (load !== this.noLoad) gains[load] = Math.max(gains[load], Math.abs(this.gainBeforeEnd(arc, pool)));
      }
    }
    this.largestGain = largest;
    this.typicalGain = meanOfPositive(ownGains) || meanOfPositive(anyGains) || 1;
  }

  get arcs(): number {
    return this.head.length;
  }

  /** The node that each arc leaves. */
  tails(): Int32Array {
    const tail = new Int32Array(this.arcs);
    for (let node = 0; node < this.sink; node++) tail.fill(node, this.firstArc[node], this.firstArc[node + 1]);
    return tail;
  }

  /** Whether the trucks at this node are yet to be added. Its second arc, its only other, adds them. */
  isOptional(node: number): boolean {
    return this.lane[this.firstArc[node + 1] - 1] < WAIT;
  }

  /** A loaded arc's gain without the end value that it may include. `pool` is that of its tail. */
  gainBeforeEnd(arc: number, pool: number): number {
    if (this.head[arc] !== this.sink || pool < 0) return this.gain[arc];
    return this.gain[arc] - this.terms.end(pool, this.instance.loads[this.load[arc]].to);
  }

  /** The same nodes with only these arcs, which are in order and include every waiting arc. */
  only(kept: Int32Array): Network {
    const firstArc = new Int32Array(this.sink + 1);
    for (let node = 0, index = 0; node < this.sink; node++) {
      while (index < kept.length && kept[index] < this.firstArc[node + 1]) index++;
      firstArc[node + 1] = index;
    }
    const [head, load, lane] = [new Int32Array(kept.length), new Int32Array(kept.length), new Int32Array(kept.length)];
    const gain = new Float64Array(kept.length);
    for (let index = 0; index < kept.length; index++) {
      const arc = kept[index];
      head[index] = this.head[arc];
      load[index] = this.load[arc];
      gain[index] = this.gain[arc];
      lane[index] = this.lane[arc];
    }
    return new Network(this.instance, this.nodes, { firstArc, head, load, gain, lane });
  }

  /** Cents earned by a count of trucks on each arc. */
  objectiveOf(flow: Float64Array): number {
    let earned = -this.penalties;
    for (let arc = 0; arc < flow.length; arc++) earned += flow[arc] * this.gain[arc];
    return earned;
  }

  /** One move for each subject, period and class, though several nodes may stand for one place and period. */
  movesOf(flow: Float64Array): IndexedMove[] {
    const { period, pool } = this.nodes;
    const list = new MoveList(this.instance);
    for (let node = 0; node < this.sink; node++) {
      for (let arc = this.firstArc[node] + 1; arc < this.firstArc[node + 1]; arc++) {
        if (flow[arc] === 0) continue;
        const [kind, subject] = this.moveOn(arc, pool[node]);
        list.add(kind, subject, period[node], pool[node] >= 0 ? pool[node] : ~pool[node], flow[arc]);
      }
    }
    return list.moves;
  }

  private moveOn(arc: number, pool: number): [kind: IndexedMove['kind'], subject: number] {
    const [load, lane] = [this.load[arc], this.lane[arc]];
    if (load !== this.noLoad) return [pool >= 0 ? 'loaded' : 'outsourced', load];
    return lane < WAIT ? ['added', entering(lane)] : ['empty', lane];
  }
}

function meanOfPositive(values: Float64Array): number {
  const positive = values.filter((value) => value > 0);
  return positive.reduce((sum, value) => sum + value, 0) / Math.max(1, positive.length);
}
