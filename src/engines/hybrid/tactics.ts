import type { Attempt, DiveTask } from '../adp/priced/planner.js';
import type { Job, Team } from '../adp/priced/team.js';
import type { Search } from '../adp/search.js';
import { Part, type Workshop } from './part.js';

/** One way to look for a better plan. Effort is counted, not timed, in units of about a second. */
export interface Tactic {
  readonly name: string;
  /** The effort that the next attempt is likely to take. */
  readonly nextEffort: number;
  /** `affordable` is the effort that one attempt should take by now. Returns the effort that it took. */
  attempt(affordable: number): number | Promise<number>;
}

const EFFORT = { arcsASecond: 1.2e8, least: 1e-4 };
/** Dives that are ordered before their turn. */
const AHEAD = 2;
/** Moves for each load. */
const ANNEALING = { first: 10, growth: 1.5, most: 400 };
/** Arcs, and nodes of the solver's tree. A core grows once it is solved, and until then its tree does. */
const CORES = { size: 1000, growth: 1.5, nodes: 200, moreNodes: 4 };
const STRETCHES = {
  size: 1000,
  growth: 1.05,
  shrinking: 0.85,
  nodes: 20,
  /** The range of a stretch's arcs for each of the plan's own: the more, the more choices each truck has. */
  arcsPerTrip: [2, 7],
} as const;

/** What the tactics that any thread can carry out work with. */
interface Crew {
  search: Search;
  team: Team;
  attempt: Attempt;
}

/** Returns the effort. */
async function collect({ search, team, attempt }: Crew, job: Job): Promise<number> {
  let effort = 0;
  for (const { objective, moves, work } of await team.stagesOf(job, attempt)) {
    search.offer(objective, moves);
    search.report(true);
    effort += work / EFFORT.arcsASecond;
    if (search.reasonToStop()) break;
  }
  search.iterations++;
  return Math.max(effort, EFFORT.least);
}

/** A new plan from the prices, rounded in another order. The next few are ordered ahead, for other threads to make. */
export class Dives implements Tactic {
  nextEffort = 0;
  private readonly ahead: Job[] = [];

  constructor(
    private readonly crew: Crew,
    readonly name: string,
    private readonly task: DiveTask,
  ) {}

  async attempt(): Promise<number> {
    while (this.ahead.length <= AHEAD) this.ahead.push(this.crew.team.submit(this.task));
    this.nextEffort = await collect(this.crew, this.ahead.shift() as Job);
    return this.nextEffort;
  }
}

/** Anneals the best plan's routes, for longer each time. */
export class Annealing implements Tactic {
  readonly name = 'annealing';
  nextEffort = 0;
  private effort = ANNEALING.first;

  constructor(private readonly crew: Crew) {}

  async attempt(): Promise<number> {
    const { search, team } = this.crew;
    const effort = await collect(this.crew, team.submit({ moves: search.moves, effort: this.effort }));
    this.effort = Math.min(ANNEALING.most, this.effort * ANNEALING.growth);
    this.nextEffort = effort * ANNEALING.growth;
    return effort;
  }
}

/** The whole plan on a growing core of the arcs that lose least. Once that holds all that can matter, it is exact. */
export class Cores implements Tactic {
  readonly name = 'cores';
  nextEffort = 0;
  /** Whether the solver has found that no plan is better. Nobody can check that, so it only ends the search. */
  isExhausted = false;
  private size = CORES.size;
  private nodes = CORES.nodes;

  constructor(private readonly shop: Workshop) {}

  attempt(): number {
    const { incumbent, cooling } = this.shop;
    const { network } = incumbent;
    incumbent.catchUp();
    const part = new Part(this.shop, incumbent.trucksBetween(0, network.sink));
    // A better plan gains a cent, so half of one is room for rounding, unless the amounts are vast.
    const needed = (): number =>
      part.within(cooling.bound - incumbent.objective - 0.5 + 1e-12 * network.largestGain * cooling.steps.count);
    const size = Math.min(this.size, needed());
    const { isSolved, effort } = part.solve(size, this.nodes);
    this.isExhausted = isSolved && size >= needed();
    if (isSolved) this.size *= CORES.growth;
    else this.nodes *= CORES.moreNodes;
    this.nextEffort = CORES.moreNodes * effort;
    return effort;
  }
}

/** The solver plans a stretch of time again, for one class or for all. Stretches grow while they are affordable. */
export class Stretches implements Tactic {
  readonly name = 'stretches';
  nextEffort = 0;
  private size: number = STRETCHES.size;

  constructor(private readonly shop: Workshop) {}

  attempt(affordable: number): number {
    const { incumbent, cooling, random } = this.shop;
    const { starts, count } = cooling.steps;
    incumbent.catchUp();
    const { classes } = incumbent.network.instance;
    const [first, width] = [random.int(0, classes - 1), random.int(1, Math.min(classes, 3))];
    const second = random.int(0, classes - 1);
    const isOpen = (pool: number): boolean =>
      width === 3 || pool < 0 || pool === first || (width === 2 && pool === second);
    const wanted = this.size / random.uniform(...STRETCHES.arcsPerTrip);
    let from = random.int(0, count - 1);
    let to = from + 1;
    const released = incumbent.trucksBetween(starts[from], starts[to], isOpen);
    while (released.size < wanted && to - from < count) {
      const step = to === count || (from > 0 && random() < 0.5) ? --from : to++;
      for (const [arc, trucks] of incumbent.trucksBetween(starts[step], starts[step + 1], isOpen))
        released.set(arc, trucks);
    }
    const { effort } = new Part(this.shop, released).solve(this.size, STRETCHES.nodes);
    this.size = Math.min(
      incumbent.network.arcs,
      this.size * (effort < affordable ? STRETCHES.growth : STRETCHES.shrinking),
    );
    return effort;
  }
}
