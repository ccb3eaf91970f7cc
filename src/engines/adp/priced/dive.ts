import type { Random } from '../../../model/random.js';
import type { Pricer, Scope } from '../pricing/pricer.js';
import type { Search } from '../search.js';
import { periodSize } from '../stages.js';
import { Allowance } from './allowance.js';

/** The steps in which a period is rounded, and the share of its fractions that each but the last commits. */
const STEPS = 10;
const SHARE = 0.2;
/** A flow this close under a whole number counts as that number, and a load this close to balance is settled. */
const TOLERANCE = 0.05;
const PASSES = 20;

export interface DiveStyle {
  /** The temperature, as a share of the typical gain. */
  heat: number;
  /** The periods that are re-priced before each decision. */
  lookahead: number;
  /** How far chance may reorder the fractions. */
  noise: number;
}

/**
 * Turns prices into a plan, one period at a time: re-price the next few periods, commit some of this period's
 * trucks, and again. Beyond those periods the full run's values stand, so a period's work ignores the horizon.
 */
export class Dive {
  /** Trucks committed to each arc. */
  readonly flow: Float64Array;
  private readonly fullRunPrices: Float64Array;
  /** By period: the loads that open, and what the full run sends on loaded arcs. */
  private readonly periods: { opening: number[]; expected: { load: number; trucks: number }[] }[];

  constructor(
    private readonly pricer: Pricer,
    private readonly search: Search,
    private readonly random: Random,
  ) {
    const { network, shortlist, market } = pricer;
    const { periods, loads } = network.instance;
    this.flow = new Float64Array(network.arcs);
    this.fullRunPrices = market.price.slice();
    this.periods = Array.from({ length: periods }, () => ({ opening: [], expected: [] }));
    for (const [load, { earliest }] of loads.entries()) this.periods[earliest].opening.push(load);
    for (let entry = 0; entry < shortlist.size; entry++) {
      const load = shortlist.load[entry];
      const period = Math.floor(shortlist.tail[entry] / network.nodesPerPeriod);
      if (load !== network.noLoad) this.periods[period].expected.push({ load, trucks: pricer.flow[entry] });
    }
  }

  run(style: DiveStyle): void {
    const { network, market, shortlist } = this.pricer;
    const { periods, loads } = network.instance;
    this.flow.fill(0);
    market.price.set(this.fullRunPrices);
    market.supply.set(network.supply);
    market.demand.set(network.demand);
    shortlist.valueNodes(market, 0, network.sink, network.temperature(style.heat));
    const elsewhere = new Float64Array(network.noLoad);
    for (const { expected } of this.periods) for (const { load, trucks } of expected) elsewhere[load] += trucks;

    // A larger period has more fractions to round, and takes more rounds to settle after each step.
    const rounds = Math.max(4, Math.min(24, 5 * Math.log2(periodSize(network.instance) / 20)));
    const allowance = new Allowance(rounds * Math.min(style.lookahead, periods));
    let open: number[] = [];
    for (let period = 0, seen = 0; period < periods; period++) {
      for (; seen < Math.min(periods, period + style.lookahead); seen++) {
        open = open.concat(this.periods[seen].opening);
        for (const { load, trucks } of this.periods[seen].expected)
          elsewhere[load] = Math.max(0, elsewhere[load] - trucks);
      }
      open = open.filter((load) => loads[load].latest >= period);
      allowance.startPeriod();
      const [first, end] = [network.startOf(period), network.startOf(seen)];
      this.decide({ first, end, loads: Int32Array.from(open), elsewhere }, style, allowance);
      this.search.report();
    }
  }

  /** Commits every truck at the nodes of the scope's first period. */
  private decide(scope: Scope, { heat, noise }: DiveStyle, allowance: Allowance): void {
    const { pricer } = this;
    const { supply, demand } = pricer.market;
    const temperature = pricer.network.temperature(heat);
    const periodEnd = scope.first + pricer.network.nodesPerPeriod;
    const undecided = supply.subarray(scope.first, periodEnd);
    for (let step = 1; undecided.some((trucks) => trucks > 0); step++) {
      scope.loads = scope.loads.filter((load) => demand[load] > 0);
      // Out of time, trucks just follow the prices as they stand.
      const hurry = this.search.isPast();
      if (hurry) pricer.round({ ...scope, end: periodEnd, loads: new Int32Array() }, temperature, 1);
      else this.settle(scope, temperature, allowance);
      this.commitSome(periodEnd, hurry || step >= STEPS ? Number.POSITIVE_INFINITY : SHARE, noise);
    }
  }

  private settle(scope: Scope, temperature: number, allowance: Allowance): void {
    const { pricer } = this;
    const periods = (scope.end - scope.first) / pricer.network.nodesPerPeriod;
    for (let rounds = 1; ; rounds++) {
      pricer.round(scope, temperature, PASSES);
      const settled = pricer.imbalance(scope, temperature) < TOLERANCE;
      if (!allowance.payRound(periods, rounds, settled) || this.search.isPast()) return;
    }
  }

  /** Commits the whole parts of the period's flows, and then a share of the fractions, nearest to whole first. */
  private commitSome(periodEnd: number, share: number, noise: number): void {
    const { shortlist, flow } = this.pricer;
    const fractions: { entry: number; priority: number }[] = [];
    let undecided = 0;
    for (let entry = 0; entry < shortlist.size && shortlist.tail[entry] < periodEnd; entry++) {
      const fraction = flow[entry] - this.commit(entry, Math.floor(flow[entry] + TOLERANCE));
      if (fraction <= 0) continue;
      undecided += fraction;
      fractions.push({ entry, priority: fraction + noise * this.random() * Math.min(1, 10 * fraction) });
    }
    let quota = Math.ceil(undecided * share);
    for (const { entry } of fractions.sort((a, b) => b.priority - a.priority)) {
      if (quota > 0) quota -= this.commit(entry, 1);
    }
  }

  /** Puts up to this many trucks on an arc, and returns how many there was room for. */
  private commit(entry: number, wanted: number): number {
    const { network, shortlist } = this.pricer;
    const { supply, demand, price } = this.pricer.market;
    const arc = shortlist.arc[entry];
    const load = network.load[arc];
    const trucks = Math.min(wanted, supply[shortlist.tail[entry]], demand[load]);
    this.flow[arc] += trucks;
    supply[shortlist.tail[entry]] -= trucks;
    supply[network.head[arc]] += trucks;
    demand[load] -= trucks;
    if (demand[load] === 0) price[load] = Number.POSITIVE_INFINITY;
    return trucks;
  }
}
