import { NoPlanError } from '../../../model/engine.js';
import type { UncertainInstance } from '../../../model/formats/instance.js';
import { countArcs } from '../../../model/formats/limits.js';
import { IndexedInstance } from '../../../model/indexed.js';
import type { IndexedMove } from '../../../model/plan-builder.js';
import { usefulOffers } from '../network/offers.js';
import { Terms } from '../terms.js';

/** Empty trips are not counted, since only a few of them are kept. */
const MOST_ARCS = 1_000_000;

/** Something that one truck can do. */
export interface Choice {
  /** The node that it leads to, or the sink. */
  head: number;
  /** Cents, with the end value if it outlasts the horizon. */
  gain: number;
  /** The load that it takes a unit of, or `noLoad`. */
  load: number;
  /** Undefined if it waits or stays away. */
  move: Omit<IndexedMove, 'count'> | undefined;
}

/** Third-party or optional trucks, which make one choice in their period. The first is to stay away. */
interface Visitors {
  count: number;
  choices: Choice[];
}

/** The network on every period, made as it is asked for. Under uncertain demand no departure stands in for another. */
export class Choices {
  /** Any load with a mean may turn up, so here its count is 1. */
  readonly instance: IndexedInstance;
  readonly sink: number;
  readonly noLoad: number;
  /** Cents: the usual size of a load's gain, and of the differences that decisions turn on. */
  readonly typicalGain: number;
  readonly typicalStake: number;
  readonly largestGain: number;
  readonly visitors: Visitors[][];
  private readonly terms: Terms;
  private readonly carrying = new Map<number, Choice[]>();
  /** For each class and location, as the nodes of one period are numbered. */
  private readonly emptyLanes: number[][];

  constructor(source: UncertainInstance) {
    const arcs = countArcs({ ...source, lanes: [] });
    if (arcs > MOST_ARCS) {
      throw new NoPlanError('skipped', `${arcs} ways to wait or to carry are too many; the limit is ${MOST_ARCS}`);
    }
    const instance = new IndexedInstance({
      ...source,
      loads: source.loads.map((load) => ({ ...load, count: load.count ?? 1 })),
    });
    this.instance = instance;
    const { periods, classes, locations, lanes, loads, optionalFleet } = instance;
    const terms = new Terms(instance);
    this.terms = terms;
    this.sink = instance.nodes;
    this.noLoad = loads.length;
    this.visitors = Array.from({ length: periods }, () => []);
    this.emptyLanes = Array.from({ length: classes * locations }, () => []);
    const stayAway: Choice = { head: this.sink, gain: 0, load: this.noLoad, move: undefined };
    optionalFleet.forEach(({ period, vehicleClass, location, count }, subject) => {
      const head = instance.node(period, vehicleClass, location);
      const move = { kind: 'added', subject, period, vehicleClass } as const;
      this.visitors[period].push({
        count,
        choices: [stayAway, { ...stayAway, head, gain: terms.enter(subject), move }],
      });
    });
    for (const { period, vehicleClass, count, jobs } of usefulOffers(instance, terms).values()) {
      const hires = jobs.map(({ load, gain }): Choice => {
        return { head: this.sink, gain, load, move: { kind: 'outsourced', subject: load, period, vehicleClass } };
      });
      this.visitors[period].push({ count, choices: [stayAway, ...hires] });
    }
    const [gains, stakes]: number[][] = [[], []];
    loads.forEach(({ from, to, travelTime, earliest, latest, count }, load) => {
      for (let vehicleClass = 0; vehicleClass < classes && count > 0; vehicleClass++) {
        const [own, hired] = [true, false].map((isOwn) => terms.carry(load, isOwn, vehicleClass, earliest));
        gains.push(own ?? hired ?? 0);
        for (let period = earliest; period <= latest; period++) {
          const gain = terms.carry(load, true, vehicleClass, period);
          if (gain === undefined) break;
          const node = instance.node(period, vehicleClass, from);
          const move = { kind: 'loaded', subject: load, period, vehicleClass } as const;
          if (!this.carrying.has(node)) this.carrying.set(node, []);
          this.carrying.get(node)?.push(this.trip(period + travelTime, vehicleClass, to, gain, load, move));
        }
      }
    });
    lanes.forEach(({ from }, lane) => {
      for (let vehicleClass = 0; vehicleClass < classes; vehicleClass++) {
        const gain = terms.runEmpty(lane, vehicleClass);
        if (gain === undefined) continue;
        this.emptyLanes[instance.node(0, vehicleClass, from)].push(lane);
        stakes.push(gain);
      }
    });
    this.typicalGain = medianSize(gains) ?? medianSize(stakes) ?? 1;
    this.largestGain = gains.reduce((most, gain) => Math.max(most, gain), 0);
    // Where penalties dwarf all else, every load is carried, and what is left to decide is the empty running.
    this.typicalStake = Math.min(this.typicalGain, 4 * (medianSize(stakes) ?? this.typicalGain));
  }

  /** The most choices that `at` gives at all nodes, and the visitors'. */
  count(mostEmpty: number): number {
    const atPlaces = this.emptyLanes.reduce((sum, lanes) => sum + 1 + Math.min(mostEmpty, lanes.length), 0);
    const lists = [...this.carrying.values(), ...this.visitors.flat().map(({ choices }) => choices)];
    return lists.reduce((sum, choices) => sum + choices.length, atPlaces * this.instance.periods);
  }

  /** An own truck's choices: to wait, each load, and the few empty trips that gain most with their head's worth. */
  at(period: number, place: number, mostEmpty: number, worthOf: (node: number) => number): Choice[] {
    const { instance, terms, noLoad } = this;
    const [vehicleClass, location] = [Math.floor(place / instance.locations), place % instance.locations];
    const wait = this.trip(period + 1, vehicleClass, location, terms.wait(vehicleClass, 1), noLoad, undefined);
    const trips: { choice: Choice; worth: number }[] = [];
    let exit: Choice | undefined;
    for (const subject of this.emptyLanes[place]) {
      const { to, travelTime } = instance.lanes[subject];
      const gain = terms.runEmpty(subject, vehicleClass) ?? 0;
      const move = { kind: 'empty', subject, period, vehicleClass } as const;
      const choice = this.trip(period + travelTime, vehicleClass, to, gain, noLoad, move);
      if (choice.head !== this.sink) trips.push({ choice, worth: choice.gain + worthOf(choice.head) });
      else if (exit === undefined || choice.gain > exit.gain) exit = choice;
    }
    // Of the trips that outlast the horizon only the best counts, and only if it beats waiting for the end.
    const toTheEnd = terms.wait(vehicleClass, instance.periods - period) + terms.end(vehicleClass, location);
    if (exit !== undefined && exit.gain > toTheEnd) trips.push({ choice: exit, worth: exit.gain });
    if (trips.length > mostEmpty) trips.sort((a, b) => b.worth - a.worth).length = mostEmpty;
    const loaded = this.carrying.get(instance.node(period, vehicleClass, location)) ?? [];
    return [wait, ...loaded, ...trips.map(({ choice }) => choice)];
  }

  private trip(
    arrival: number,
    vehicleClass: number,
    to: number,
    gain: number,
    load: number,
    move: Choice['move'],
  ): Choice {
    return arrival < this.instance.periods
      ? { head: this.instance.node(arrival, vehicleClass, to), gain, load, move }
      : { head: this.sink, gain: gain + this.terms.end(vehicleClass, to), load, move };
  }
}

/** Of those that are not 0. */
function medianSize(amounts: readonly number[]): number | undefined {
  const sizes = Float64Array.from(amounts, Math.abs).filter((size) => size > 0);
  return sizes.sort()[sizes.length >> 1];
}
