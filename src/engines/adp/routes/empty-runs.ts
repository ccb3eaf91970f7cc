import { NodeHeap } from '../../../flow/heap.js';
import { withRoom } from '../../../flow/typed-arrays.js';
import type { IndexedInstance } from '../../../model/indexed.js';
import type { Roads } from '../network/roads.js';
import type { Terms } from '../terms.js';

/** Lanes that may still be looked at, by all classes together. Once it is spent, runs have one leg. */
export interface Budget {
  work: number;
  isSpent: boolean;
}

/** Making a label takes as long as looking at this many lanes. */
const LABEL_WORK = 30;

/** Empty legs in a row, as a list from the last one back. */
interface Legs {
  lane: number;
  before: Legs | undefined;
}

interface Label {
  place: number;
  time: number;
  gain: number;
  legs: Legs | undefined;
}

/**
 * The ways to run empty from a place to the origin of a load that no other way beats in both time and money: a
 * bicriterion shortest path, by label setting. Staying put is the run of no legs. Classes with the same costs share it.
 */
export class EmptyRuns {
  size = 0;
  origin = new Int32Array(64);
  time = new Int32Array(64);
  gain = new Float64Array(64);
  readonly legs: (Legs | undefined)[] = [];
  private readonly rows: (Int32Array | undefined)[];
  private readonly heap = new NodeHeap();

  /** `origins` are the places where loads start. */
  constructor(
    private readonly instance: IndexedInstance,
    readonly roads: Roads,
    private readonly origins: Int32Array,
    private readonly budget: Budget,
  ) {
    this.rows = new Array(instance.locations).fill(undefined);
  }

  /** The runs to origin number `o` lie from `row[o]` to `row[o + 1]`: the quickest first, and the cheapest last. */
  from(place: number): Int32Array {
    return this.rows[place] ?? this.explore(place);
  }

  /** The cheapest run that takes at most this many periods, or -1. */
  within(place: number, origin: number, periods: number): number {
    const row = this.from(place);
    for (let run = row[origin + 1] - 1; run >= row[origin]; run--) if (this.time[run] <= periods) return run;
    return -1;
  }

  private explore(start: number): Int32Array {
    const { first, lane, to, time, gain } = this.roads;
    const { heap, budget } = this;
    const { locations, periods } = this.instance;
    const labels: Label[] = [{ place: start, time: 0, gain: 0, legs: undefined }];
    const settled = new Array<Label[] | undefined>(locations);
    const best = new Float64Array(locations).fill(Number.NEGATIVE_INFINITY);
    // The quickest label on its way to each place, which beats most later ones before they are made.
    const quickestTime = new Int32Array(locations).fill(periods);
    const quickestGain = new Float64Array(locations);
    heap.clear();
    heap.push(0, 0);
    while (heap.size > 0) {
      const label = labels[heap.pop()];
      const { place } = label;
      if (label.gain <= best[place]) continue;
      best[place] = label.gain;
      settled[place] ??= [];
      if (settled[place].at(-1)?.time === label.time) settled[place].pop();
      settled[place].push(label);
      if (label.legs && first[place] < first[place + 1]) {
        budget.work -= first[place + 1] - first[place] + LABEL_WORK;
        budget.isSpent ||= budget.work < 0;
        if (budget.isSpent) continue;
      }
      for (let at = first[place], end = first[place + 1]; at < end; at++) {
        const next = to[at];
        const arrival = label.time + time[at];
        const gained = label.gain + gain[at];
        if (gained <= best[next] || arrival >= periods) continue;
        if (arrival >= quickestTime[next] && gained <= quickestGain[next]) continue;
        if (arrival <= quickestTime[next]) {
          quickestTime[next] = arrival;
          quickestGain[next] = gained;
        }
        heap.push(labels.length, arrival);
        labels.push({ place: next, time: arrival, gain: gained, legs: { lane: lane[at], before: label.legs } });
        if (label.legs) budget.work -= LABEL_WORK;
      }
    }

    const row = new Int32Array(this.origins.length + 1);
    row[0] = this.size;
    for (let origin = 0; origin < this.origins.length; origin++) {
      const found = settled[this.origins[origin]];
      if (found) for (const label of found) this.add(origin, label);
      row[origin + 1] = this.size;
    }
    this.rows[start] = row;
    return row;
  }

  private add(origin: number, { time, gain, legs }: Label): void {
    const run = this.size++;
    if (run === this.time.length) {
      this.origin = withRoom(this.origin, this.size);
      this.time = withRoom(this.time, this.size);
      this.gain = withRoom(this.gain, this.size);
    }
    this.origin[run] = origin;
    this.time[run] = time;
    this.gain[run] = gain;
    this.legs.push(legs);
  }
}

/** How a truck that carries nothing more sees out the horizon: it may drive to end somewhere better, or to spare waiting. */
export class Endings {
  /** By the periods that are left, and by place. Beyond the last row, more time is of no use. */
  private readonly rows: Float64Array[];

  constructor(
    private readonly instance: IndexedInstance,
    private readonly terms: Terms,
    private readonly roads: Roads,
    private readonly vehicleClass: number,
    budget: Budget,
  ) {
    const { locations, periods } = instance;
    const { first, time, gain } = roads;
    const rows = [Float64Array.from({ length: locations }, (_, place) => terms.end(vehicleClass, place))];
    this.rows = rows;
    if (rows[0].every((value) => value === rows[0][0]) && gain.every((value) => value <= 0)) return;
    const longest = time.reduce((most, each) => Math.max(most, each), 0);
    let lastChange = 0;
    for (let left = 1; left <= Math.min(periods, lastChange + longest) && !budget.isSpent; left++) {
      const row = rows[left - 1].slice();
      for (let place = 0; place < locations; place++) {
        for (let at = first[place]; at < first[place + 1]; at++) {
          const value = this.byLane(at, left);
          if (value > row[place]) [row[place], lastChange] = [value, left];
        }
      }
      rows.push(row);
      budget.work -= gain.length + locations;
      budget.isSpent ||= budget.work < 0;
    }
    rows.length = lastChange + 1;
  }

  /** For a truck that is free in this period, which may be past the horizon. */
  value(place: number, period: number): number {
    return this.row(this.instance.periods - period)[place];
  }

  row(periodsLeft: number): Float64Array {
    return this.rows[Math.max(0, Math.min(this.rows.length - 1, periodsLeft))];
  }

  *legs(start: number, period: number): Generator<{ lane: number; period: number }> {
    const { first, lane, to, time } = this.roads;
    const { periods } = this.instance;
    for (let place = start, left = periods - period; this.row(left)[place] > this.rows[0][place]; ) {
      let at = first[place];
      while (at < first[place + 1] && this.byLane(at, left) !== this.row(left)[place]) at++;
      if (at === first[place + 1]) left = Math.min(left, this.rows.length) - 1;
      else {
        yield { lane: lane[at], period: periods - left };
        [place, left] = [to[at], left - time[at]];
      }
    }
  }

  /** A trip spares no waiting beyond the horizon. */
  private byLane(at: number, left: number): number {
    const { to, time, gain } = this.roads;
    const beyond = time[at] > left ? this.terms.wait(this.vehicleClass, time[at] - left) : 0;
    return gain[at] + beyond + this.row(left - time[at])[to[at]];
  }
}
