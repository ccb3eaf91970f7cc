import { z } from 'zod';
import type { Engine, SolveContext } from '../../../model/engine.js';
import type { Instance } from '../../../model/formats/instance.js';
import type { Plan } from '../../../model/formats/plan.js';
import { IndexedInstance } from '../../../model/indexed.js';
import { fromCents } from '../../../model/money.js';
import { certify } from '../lagrangian/bound.js';
import { Cooling } from '../lagrangian/cooling.js';
import { tighten, usualShare } from '../lagrangian/find-prices.js';
import { Search, type Stop, targetGapOption } from '../search.js';
import { affordableNetwork, chooseMethod } from './method.js';
import { coolForPlans, NetworkPlanner } from './network-planner.js';
import { OnRoutes, type Prepared } from './on-routes.js';
import type { Planner } from './planner.js';
import { RoutePlanner } from './route-planner.js';
import { type Briefing, type Job, Team, threadsOption } from './team.js';

const options = z.object({
  restarts: z.int().min(1).optional().describe('the most forward passes (default: 1 to 40, by size and gap)'),
  lookahead: z.int().min(1).default(12).describe('steps that are re-priced before each decision, on a coarse clock'),
  polish: z.boolean().default(true).describe('improve each plan by a search over the whole horizon'),
  targetGap: targetGapOption,
  threads: threadsOption,
});
type Options = z.infer<typeof options>;

const TARGET = {
  /** The care of the first pass, since a hasty one often meets a target. */
  hasty: 0.4,
  /** The bound is tightened to these shares of the target, one by one, until it is met. */
  shares: [0.3, 0.17, 0.1, 0.05],
  /** With no time limit, it is given up after this many times the usual passes, or the least, without a gain. */
  patience: 4,
  leastPasses: 4,
};
/** Dives are ordered in batches, which threads can share. */
const BATCH = { first: 2, most: 8 };
/** How often the best plan is annealed at the end, and with how many moves for each load. */
const ANNEALING = { times: 2, effort: 20 };

/** Finds a first plan and the prices. Every thread does the same. */
export function prepare(search: Search, { seed, targetGap }: Briefing): Prepared {
  const onRoutes = new OnRoutes(search);
  const { byRoutes, mostArcs } = chooseMethod(onRoutes);
  const network = byRoutes ? undefined : affordableNetwork(search, mostArcs);
  let planner: Planner | undefined;
  if (network) {
    search.offerCertificate(certify(network));
    const cooling = new Cooling(network, search);
    const { halfway } = search;
    coolForPlans(cooling, halfway);
    const share = targetGap > 0 ? Math.max(usualShare(cooling), targetGap / 100) : undefined;
    planner = new NetworkPlanner(cooling, search, seed, () => tighten(cooling, search, halfway, share));
  } else if (search.interrupted) onRoutes.firstPlan();
  else planner = new RoutePlanner(onRoutes.terms, onRoutes.firstPlan(), search, seed);
  return { onRoutes, planner, attempt: onRoutes.attempts(planner, seed) };
}

/** Decides how many passes to make, and of what kind. */
class Restarts {
  beforePolish: number;
  private readonly target: number;
  /** The last quarter of the time is kept for annealing. */
  private readonly annealFrom: number;
  private lastGain = 0;

  constructor(
    private readonly search: Search,
    private readonly options: Options,
    private readonly team: Team,
    private readonly prepared: Prepared,
  ) {
    this.target = options.targetGap / 100;
    this.beforePolish = search.objective;
    this.annealFrom = (search.halfway + search.deadline) / 2;
  }

  async run(): Promise<Stop | undefined> {
    const { search, team } = this;
    const { planner } = this.prepared;
    while (planner && this.wantsMore(planner)) {
      const size = Math.min(Math.max(BATCH.first, search.iterations), BATCH.most, this.options.restarts ?? BATCH.most);
      const jobs = Array.from({ length: size }, () => this.orderDive());
      // Column generation tightens its bound only now, while the other threads dive.
      if (search.iterations === 0 && planner instanceof RoutePlanner) planner.tighten(search.halfway);
      for (const job of jobs) {
        if (this.wantsMore(planner)) {
          const stop = await this.pass(job, planner);
          if (stop) return stop;
        } else team.withdraw(job);
      }
    }
    if (!this.options.polish || search.certifiedGap <= (planner?.annealsAbove ?? 0)) return undefined;
    do await this.anneal();
    while (planner === undefined && !this.prepared.onRoutes.isLate());
    return search.reasonToStop();
  }

  private async pass(job: Job, planner: Planner): Promise<Stop | undefined> {
    const { search, target } = this;
    const before = search.objective;
    let isDive = true;
    for (const { objective, moves, seconds, work } of await this.team.stagesOf(job, this.prepared.attempt)) {
      search.offer(objective, moves);
      if (isDive) {
        search.countPass(seconds, work);
        for (const share of target > 0 ? TARGET.shares : []) {
          if (!search.reasonToStop()) planner.tighten(search.deadline, share * target);
        }
        this.beforePolish = Math.max(this.beforePolish, objective);
      }
      isDive = false;
      if (search.certifiedGap <= this.options.targetGap) break;
    }
    if (!search.reasonToStop()) planner.tighten(search.deadline, target > 0 ? 0 : undefined);
    if (search.objective > before) this.lastGain = search.iterations;
    return search.reasonToStop();
  }

  private async anneal(): Promise<void> {
    const { search, team } = this;
    const task = { moves: search.moves, effort: ANNEALING.effort };
    for (const job of Array.from({ length: ANNEALING.times }, () => team.submit(task))) {
      for (const { objective, moves } of await team.stagesOf(job, this.prepared.attempt))
        search.offer(objective, moves);
      search.report();
    }
  }

  private wantsMore(planner: Planner): boolean {
    const { search, options } = this;
    const { iterations } = search;
    if (options.restarts !== undefined) return iterations < options.restarts;
    const isWithinEffort = iterations < planner.passesFor(search.certifiedGap);
    if (this.target === 0) return isWithinEffort && (iterations === 0 || !search.isPast(this.annealFrom));
    // A target may lie below what any prices can prove, so with no time limit the search needs an end of its own.
    const patience = TARGET.patience * Math.max(planner.passesFor(0), TARGET.leastPasses);
    return isWithinEffort || Number.isFinite(search.deadline) || iterations < this.lastGain + patience;
  }

  private orderDive(): Job {
    const { team, options } = this;
    const care = this.target > 0 && team.orders === 0 ? TARGET.hasty : 1;
    return team.submit({ lookahead: options.lookahead, care, polish: options.polish });
  }
}

async function solve(source: Instance, context: SolveContext<Options>): Promise<Plan> {
  const { options, seed, deadline } = context;
  const search = new Search('adp-priced', new IndexedInstance(source), context, options.targetGap);
  const briefing = { source, seed, deadline, targetGap: options.targetGap };
  const team = new Team(options.threads, 'adp/priced/helper.js', briefing, search);
  try {
    const prepared = prepare(search, briefing);
    const restarts = new Restarts(search, options, team, prepared);
    const stop = await restarts.run();
    if (options.polish) prepared.onRoutes.finish();
    return search.plan(search.certifiedGap <= 0 ? 'optimal' : (stop ?? 'iterations'), {
      objectiveBeforePolish: fromCents(restarts.beforePolish),
      objectiveAfterPolish: fromCents(search.objective),
    });
  } finally {
    await team.dismiss();
  }
}

export const adpPriced: Engine<Options> = {
  name: 'adp-priced',
  description: 'backward and forward passes under load prices, with a bound that anyone can check',
  options,
  solve,
};
