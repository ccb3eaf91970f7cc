import { Draft, END } from '../network/draft.js';
import type { Network } from '../network/network.js';
import { WAIT } from '../stages.js';
import type { ClassTerms, RouteTerms, Source } from './route-terms.js';
import { addTo, type Convoy } from './routes.js';

/** An empty run and the load that it leads to: one column of the master problem. */
export interface Haul {
  stand: Stand;
  load: number;
  period: number;
  run: number;
  /** The last period in which the run can start. */
  leaves: number;
  gain: number;
  /** Where it ends. */
  onward: Stand;
  arrives: number;
  /** Trucks on it in the latest fractional plan, and the look at which it was last of use. */
  flow: number;
  usedAt: number;
}

/** Where trucks wait for their next haul: a class and place, or a row of optional trucks that are not added yet. */
export class Stand {
  readonly hauls = new Map<number, Haul>();
  /** In the latest network: its nodes, and their periods. */
  nodes: number[] = [];
  periods: number[] = [];

  constructor(
    readonly own: ClassTerms,
    readonly place: number,
    readonly optional?: Source,
  ) {}

  /** The number among `nodes` of the one at which a truck that is free in this period joins. */
  indexAt(period: number): number {
    let [low, high] = [0, this.periods.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.periods[middle] < period) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** A network of hauls, and what its arcs stand for. */
export interface Master {
  network: Network;
  /** By the `lane` of an arc that carries a load. An offer's arcs have none. */
  hauls: Haul[];
  /** For each convoy that can still take a load, its node. */
  nodeOf: Map<Convoy, number>;
}

const NO_HAUL = WAIT;

/** The hauls that have been generated, by their stands. */
export class HaulPool {
  readonly stands = new Map<number, Stand>();

  constructor(private readonly terms: RouteTerms) {}

  /** A pool with the same hauls, all of them new. */
  copy(): HaulPool {
    const pool = new HaulPool(this.terms);
    for (const [key, { own, place, optional }] of this.stands) pool.stands.set(key, new Stand(own, place, optional));
    for (const [key, { hauls }] of this.stands) {
      for (const { load, period, run } of hauls.values()) pool.add(pool.stands.get(key) as Stand, load, period, run, 0);
    }
    return pool;
  }

  standOf({ source, place, last }: Convoy): Stand {
    if (source.kind !== 'optional' || last) return this.standAt(source.vehicleClass, place);
    if (!this.stands.has(~source.row)) {
      this.stands.set(~source.row, new Stand(this.terms.of(source.vehicleClass), place, source));
    }
    return this.stands.get(~source.row) as Stand;
  }

  add(stand: Stand, load: number, period: number, run: number, look: number): Haul {
    const { terms } = this;
    const { own } = stand;
    const { periods, loads } = terms.instance;
    const rank = run - own.runs.from(stand.place)[terms.originOf[load]];
    const key = (rank * periods + period - terms.earliest[load]) * loads.length + load;
    let haul = stand.hauls.get(key);
    if (haul === undefined) {
      haul = {
        stand,
        load,
        period,
        run,
        leaves: period - own.runs.time[run],
        gain: (stand.optional?.entry ?? 0) + own.runs.gain[run] + own.gain(load, period),
        onward: this.standAt(own.vehicleClass, terms.destination[load]),
        arrives: Math.min(periods, period + terms.duration[load]),
        flow: 0,
        usedAt: look,
      };
      stand.hauls.set(key, haul);
    }
    haul.usedAt = look;
    return haul;
  }

  /** Makes the route that a convoy has driven one of the master's. */
  addRoute(convoy: Convoy): void {
    const { source } = convoy;
    for (let visit = convoy.last; visit && source.kind !== 'offer'; visit = visit.before) {
      const place = visit.before ? this.terms.destination[visit.before.load] : source.place;
      this.add(this.standOf({ ...convoy, place, last: visit.before }), visit.load, visit.period, visit.run, 0);
    }
  }

  keep(isKept: (haul: Haul) => boolean): void {
    for (const { hauls } of this.stands.values()) for (const [key, haul] of hauls) if (!isKept(haul)) hauls.delete(key);
  }

  /** The network in which these convoys share what is left of the loads. Each stand is a line of nodes in time. */
  master(convoys: readonly Convoy[], left: Float64Array): Master {
    const { terms } = this;
    const { instance } = terms;
    const { periods, loads } = instance;
    const active = convoys.filter(({ count, freeAt }) => count > 0 && freeAt < periods);
    const arrivals = new Map<Stand, number[]>();
    for (const convoy of active)
      if (convoy.source.kind !== 'offer') addTo(arrivals, this.standOf(convoy), convoy.freeAt);
    for (const { hauls } of this.stands.values()) {
      for (const { onward, arrives } of hauls.values()) if (arrives < periods) addTo(arrivals, onward, arrives);
    }

    const draft = new Draft(instance);
    const lines: { stand: Stand; index: number; hauls: Haul[] }[] = [];
    for (const stand of this.stands.values()) {
      [stand.nodes, stand.periods] = [[], []];
      const times = Int32Array.from(arrivals.get(stand) ?? []).sort();
      const hauls = [...stand.hauls.values()].sort((a, b) => a.leaves - b.leaves);
      let next = 0;
      while (next < hauls.length && hauls[next].leaves < times[0]) next++;
      for (let at = 0; at < times.length; at++) {
        const [period, later] = [times[at], at + 1 < times.length ? times[at + 1] : periods];
        const first = next;
        while (next < hauls.length && hauls[next].leaves < later) next++;
        // Trucks that arrive with nothing to decide wait for the next ones.
        if (first === next && later < periods && this.ending(stand, period) === this.ending(stand, later)) continue;
        lines.push({ stand, index: stand.nodes.length, hauls: hauls.slice(first, next) });
        stand.nodes.push(draft.addNode(period, stand.place, stand.own.vehicleClass));
        stand.periods.push(period);
      }
    }

    const hauls: Haul[] = [];
    for (const { stand, index, hauls: leaving } of lines.sort(
      (a, b) => a.stand.periods[a.index] - b.stand.periods[b.index],
    )) {
      const ending = this.ending(stand, stand.periods[index]);
      const isLast = index + 1 === stand.nodes.length;
      draft.open(stand.nodes[index]);
      draft.addArc(isLast ? END : stand.nodes[index + 1], isLast ? ending : 0, loads.length, NO_HAUL);
      if (!isLast && ending > this.ending(stand, stand.periods[index + 1])) {
        draft.addArc(END, ending, loads.length, NO_HAUL);
      }
      for (const haul of leaving) {
        const { onward, arrives, gain, load } = haul;
        const head = arrives < periods ? onward.nodes[onward.indexAt(arrives)] : END;
        draft.addArc(head, head === END ? gain + this.ending(onward, periods) : gain, load, hauls.push(haul) - 1);
      }
    }
    const nodeOf = new Map<Convoy, number>();
    for (const convoy of active) {
      const { kind, period, place, vehicleClass, jobs } = convoy.source;
      const stand = kind === 'offer' ? undefined : this.standOf(convoy);
      const node = stand ? stand.nodes[stand.indexAt(convoy.freeAt)] : draft.addNode(period, place, ~vehicleClass);
      draft.supply[node] += convoy.count;
      nodeOf.set(convoy, node);
      if (stand) continue;
      draft.open(node);
      draft.addArc(END, 0, loads.length, NO_HAUL);
      for (const { load, gain } of jobs) if (left[load] > 0) draft.addArc(END, gain, load, NO_HAUL);
    }
    const network = draft.finish();
    network.demand.set(left);
    for (const [convoy, node] of nodeOf) nodeOf.set(convoy, draft.number[node]);
    for (const stand of this.stands.values()) stand.nodes = stand.nodes.map((node) => draft.number[node]);
    return { network, hauls, nodeOf };
  }

  ending({ own, place, optional }: Stand, period: number): number {
    return optional ? this.terms.idle(optional) : own.endings.value(place, period);
  }

  private standAt(vehicleClass: number, place: number): Stand {
    const key = this.terms.instance.node(0, vehicleClass, place);
    if (!this.stands.has(key)) this.stands.set(key, new Stand(this.terms.of(vehicleClass), place));
    return this.stands.get(key) as Stand;
  }
}
