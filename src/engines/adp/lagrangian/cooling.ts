import type { IndexedMove } from '../../../model/plan-builder.js';
import type { Network } from '../network/network.js';
import { Steps } from '../network/steps.js';
import type { Search } from '../search.js';
import { bestValues, thin } from './bound.js';
import { Pricer, type Scope } from './pricer.js';

const SCHEDULE = {
  /** The first temperature and the lowest, as shares of the typical gain, and the factor from one to the next. */
  hot: 0.1,
  frozen: 1e-7,
  factor: 0.6,
  /** Settled prices are nearly a straight line in the temperature, so the last change foretells this much of the next. */
  foretold: 0.42,
  /** Cents. A bound is rounded down to a cent, so less excess proves no more. */
  leastExcess: 0.2,
};
/** A look at the whole network keeps the arcs within `margin` temperatures of the best, times a care. */
const LOOKS = { margin: 30, most: 200 };
/** The care rises when prices run into arcs that were left out, and relaxes after each temperature. */
const CARE = { rise: 1.5, relaxing: 1.1, most: 8 };
/** Between two looks there are `first` rounds of passes, and then more. */
const ROUNDS = { passes: 20, first: 4, most: 12 };
const SETTLED = {
  /** Prices have settled when a round moves them by fewer temperatures, with less of the excess out of balance. */
  move: 0.4,
  imbalance: 0.5,
  /** A look stalls if it gains less than this share of the excess. A few in a row end the wait for balance. */
  stall: 0.002,
  stalls: 4,
};

export type Clock = Pick<Search, 'isPast' | 'report'>;

/** Finds load prices by cooling. The bound's excess over the relaxation falls in step with the temperature. */
export class Cooling {
  readonly pricer: Pricer;
  readonly steps: Steps;
  readonly scope: Scope;
  /** Cents: the temperature at which prices last settled, their bound, and how far that may be above the relaxation. */
  temperature: number;
  bound = Number.POSITIVE_INFINITY;
  excess = Number.POSITIVE_INFINITY;
  private readonly value: Float64Array;
  private warmerPrice: Float64Array | undefined;

  constructor(
    readonly whole: Network,
    private readonly clock: Clock,
    start?: { price: Float64Array; temperature: number; excess?: number },
  ) {
    this.steps = new Steps(whole);
    this.pricer = new Pricer(whole, this.steps.emptyToll, start?.price.slice());
    const reachable = new Uint8Array(whole.noLoad + 1);
    for (let arc = 0; arc < whole.arcs; arc++) reachable[whole.load[arc]] = 1;
    const loads = Int32Array.from(whole.instance.loads.keys()).filter((load) => reachable[load] === 1);
    const elsewhere = new Float64Array(whole.noLoad);
    this.scope = { first: 0, end: whole.sink, steps: this.steps.count, loads, elsewhere };
    this.value = new Float64Array(whole.sink + 1);
    // A price moves a few temperatures in a round, so a gain far above the typical one needs a hotter start.
    this.temperature = start?.temperature ?? SCHEDULE.hot * Math.max(whole.typicalGain, whole.largestGain / 4);
    this.excess = start?.excess ?? this.excess;
    this.survey();
  }

  get price(): Float64Array {
    return this.pricer.market.price;
  }

  /** Cools until the bound is within this share of the relaxation, and the temperature is at most `warmest` cents. */
  coolTo(share: number, deadline: number, warmest = Number.POSITIVE_INFINITY): void {
    const { whole, steps } = this;
    // Rounding noise in a route's value hides any smaller difference.
    const lowest = Math.max(SCHEDULE.frozen * whole.typicalGain, 1e-13 * whole.largestGain * steps.count);
    const isDone = (): boolean =>
      this.temperature <= lowest ||
      (this.temperature <= warmest && this.excess <= Math.max(SCHEDULE.leastExcess, share * Math.abs(this.bound))) ||
      this.clock.isPast(deadline);
    if (this.excess === Number.POSITIVE_INFINITY) this.settle(deadline);
    while (!isDone()) {
      const { warmerPrice } = this;
      this.temperature *= SCHEDULE.factor;
      this.warmerPrice = this.price.slice();
      if (warmerPrice) this.price.set(this.beyond(warmerPrice, SCHEDULE.foretold));
      this.settle(deadline);
    }
  }

  /** The network without the arcs that fall this many cents short of the best choice. */
  core(margin: number): Network {
    return thin(this.whole, this.price, this.value, margin);
  }

  /** The fractional plan that the prices induce, by period. */
  expectedMoves(): (IndexedMove[] | undefined)[] {
    const { network, shortlist, flow } = this.pricer;
    const onArcs = new Float64Array(network.arcs);
    for (let entry = 0; entry < shortlist.size; entry++) onArcs[shortlist.arc[entry]] = flow[entry];
    const byPeriod: IndexedMove[][] = [];
    for (const move of network.movesOf(onArcs)) {
      byPeriod[move.period] ??= [];
      byPeriod[move.period].push(move);
    }
    return byPeriod;
  }

  /** Moves the prices at the present temperature until they rest. */
  settle(deadline: number, mostLooks = LOOKS.most): void {
    const { pricer, price, scope, temperature, clock } = this;
    const { shortlist } = pricer;
    const allowed = SETTLED.imbalance * SCHEDULE.factor * this.excess;
    const warmerBound = this.bound;
    const best = price.slice();
    let least: number | undefined;
    for (let looks = 1, stalls = 0; ; looks++) {
      const isLast = looks >= mostLooks || stalls >= SETTLED.stalls || clock.isPast(deadline);
      shortlist.network = this.core(LOOKS.margin * shortlist.care * temperature);
      let [before, isSettled] = [price, false];
      const most = isLast ? 1 : Math.min(ROUNDS.most, ROUNDS.first * looks);
      for (let round = 0; round < most && !isSettled; round++) {
        if (round <= most - 3) before = price.slice();
        const moved = pricer.round(scope, temperature, ROUNDS.passes);
        isSettled = moved < SETTLED.move && Math.abs(this.imbalance()) <= allowed;
      }
      this.survey();
      clock.report();
      if (isLast || (isSettled && this.bound <= warmerBound + allowed / 10)) break;

      least ??= this.smoothedBound(best);
      const reached = this.smoothedBound(price);
      const earlier = least;
      if (reached > least + temperature) {
        // Prices have run into arcs that were left out.
        shortlist.care = Math.min(CARE.most, CARE.rise * shortlist.care);
        price.set(best);
      } else {
        least = this.leap(before, reached);
        best.set(price);
      }
      stalls = earlier - least > SETTLED.stall * Math.min(this.excess, Math.abs(least)) ? 0 : stalls + 1;
      this.survey();
    }
    shortlist.care = Math.max(1, shortlist.care / CARE.relaxing);
    this.excess = Math.max(0, this.bound - this.earned() - this.imbalance());
  }

  /**
   * Where trucks are dear, prices can have thousands of temperatures to go along a gentle ridge. This follows the
   * latest round's move in doubling strides while the smoothed bound falls, and returns where that ends.
   */
  private leap(before: Float64Array, reached: number): number {
    let best = { price: this.price, smoothed: reached };
    for (let stride = 1; stride < 10_000; stride *= 2) {
      const price = this.beyond(before, stride);
      const smoothed = this.smoothedBound(price);
      if (!(smoothed < best.smoothed)) break;
      best = { price, smoothed };
    }
    this.price.set(best.price);
    return best.smoothed;
  }

  /** The prices moved further the way that they have come from these, by this many times the distance. */
  private beyond(earlier: Float64Array, times: number): Float64Array {
    return this.price.map((price, load) => Math.max(0, price + times * (price - earlier[load])));
  }

  /** What the passes minimise: the bound with a soft maximum over routes. */
  private smoothedBound(price: Float64Array): number {
    const { shortlist, market } = this.pricer;
    shortlist.network = this.whole;
    shortlist.valueNodes({ ...market, price }, this.scope, this.temperature);
    return this.boundOf(price, market.value);
  }

  /** The backward pass over the whole network. */
  private survey(): void {
    bestValues(this.whole, this.price, this.value);
    this.bound = this.boundOf(this.price, this.value);
  }

  private boundOf(price: Float64Array, value: Float64Array): number {
    const { whole } = this;
    let bound = -whole.penalties;
    for (let node = 0; node < whole.sink; node++) bound += whole.nodes.supply[node] * value[node];
    for (const load of this.scope.loads) bound += price[load] * whole.demand[load];
    return bound;
  }

  /**
   * The units that trucks leave, less those that they overbook, at their prices. One truck too many may be spread
   * over hundreds of loads that each look balanced, while all their prices have far to go. This sees it.
   */
  private imbalance(): number {
    const { price, whole, pricer } = this;
    let sum = 0;
    for (const load of this.scope.loads) sum += price[load] * (whole.demand[load] - pricer.wanted[load]);
    return sum;
  }

  private earned(): number {
    const { shortlist, flow, network } = this.pricer;
    let sum = -network.penalties;
    for (let entry = 0; entry < shortlist.size; entry++) sum += flow[entry] * network.gain[shortlist.arc[entry]];
    return sum;
  }
}
