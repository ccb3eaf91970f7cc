import { WAIT } from '../stages.js';
import type { Network } from './network.js';

const STEPS = {
  /** A usual load takes between one and two times this many. */
  inATrip: 2,
  /** A step is small up to this many arcs, and its clock is fine from this many periods with events. */
  small: 500,
  fine: 4,
};

/**
 * The horizon cut into the steps in which decisions are taken. On a coarse clock a step is a period. On a fine one
 * it is a run of periods, so that a lookahead and an effort mean the same on any clock.
 */
export class Steps {
  /** The first node of each step, and then the sink. */
  readonly starts: number[];
  /** The choices in an average step. Default efforts follow it, and so do not depend on the horizon. */
  readonly size: number;
  /**
   * On a fine clock a truck can make so many short empty moves that aimless routes, by their sheer number, would draw
   * warm trucks away from the loads. A toll of this many temperatures on each move cancels that, and fades as they cool.
   */
  readonly emptyToll: number;

  constructor({ nodes, sink, arcs, firstArc, head, load, lane, noLoad }: Network) {
    const eventStarts: number[] = [];
    const event = new Int32Array(sink + 1);
    for (let node = 0; node <= sink; node++) {
      if (nodes.period[node] !== nodes.period[node - 1]) eventStarts.push(node);
      event[node] = eventStarts.length - 1;
    }
    let [trips, events, emptyMoves] = [0, 0, 0];
    for (let node = 0; node < sink; node++) {
      for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
        if (load[arc] === noLoad && lane[arc] !== WAIT) emptyMoves++;
        if (load[arc] === noLoad || head[arc] === sink) continue;
        trips++;
        events += event[head[arc]] - event[node];
      }
    }
    const length = Math.max(1, Math.floor(events / Math.max(1, trips) / STEPS.inATrip));
    this.starts = eventStarts.filter((node, index) => index % length === 0 || node === sink);
    this.emptyToll = length < STEPS.fine ? 0 : Math.log(1 + emptyMoves / sink);
    this.size = Math.max(1, arcs / Math.max(1, this.count));
  }

  /** Whether searching longer and colder costs next to nothing. */
  get areSmall(): boolean {
    return this.size <= STEPS.small;
  }

  get count(): number {
    return this.starts.length - 1;
  }
}
