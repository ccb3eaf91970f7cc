import type { Choice, Choices } from './choices.js';
import { createPasses, type Passes } from './passes.js';

const PRICING = {
  /** In temperatures. */
  step: 2,
  momentum: 0.85,
  braked: 0.4,
  /** The largest gain over a typical one, up to which the usual heat is enough. */
  usualSpread: 4,
  /** Single precision tells no finer differences. */
  widestCooling: 1e-5,
};
/** In typical gains: the price of a load that a future does not have. */
const UNAFFORDABLE = 1e25;

/** Trucks that face the same choices, whose arcs in the kernel start at `firstArc`. */
interface Row {
  /** Undefined for third-party and optional trucks. */
  node: number | undefined;
  period: number;
  trucks: number;
  choices: readonly Choice[];
  firstArc: number;
}

interface MarketOptions {
  futures: number;
  /** The most empty trips that are open to a truck, but for those of shared rows. */
  mostEmpty: number;
  /** How much of a node's worth in its own future a truck heeds; the rest is the mean over the futures. */
  foresight: number;
  isCharged: boolean;
}

/**
 * The network in many futures at once, each with a price for every load. Trucks choose routes by a soft maximum
 * (entropy smoothing), and prices move until no load is wanted more often than it is there. The kernel counts money in
 * typical gains.
 */
export class Market {
  readonly passes: Passes;
  rows: Row[] = [];
  /** The first rows choose before the futures part, so by their mean. */
  sharedRows = 0;
  private pricedLoads = 0;

  constructor(
    readonly choices: Choices,
    private readonly options: MarketOptions,
  ) {
    const { instance, visitors, sink, noLoad } = choices;
    const shared = instance.classes * instance.lanes.length;
    const size = { rows: sink + visitors.flat().length, arcs: choices.count(options.mostEmpty) + shared };
    // Past the sink lies a node for the rows that have none.
    this.passes = createPasses({ ...options, ...size, nodes: sink + 2, loads: noLoad + 1 });
    this.passes.price.fill(UNAFFORDABLE, 0, noLoad * options.futures);
  }

  /** A load's units, in each future or in all. A future that gains the load starts from the others' mean price. */
  setDemand(load: number, counts: readonly number[] | number): void {
    const { demand, price, velocity } = this.passes;
    const { futures } = this.options;
    const first = load * futures;
    let [sum, priced] = [0, 0];
    for (let at = first; at < first + futures; at++) {
      if (demand[at] === 0) continue;
      sum += price[at];
      priced++;
    }
    for (let at = first; at < first + futures; at++) {
      const count = typeof counts === 'number' ? counts : counts[at - first];
      if (count === 0) [price[at], velocity[at]] = [UNAFFORDABLE, 0];
      else if (demand[at] === 0) price[at] = priced > 0 ? sum / priced : 0;
      demand[at] = count;
    }
  }

  /** Takes up the periods from `first` up to `end`. Later nodes keep the worth that they last had. */
  layOut(trucks: ReadonlyMap<number, number>, first: number, end: number, isFirstShared: boolean): void {
    const { choices, passes, options } = this;
    const { instance, sink, noLoad, typicalGain } = choices;
    const worths = new Map<number, number>();
    const worthOf = (node: number): number => {
      const worth = worths.get(node) ?? this.meanOf(passes.value, node) * typicalGain;
      worths.set(node, worth);
      return worth;
    };
    const isPriced = new Map([[noLoad, true]]);
    const hasUnits = ({ load }: Choice): boolean => {
      if (!isPriced.has(load)) isPriced.set(load, this.meanOf(passes.demand, load) > 0);
      return isPriced.get(load) === true;
    };
    const isReached = new Uint8Array(instance.node(end - first, 0, 0));
    const firstNode = instance.node(first, 0, 0);
    let arcs = 0;
    this.rows = [];
    const add = (node: number | undefined, period: number, count: number, all: readonly Choice[]): void => {
      const row = this.rows.push({ node, period, trucks: count, choices: all.filter(hasUnits), firstArc: arcs }) - 1;
      [passes.node[row], passes.supply[row]] = [node ?? sink + 1, count];
      for (const { head, load, gain } of this.rows[row].choices) {
        passes.head[arcs] = head;
        passes.load[arcs] = load;
        passes.gain[arcs++] = gain / typicalGain;
        if (head - firstNode < isReached.length) isReached[head - firstNode] = 1;
      }
      passes.firstArc[row + 1] = arcs;
    };
    for (let period = first; period < end; period++) {
      const isShared = isFirstShared && period === first;
      const mostEmpty = isShared ? Number.POSITIVE_INFINITY : options.mostEmpty;
      for (const visitors of choices.visitors[period]) add(undefined, period, visitors.count, visitors.choices);
      for (let place = 0; place < instance.classes * instance.locations; place++) {
        const node = instance.node(period, 0, place);
        // A later node is valued even if no arc leads there yet, since its worth decides whether one should.
        if (period === first && !trucks.has(node) && !isReached[node - firstNode]) continue;
        add(node, period, trucks.get(node) ?? 0, choices.at(period, place, mostEmpty, worthOf));
      }
      if (period === first) this.sharedRows = isShared ? this.rows.length : 0;
    }
    const priced = [...isPriced].flatMap(([load, isSo]) => (isSo && load !== noLoad ? [load] : []));
    passes.priced.set(priced);
    this.pricedLoads = priced.length;
    passes.arriving.fill(0, firstNode * options.futures, instance.node(end, 0, 0) * options.futures);
  }

  addTrucks(row: number, count: number): void {
    this.rows[row].trucks += count;
    this.passes.supply[row] = this.rows[row].trucks;
  }

  /** The trucks that the last pass sent on one of a shared row's choices. */
  sharedFlow(row: number, choice: number): number {
    return this.passes.flow[(this.rows[row].firstArc + choice) * this.options.futures];
  }

  /** From shares of a typical gain and stake. A price moves a few temperatures a pass, so large gains need more heat. */
  temperatures(hotShare: number, coldShare: number): { hot: number; cold: number } {
    const { typicalGain, typicalStake, largestGain } = this.choices;
    const hot = hotShare * Math.max(1, largestGain / typicalGain / PRICING.usualSpread);
    return { hot, cold: Math.max(PRICING.widestCooling * hot, (coldShare * typicalStake) / typicalGain) };
  }

  /** Makes passes while the temperature, in typical gains, falls from `hot` to `cold`. */
  cool(hot: number, cold: number, count: number): void {
    const { passes, options } = this;
    const rows = this.rows.length;
    for (let pass = 1; pass <= count; pass++) {
      const temperature = hot * (cold / hot) ** (pass / count);
      passes.backward(rows, this.sharedRows, temperature, options.foresight, options.isCharged);
      passes.forward(rows);
      passes.step(this.pricedLoads, PRICING.step * temperature, PRICING.momentum, PRICING.braked);
    }
  }

  private meanOf(array: Float32Array, at: number): number {
    const { futures } = this.options;
    let sum = 0;
    for (let future = 0; future < futures; future++) sum += array[at * futures + future];
    return sum / futures;
  }
}
