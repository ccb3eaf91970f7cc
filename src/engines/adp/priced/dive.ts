import type { Random } from '../../../model/random.js';
import type { Cooling } from '../lagrangian/cooling.js';
import { Pricer, type Scope } from '../lagrangian/pricer.js';
import type { Network } from '../network/network.js';
import type { Steps } from '../network/steps.js';
import type { Search } from '../search.js';

const ROUNDING = {
  /** A flow this close under a whole number counts as that number, and a load this close to balance is settled. */
  tolerance: 0.05,
  /** The price passes of a round. */
  passes: 20,
};
const ALLOWANCE = {
  /** Rounds for one settling of the prices: while there is credit, and when the debt has reached its limit. */
  rounds: 8,
  roundsInDebt: 2,
  /** The debt may reach this many steps' income. */
  debt: 3,
};

export interface DiveStyle {
  /** Cents. */
  temperature: number;
  /** The steps that are re-priced before each decision. */
  lookahead: number;
  /** How far chance may reorder the fractions. */
  noise: number;
  /** The most turns in which a step is rounded. */
  turns: number;
  /** Rounds of re-pricing that a step may take on average. */
  rounds: number;
}

/** The prices of the whole horizon, and by step what they send on loaded arcs. */
interface WarmPrices {
  steps: Steps;
  price: Float64Array;
  expected: { load: number; trucks: number }[][];
}

function warmPrices({ steps, price, pricer }: Cooling): WarmPrices {
  const { shortlist, flow, network } = pricer;
  const expected: WarmPrices['expected'] = Array.from({ length: steps.count }, () => []);
  for (let step = 0, entry = 0; entry < shortlist.size; entry++) {
    while (shortlist.tail[entry] >= steps.starts[step + 1]) step++;
    const load = shortlist.load[entry];
    if (load !== network.noLoad) expected[step].push({ load, trucks: flow[entry] });
  }
  return { steps, price: price.slice(), expected };
}

/**
 * Turns prices into a plan, one step at a time: re-price the next few steps, commit some of this step's trucks, and
 * again. Beyond those steps the full run's values stand, so a step's work ignores the horizon.
 */
export class Dive {
  /** Trucks committed to each arc. */
  private flow = new Float64Array();
  private pricer!: Pricer;
  private readonly warm: WarmPrices;
  /** By step, the loads that can first be taken; and for each load, the last step in which it can be. */
  private readonly opening: number[][];
  private readonly lastStep: Int32Array;

  constructor(
    private readonly network: Network,
    cooling: Cooling,
    private readonly search: Search,
  ) {
    this.warm = warmPrices(cooling);
    const { starts, count } = cooling.steps;
    this.opening = Array.from({ length: count }, () => []);
    this.lastStep = new Int32Array(network.noLoad).fill(-1);
    for (let step = 0; step < count; step++) {
      for (let arc = network.firstArc[starts[step]]; arc < network.firstArc[starts[step + 1]]; arc++) {
        const load = network.load[arc];
        if (load === network.noLoad) continue;
        if (this.lastStep[load] < 0) this.opening[step].push(load);
        this.lastStep[load] = step;
      }
    }
  }

  /** Returns the trucks on each arc, and the arcs looked at. */
  run(style: DiveStyle, random: Random): { flow: Float64Array; work: number } {
    const { network } = this;
    const { steps, price, expected } = this.warm;
    const { starts, count } = steps;
    this.flow = new Float64Array(network.arcs);
    this.pricer = new Pricer(network, steps.emptyToll, price.slice());
    const { market, shortlist } = this.pricer;
    shortlist.valueNodes(market, { first: 0, end: network.sink, steps: count }, style.temperature);
    const elsewhere = new Float64Array(network.noLoad);
    for (const { load, trucks } of expected.flat()) elsewhere[load] += trucks;

    const allowance = new Allowance(style.rounds * Math.min(style.lookahead, count));
    let open: number[] = [];
    for (let step = 0, seen = 0; step < count; step++) {
      for (; seen < Math.min(count, step + style.lookahead); seen++) {
        open = open.concat(this.opening[seen]);
        for (const { load, trucks } of expected[seen]) elsewhere[load] = Math.max(0, elsewhere[load] - trucks);
      }
      open = open.filter((load) => this.lastStep[load] >= step);
      allowance.startStep();
      const span = { first: starts[step], end: starts[seen], steps: seen - step };
      this.decide({ ...span, loads: Int32Array.from(open), elsewhere }, starts[step + 1], style, allowance, random);
      this.search.report();
    }
    return { flow: this.flow, work: this.pricer.work };
  }

  /** Commits every truck at the nodes of the scope's first step. */
  private decide(
    scope: Scope,
    stepEnd: number,
    { temperature, noise, turns }: DiveStyle,
    allowance: Allowance,
    random: Random,
  ): void {
    const { pricer } = this;
    const { supply, demand } = pricer.market;
    const undecided = supply.subarray(scope.first, stepEnd);
    for (let turn = 1; undecided.some((trucks) => trucks > 0); turn++) {
      scope.loads = scope.loads.filter((load) => demand[load] > 0);
      // Out of time, trucks just follow the prices as they stand.
      const hurry = this.search.isPast();
      if (hurry) pricer.round({ ...scope, end: stepEnd, steps: 1, loads: new Int32Array() }, temperature, 1);
      else this.settle(scope, temperature, allowance);
      this.commitSome(stepEnd, hurry || turn >= turns ? Number.POSITIVE_INFINITY : 2 / turns, () => noise * random());
    }
  }

  private settle(scope: Scope, temperature: number, allowance: Allowance): void {
    const { pricer } = this;
    for (let rounds = 1; ; rounds++) {
      pricer.round(scope, temperature, ROUNDING.passes);
      const settled = pricer.imbalance(scope, temperature) < ROUNDING.tolerance;
      if (!allowance.payRound(scope.steps, rounds, settled) || this.search.isPast()) return;
    }
  }

  /** Commits the whole parts of the step's flows, and then a share of the fractions, nearest to whole first. */
  private commitSome(stepEnd: number, share: number, noise: () => number): void {
    const { shortlist, flow } = this.pricer;
    const fractions: { entry: number; priority: number }[] = [];
    const { supply } = this.pricer.market;
    // A truck that a fraction brings to a later node of the step waits for the next turn, or it would get the dregs.
    const ready = new Map<number, number>();
    let undecided = 0;
    for (let entry = 0; entry < shortlist.size && shortlist.tail[entry] < stepEnd; entry++) {
      const fraction = flow[entry] - this.commit(entry, Math.floor(flow[entry] + ROUNDING.tolerance));
      const tail = shortlist.tail[entry];
      if (supply[tail] > 0 || ready.has(tail)) ready.set(tail, supply[tail]);
      if (fraction <= 0 || supply[tail] === 0) continue;
      undecided += fraction;
      fractions.push({ entry, priority: fraction + noise() * Math.min(1, 10 * fraction) });
    }
    let quota = Math.ceil(undecided * share);
    for (const { entry } of fractions.sort((a, b) => b.priority - a.priority)) {
      const trucks = ready.get(shortlist.tail[entry]) ?? 0;
      if (quota <= 0 || trucks === 0 || this.commit(entry, 1) === 0) continue;
      ready.set(shortlist.tail[entry], trucks - 1);
      quota--;
    }
  }

  /** Puts up to this many trucks on an arc, and returns how many there was room for. */
  private commit(entry: number, wanted: number): number {
    const { network } = this;
    const { shortlist } = this.pricer;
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

/**
 * Gives every step the same effort on average, counted in steps re-priced. Left to stop when its prices settle, a
 * step deep in a long horizon takes up to twice the work of one in a short horizon, and a hard stretch has no
 * ceiling. Here a hard step borrows from later ones, and an easy one leaves them better prices to start from.
 */
class Allowance {
  private credit = 0;

  constructor(private readonly income: number) {}

  /** Savings are capped, since steps with no truck to decide spend nothing. */
  startStep(): void {
    this.credit = Math.min(this.credit, this.income) + this.income;
  }

  /** Pays for a round over this many steps, the `rounds`-th in a row, and says whether another should follow. */
  payRound(steps: number, rounds: number, settled: boolean): boolean {
    this.credit -= steps;
    if (this.credit > this.income) return true;
    return (
      !settled && rounds < (this.credit > -ALLOWANCE.debt * this.income ? ALLOWANCE.rounds : ALLOWANCE.roundsInDebt)
    );
  }
}
