import type { Planner } from '../adp/priced/planner.js';
import type { Incumbent, Trucks } from './incumbent.js';
import { Part } from './part.js';
import type { Workshop } from './workshop.js';

/** One way to look for a better plan. Effort is counted, not timed, in units of about a second. */
export interface Tactic {
  readonly name: string;
  /** The effort that the next attempt is likely to take. */
  readonly nextEffort: number;
  /** `affordable` is the effort that one attempt should take by now. Returns the effort that it took. */
  attempt(affordable: number): number;
}

const ARCS_A_SECOND = 1.2e8;

/** A new plan from the prices, rounded in another order. */
export class Dives implements Tactic {
  nextEffort = 0;

  constructor(
    private readonly shop: Workshop,
    private readonly planner: Planner,
    readonly name: string,
    private readonly style: { lookahead: number; care: number },
  ) {}

  attempt(): number {
    const { planner } = this;
    const { incumbent, search } = this.shop;
    const before = planner.work;
    const flow = planner.pass(this.style.lookahead, this.style.care);
    search.report(true);
    if (!search.reasonToStop()) planner.polish(flow);
    incumbent.offer(planner.network.flowIn(incumbent.network, planner.best));
    this.nextEffort = (planner.work - before) / ARCS_A_SECOND;
    return this.nextEffort;
  }
}

const FIRST_SIZE = 1000;
const FEW_NODES = 20;
const CORE_GROWTH = 1.5;

/** The whole plan on a growing core of the arcs that lose least. Once that holds all that can matter, it is exact. */
export class Cores implements Tactic {
  readonly name = 'cores';
  nextEffort = 0;
  /** Whether the solver has found that no plan is better. Nobody can check that, so it only ends the search. */
  isExhausted = false;
  private size = FIRST_SIZE;
  private nodes = 10 * FEW_NODES;

  constructor(private readonly shop: Workshop) {}

  attempt(): number {
    const { incumbent, cooling } = this.shop;
    const { network } = incumbent;
    const part = new Part(
      this.shop,
      trucksOn(incumbent, 0, network.sink, () => true),
    );
    // A better plan gains a cent, so half of one is room for rounding, unless the amounts are vast.
    const needed = (): number =>
      part.within(cooling.bound - incumbent.objective - 0.5 + 1e-12 * network.largestGain * cooling.steps.count);
    const size = Math.min(this.size, needed());
    const { isSolved, effort } = part.solve(size, this.nodes);
    this.isExhausted = isSolved && size >= needed();
    if (isSolved) this.size *= CORE_GROWTH;
    else this.nodes *= 4;
    this.nextEffort = 4 * effort;
    return effort;
  }
}

/** The solver plans a stretch of time again, for one class or for all. Stretches grow while they are affordable. */
export class Stretches implements Tactic {
  readonly name = 'stretches';
  nextEffort = 0;
  private size = FIRST_SIZE;

  constructor(private readonly shop: Workshop) {}

  attempt(affordable: number): number {
    const { incumbent, cooling, random } = this.shop;
    const { starts, count } = cooling.steps;
    const { classes } = incumbent.network.instance;
    const [first, width] = [random.int(0, classes - 1), random.int(1, Math.min(classes, 3))];
    const second = random.int(0, classes - 1);
    const isOpen = (pool: number): boolean =>
      width === 3 || pool < 0 || pool === first || (width === 2 && pool === second);
    // The plan's own arcs are a share of the part: the smaller, the more choices each truck has.
    const wanted = this.size / random.uniform(2, 7);
    let from = random.int(0, count - 1);
    let to = from + 1;
    const released = trucksOn(incumbent, starts[from], starts[to], isOpen);
    while (released.size < wanted && to - from < count) {
      const step = to === count || (from > 0 && random() < 0.5) ? --from : to++;
      for (const [arc, trucks] of trucksOn(incumbent, starts[step], starts[step + 1], isOpen))
        released.set(arc, trucks);
    }
    const { effort } = new Part(this.shop, released).solve(this.size, FEW_NODES);
    this.size = Math.min(incumbent.network.arcs, this.size * (effort < affordable ? 1.05 : 0.85));
    return effort;
  }
}

function trucksOn({ network, flow }: Incumbent, first: number, end: number, isOpen: (pool: number) => boolean): Trucks {
  const trucks: Trucks = new Map();
  for (let node = first; node < end; node++) {
    if (!isOpen(network.nodes.pool[node])) continue;
    for (let arc = network.firstArc[node]; arc < network.firstArc[node + 1]; arc++)
      if (flow[arc] > 0) trucks.set(arc, flow[arc]);
  }
  return trucks;
}
