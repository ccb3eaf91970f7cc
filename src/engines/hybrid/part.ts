import type { Random } from '../../model/random.js';
import { settle } from '../../solvers/index.js';
import { hasLargeCounts, LinearModel } from '../../solvers/linear-model.js';
import type { RawResult, Solver } from '../../solvers/solver.js';
import { bestValues } from '../adp/lagrangian/bound.js';
import type { Cooling } from '../adp/lagrangian/cooling.js';
import type { Network } from '../adp/network/network.js';
import type { Search } from '../adp/search.js';
import { retrace } from './retrace.js';

/** What the tactics that call the solver work with. */
export interface Workshop {
  incumbent: Incumbent;
  cooling: Cooling;
  search: Search;
  solver: Solver;
  random: Random;
  /** Whether the clock may cut an attempt short before the run's own deadline. */
  isTimed: boolean;
}

/** Trucks on some arcs. */
type Trucks = Map<number, number>;

/** The best plan so far, as trucks on the arcs of a network. */
export class Incumbent {
  flow: Float64Array;
  objective = Number.NEGATIVE_INFINITY;
  readonly tail: Int32Array;

  constructor(
    readonly network: Network,
    private readonly search: Search,
  ) {
    this.flow = new Float64Array(network.arcs);
    this.tail = network.tails();
  }

  /** Takes over the search's plan, if another tactic has bettered this one. */
  catchUp(): void {
    if (this.search.objective > this.objective) this.offer(retrace(this.network, this.search.moves));
  }

  /** Takes a plan that is no worse, since a change of scene helps the search. */
  offer(flow: Float64Array): void {
    const objective = this.network.objectiveOf(flow);
    if (objective < this.objective) return;
    [this.flow, this.objective] = [flow, objective];
    this.search.offer(objective, () => this.network.movesOf(flow));
  }

  /** Those that leave the nodes from `first` up to `end`, of the open pools. */
  trucksBetween(first: number, end: number, isOpen = (_pool: number): boolean => true): Trucks {
    const { network, flow, tail } = this;
    const trucks: Trucks = new Map();
    for (let arc = network.firstArc[first]; arc < network.firstArc[end]; arc++) {
      if (flow[arc] > 0 && isOpen(network.nodes.pool[tail[arc]])) trucks.set(arc, flow[arc]);
    }
    return trucks;
  }

  /** The units of each load that are free once these trucks give theirs up. */
  unitsLeft(released: Trucks): Float64Array {
    const { load, demand, arcs } = this.network;
    const left = demand.slice();
    for (let arc = 0; arc < arcs; arc++) left[load[arc]] -= this.flow[arc];
    for (const [arc, trucks] of released) left[load[arc]] += trucks;
    return left;
  }
}

/** Milliseconds. */
const LEAST_TIME = 2000;
/** The effort of a solve: the least, and what makes a second of the network's arcs, the part's, and the simplex's work. */
const EFFORT = { least: 0.005, wholeArcs: 5e6, ownArcs: 5e3, pivots: 8e6, leastArcsInAPivot: 500 };

/**
 * A part of the plan that is open to change. The released trucks may go any way that ends where they end now, and
 * take any load that the others leave.
 */
export class Part {
  /** For each node, the released trucks that start there, less those that must end there. */
  private readonly starting = new Map<number, number>();
  private readonly left: Float64Array;
  private readonly incumbent: Incumbent;
  /** The arcs that released trucks can use, by the cents that a route through each must lose at the prices. */
  private readonly choices: { arc: number; regret: number }[];

  constructor(
    private readonly shop: Workshop,
    private readonly released: Trucks,
  ) {
    this.incumbent = shop.incumbent;
    const { starting, incumbent } = this;
    for (const [arc, trucks] of released) {
      const [from, to] = [incumbent.tail[arc], incumbent.network.head[arc]];
      starting.set(from, (starting.get(from) ?? 0) + trucks).set(to, (starting.get(to) ?? 0) - trucks);
    }
    this.left = incumbent.unitsLeft(released);
    this.choices = this.rank(shop.cooling.price);
  }

  /** The count of arcs whose routes lose at most this many cents. */
  within(regret: number): number {
    const beyond = this.choices.findIndex((choice) => choice.regret > regret);
    return beyond < 0 ? this.choices.length : beyond;
  }

  /** Gives the solver the trucks' own arcs and about this many of the best, for at most this many nodes of its tree. */
  solve(size: number, mostNodes: number): { isSolved: boolean; effort: number } {
    const { incumbent, released, choices } = this;
    const { search, solver, isTimed } = this.shop;
    // Arcs of one route have one regret, and are of no use apart.
    const count = size >= choices.length ? choices.length : this.within(choices[Math.floor(size)].regret);
    const arcs = [...new Set([...released.keys(), ...choices.slice(0, count).map(({ arc }) => arc)])].sort(
      (a, b) => a - b,
    );
    const model = this.formulate(arcs);
    const others = incumbent.flow.slice();
    for (const [arc, trucks] of released) others[arc] -= trucks;
    const offer = (raw: RawResult): boolean => {
      const { best, bound } = settle(model, raw);
      if (best === null) return false;
      const flow = others.slice();
      for (const [column, arc] of arcs.entries()) flow[arc] += best.point[column];
      incumbent.offer(flow);
      search.report(true);
      return best.value === bound;
    };
    // A count of nodes does not limit the root, and one part must not use up the run.
    const deadline = isTimed
      ? Math.min(search.deadline, Math.max(search.halfway, Date.now() + LEAST_TIME))
      : search.deadline;
    const start = arcs.map((arc) => released.get(arc) ?? 0);
    search.report(true);
    const raw =
      arcs.length === 0
        ? { point: [], bound: 0 }
        : solver.solveInteger(model, { deadline, mostNodes, start, onImprovement: offer });
    search.isPast(deadline);
    const pivots = (raw.iterations ?? 0) * (EFFORT.leastArcsInAPivot + arcs.length);
    const effort = incumbent.network.arcs / EFFORT.wholeArcs + arcs.length / EFFORT.ownArcs + pivots / EFFORT.pivots;
    // With large counts the solver proves nothing, and searching the same part again would find no more.
    const isSolved = offer(raw) || (hasLargeCounts(model) && Date.now() < deadline);
    return { isSolved, effort: EFFORT.least + effort };
  }

  private formulate(arcs: readonly number[]): LinearModel {
    const { network, tail } = this.incumbent;
    const { head, load, gain, sink, noLoad } = network;
    const model = new LinearModel();
    const nodeRows = new Map<number, number>();
    const loadRows = new Map<number, number>();
    const rowOf = (rows: Map<number, number>, key: number, sense: '=' | '<=', limit: number): number => {
      if (!rows.has(key)) rows.set(key, model.addRow(sense, limit));
      return rows.get(key) as number;
    };
    const balance = (node: number): number => rowOf(nodeRows, node, '=', this.starting.get(node) ?? 0);
    const trucks = [...this.starting.values()].reduce((sum, count) => sum + Math.max(0, count), 0);
    for (const arc of arcs) {
      const entries: [number, number][] = [[balance(tail[arc]), 1]];
      if (head[arc] !== sink) entries.push([balance(head[arc]), -1]);
      if (load[arc] !== noLoad) entries.push([rowOf(loadRows, load[arc], '<=', this.left[load[arc]]), 1]);
      model.addColumn(gain[arc], Math.min(trucks, this.left[load[arc]]), entries);
    }
    return model;
  }

  private rank(price: Float64Array): Part['choices'] {
    const { starting, left } = this;
    const { network } = this.incumbent;
    const { sink, firstArc, head, load, gain } = network;
    const free = new Float64Array(sink + 1);
    bestValues(network, price, free);
    const value = free.map((cents, node) => ((starting.get(node) ?? 0) < 0 ? cents : Number.NEGATIVE_INFINITY));
    const collected = (arc: number): number =>
      left[load[arc]] > 0 ? gain[arc] - price[load[arc]] + value[head[arc]] : Number.NEGATIVE_INFINITY;
    for (let node = sink - 1; node >= 0; node--) {
      for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++)
        value[node] = Math.max(value[node], collected(arc));
    }
    const lost = free.map((_, node) => ((starting.get(node) ?? 0) > 0 ? 0 : Number.POSITIVE_INFINITY));
    const choices: Part['choices'] = [];
    for (let node = 0; node < sink; node++) {
      for (let arc = firstArc[node]; lost[node] < Number.POSITIVE_INFINITY && arc < firstArc[node + 1]; arc++) {
        const regret = lost[node] + (value[node] - collected(arc));
        if (!(regret < Number.POSITIVE_INFINITY)) continue;
        choices.push({ arc, regret });
        lost[head[arc]] = Math.min(lost[head[arc]], regret);
      }
    }
    return choices.sort((a, b) => a.regret - b.regret);
  }
}
