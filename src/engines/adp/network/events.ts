import { NoPlanError } from '../../../model/engine.js';
import { groupBy } from '../../../model/group-by.js';
import type { IndexedInstance } from '../../../model/indexed.js';
import { WAIT } from '../stages.js';
import { Terms } from '../terms.js';
import { Draft, END } from './draft.js';
import { entering, type Network } from './network.js';
import { type Offer, usefulOffers } from './offers.js';
import { prune } from './prune.js';
import { Roads } from './roads.js';

/** A network of `few` arcs is finished whatever the time. */
const ARCS = { most: 30_000_000, few: 500_000 };

/**
 * The network of events. Nothing costs more for being done sooner, so some optimal plan runs empty only at the moment
 * that a truck enters or arrives, and takes a load only then or when its window opens. Only those moves get arcs, so
 * the size follows the loads and not the clock.
 */
export function eventNetwork(instance: IndexedInstance, isLate = (): boolean => false, mostArcs = ARCS.most): Network {
  const draft = new Draft(instance);
  const terms = new Terms(instance);
  const offers = groupBy(usefulOffers(instance, terms).values(), ({ vehicleClass }) => vehicleClass);
  for (let vehicleClass = 0; vehicleClass < instance.classes; vehicleClass++) {
    new Sweep(draft, terms, vehicleClass).run(isLate, mostArcs);
    for (const offer of offers.get(vehicleClass) ?? []) addOffer(draft, offer);
  }
  prune(draft);
  return draft.finish();
}

/** The nodes of one period that has not been swept yet. */
interface Moment {
  nodes: number[];
  /** For each location, its node + 1. */
  at: Int32Array;
}

/** Follows one class through time, and adds the nodes that its trucks can reach. */
class Sweep {
  private readonly roads: Roads;
  private readonly moments: (Moment | undefined)[];
  /** For each location: its latest node, and the loads whose windows have opened. */
  private readonly latest: Int32Array;
  private readonly open: number[][];
  /** For each node: the roads by which trucks arrive empty, or `true` if some enter or unload there. */
  private readonly arrivals: (number[] | true | undefined)[] = [];
  /** For each road, the last node that took it. */
  private readonly takenAt: Int32Array;

  constructor(
    private readonly draft: Draft,
    private readonly terms: Terms,
    private readonly vehicleClass: number,
  ) {
    const { instance } = draft;
    this.roads = new Roads(instance, terms, vehicleClass);
    this.moments = new Array(instance.periods);
    this.latest = new Int32Array(instance.locations).fill(END);
    this.open = Array.from({ length: instance.locations }, () => []);
    this.takenAt = new Int32Array(this.roads.lane.length).fill(END);
  }

  run(isLate: () => boolean, mostArcs: number): void {
    const { draft, terms, vehicleClass } = this;
    const { instance } = draft;
    const { loads, optionalFleet } = instance;
    const carried = [...loads.keys()].filter(
      (load) => loads[load].count > 0 && terms.carry(load, true, vehicleClass, loads[load].earliest) !== undefined,
    );
    const opening = groupBy(carried, (load) => loads[load].earliest);
    const rows = [...optionalFleet.keys()].filter(
      (row) => optionalFleet[row].count > 0 && optionalFleet[row].vehicleClass === vehicleClass,
    );
    const optional = groupBy(rows, (row) => optionalFleet[row].period);
    for (let period = 0; period < instance.periods; period++) {
      for (let location = 0; location < instance.locations; location++) {
        const trucks = instance.fleet[instance.node(period, vehicleClass, location)];
        if (trucks > 0) draft.supply[this.freeAt(period, location)] = trucks;
      }
      for (const row of optional.get(period) ?? []) this.addOptional(row);
      for (const load of opening.get(period) ?? []) {
        const { from } = loads[load];
        this.open[from].push(load);
        if (this.latest[from] !== END) this.nodeAt(period, from);
      }
      for (const node of this.moments[period]?.nodes ?? []) this.addChoices(node);
      this.moments[period] = undefined;
      if (draft.arcs > mostArcs) {
        throw new NoPlanError('skipped', `the network of events passes ${mostArcs} arcs; use longer periods`);
      }
      if (draft.arcs > ARCS.few && isLate()) throw new NoPlanError('no-plan', 'no time to build the network of events');
    }
  }

  /** Optional trucks stand at a node of their own, just before the place where they would enter. */
  private addOptional(row: number): void {
    const { draft, terms, vehicleClass } = this;
    const { optionalFleet, loads } = draft.instance;
    const { period, location, count } = optionalFleet[row];
    draft.open(draft.addNode(period, location, vehicleClass, count));
    draft.addArc(END, 0, loads.length, WAIT);
    draft.addArc(this.freeAt(period, location), terms.enter(row), loads.length, entering(row));
  }

  private addChoices(node: number): void {
    const { draft, terms, vehicleClass } = this;
    const { periods, loads } = draft.instance;
    const [period, location] = [draft.period[node], draft.location[node]];
    const before = this.latest[location];
    if (before !== END) {
      draft.head[draft.firstArc[before]] = node;
      draft.gain[draft.firstArc[before]] = terms.wait(vehicleClass, period - draft.period[before]);
    }
    this.latest[location] = node;
    draft.open(node);
    this.addMove(END, location, terms.wait(vehicleClass, periods - period), loads.length, WAIT);
    this.addEmptyMoves(node);

    const hasArrivals = this.arrivals[node] !== undefined;
    this.open[location] = this.open[location].filter((load) => loads[load].latest >= period);
    for (const load of this.open[location]) {
      const { to, travelTime, earliest } = loads[load];
      if (!hasArrivals && earliest < period) continue;
      const gain = terms.carry(load, true, vehicleClass, period) ?? 0;
      this.addMove(this.freeAt(period + travelTime, to), to, gain, load, WAIT);
    }
    this.arrivals[node] = undefined;
  }

  private addEmptyMoves(node: number): void {
    const { roads } = this;
    const location = this.draft.location[node];
    const [first, end] = [roads.first[location], roads.first[location + 1]];
    const arrivals = this.arrivals[node];
    if (arrivals === true) for (let road = first; road < end; road++) this.addEmptyMove(node, road);
    else if (first < end) {
      for (const before of arrivals ?? []) for (const road of roads.after(before)) this.addEmptyMove(node, road);
    }
  }

  private addEmptyMove(node: number, road: number): void {
    const { draft, roads, arrivals } = this;
    if (this.takenAt[road] === node) return;
    this.takenAt[road] = node;
    const head = this.nodeAt(draft.period[node] + roads.time[road], roads.to[road]);
    const gain = roads.gain[road] + this.terms.wait(this.vehicleClass, roads.time[road]);
    this.addMove(head, roads.to[road], gain, draft.instance.loads.length, roads.lane[road]);
    if (head === END) return;
    const known = arrivals[head];
    if (known === undefined) arrivals[head] = [road];
    else if (known !== true) known.push(road);
  }

  /** A truck's last move also earns the end value of the place that it is bound for. */
  private addMove(head: number, to: number, gain: number, load: number, lane: number): void {
    this.draft.addArc(head, head === END ? gain + this.terms.end(this.vehicleClass, to) : gain, load, lane);
  }

  private freeAt(period: number, location: number): number {
    const node = this.nodeAt(period, location);
    if (node !== END) this.arrivals[node] = true;
    return node;
  }

  private nodeAt(period: number, location: number): number {
    const { draft } = this;
    if (period >= draft.instance.periods) return END;
    this.moments[period] ??= { nodes: [], at: new Int32Array(draft.instance.locations) };
    const { nodes, at } = this.moments[period];
    if (at[location] === 0) {
      at[location] = draft.addNode(period, location, this.vehicleClass) + 1;
      nodes.push(at[location] - 1);
      while (this.arrivals.length < at[location]) this.arrivals.push(undefined);
    }
    return at[location] - 1;
  }
}

/** A third-party truck is a truck that vanishes after one decision. */
function addOffer(draft: Draft, { period, vehicleClass, location, count, jobs }: Offer): void {
  draft.open(draft.addNode(period, location, ~vehicleClass, count));
  draft.addArc(END, 0, draft.instance.loads.length, WAIT);
  for (const { load, gain } of jobs) draft.addArc(END, gain, load, WAIT);
}
