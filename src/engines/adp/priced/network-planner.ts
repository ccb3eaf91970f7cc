import { createRandom, type Random } from '../../../model/random.js';
import type { Cooling } from '../lagrangian/cooling.js';
import { tighten, tightenForProof, usualShare } from '../lagrangian/find-prices.js';
import type { Network } from '../network/network.js';
import type { Search } from '../search.js';
import { Dive, type DiveStyle } from './dive.js';
import type { DiveTask, Order, Planner, Stage } from './planner.js';
import { Polish } from './polish.js';
import { Rerouter } from './reroute.js';
import { Routing } from './routing.js';

/**
 * Plans are made from warm prices, which can still move far enough when a rounding upsets them: where the bound is
 * within this share of the relaxation, and the temperature is at most this share of the typical gain.
 */
const WARM = { excess: 1e-3, temperature: 0.002 };
const DIVES = {
  /** Unless the steps are small, plans keep to the arcs within this many temperatures of the best choice. */
  margin: 100,
  /** A larger step has more fractions to round, so it gets more rounds for each doubling of its arcs beyond `from`. */
  rounds: { least: 4, most: 24, perDoubling: 5, from: 20 },
  turns: { hasty: 5, usual: 10 },
  /** The range of a restart's noise. */
  noise: [0.2, 1.2],
} as const;
const PASSES = {
  /** The arcs of one step that all the passes together look at. */
  arcs: 2000,
  most: 40,
  /** One pass can be unlucky, so there are more while the gap is over `close` percent. */
  close: 0.05,
  few: 4,
};
/** The range of a restart's temperature, in doublings. A much hotter dive gives the polish more varied plans. */
const HEAT = { least: -2, usual: 1, small: 2, loose: 5.5 };
/** Annealing is worth its time beside this polish only with few loads, or above this gap in percent. */
const ANNEALING = { fewLoads: 100, gap: 1 };
const POLISH = {
  /** Arcs that it may look at for each step of the horizon, and for each arc of that step. */
  mostWork: 30_000,
  workPerArc: 150,
  /** It takes as long over one arc as a pass over this many. */
  arcCost: 20,
};

export function coolForPlans(cooling: Cooling, deadline: number): void {
  cooling.coolTo(WARM.excess, deadline, WARM.temperature * cooling.whole.typicalGain);
}

/** Dives step by step through the network of events, and polishes each plan by shortest paths. */
export class NetworkPlanner implements Planner {
  private readonly temperature: number;
  private readonly network: Network;
  private readonly diver: Dive;
  private polishing: { rerouter: Rerouter; routing: Routing } | undefined;
  /** The polish judges by these. They are a copy, so that no later cooling changes an attempt. */
  private readonly price: Float64Array;

  /** The dives keep the prices as they are now, and the polish as `cool` leaves them. */
  constructor(
    private readonly cooling: Cooling,
    private readonly search: Search,
    private readonly seed: number,
    cool?: () => void,
  ) {
    // If time ran out while prices were hot, trucks that followed them would wander.
    this.temperature = Math.min(cooling.temperature, WARM.temperature * cooling.whole.typicalGain);
    this.network = cooling.steps.areSmall ? cooling.whole : cooling.core(DIVES.margin * this.temperature);
    this.diver = new Dive(this.network, cooling, search);
    cool?.();
    this.price = cooling.price.slice();
  }

  get annealsAbove(): number {
    return this.network.noLoad <= ANNEALING.fewLoads ? PASSES.close : ANNEALING.gap;
  }

  /** Large steps cannot afford many passes, and tiny ones have few ways to be rounded. */
  passesFor(gap: number): number {
    const { size } = this.cooling.steps;
    const usual = Math.round(Math.max(1, Math.min(PASSES.arcs / size, 2 * size, PASSES.most)));
    return gap > PASSES.close ? Math.max(usual, Math.min(PASSES.few, 2 * usual)) : usual;
  }

  tighten(deadline: number, share?: number): void {
    if (share === undefined) tightenForProof(this.cooling, this.search);
    else tighten(this.cooling, this.search, deadline, Math.max(share, usualShare(this.cooling)));
  }

  *dive(order: Order<DiveTask>): Iterable<Stage> {
    const { steps } = this.cooling;
    const random = createRandom(this.seed, 'dive', order.number);
    const { network } = this;
    const stage = (flow: Float64Array, work: number): Stage => ({
      objective: network.objectiveOf(flow),
      moves: () => network.movesOf(flow),
      work,
    });
    const dived = this.diver.run(this.styleOf(order, random), random);
    yield stage(dived.flow, dived.work);
    if (!order.polish) return;

    this.polishing ??= { rerouter: new Rerouter(network, this.price), routing: new Routing(network, this.price) };
    const { rerouter, routing } = this.polishing;
    const before = rerouter.work;
    const rerouted = rerouter.route(dived.flow);
    yield stage(rerouted, 0);
    routing.set(rerouted);
    const polish = new Polish(routing, random);
    const work = Math.min(POLISH.mostWork, POLISH.workPerArc * steps.size) * steps.count;
    polish.run(work, this.search);
    yield stage(rerouter.route(routing.flow), rerouter.work - before + POLISH.arcCost * polish.work);
  }

  private styleOf({ number, lookahead, care, isLoose }: Order<DiveTask>, random: Random): DiveStyle {
    const { steps } = this.cooling;
    const { least, most, perDoubling, from } = DIVES.rounds;
    const rounds = Math.max(least, care * Math.min(most, perDoubling * Math.log2(steps.size / from)));
    const effort = { lookahead, rounds, turns: care < 1 ? DIVES.turns.hasty : DIVES.turns.usual };
    const temperature = this.temperature / Math.max(1, care);
    if (number === 0) return { temperature, noise: 0, ...effort };
    const heat = 2 ** random.uniform(HEAT.least, isLoose ? HEAT.loose : steps.areSmall ? HEAT.small : HEAT.usual);
    return { temperature: heat * temperature, noise: random.uniform(...DIVES.noise), ...effort };
  }
}
