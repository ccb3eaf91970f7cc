import { createRandom } from '../../../model/random.js';
import { Generation } from '../routes/generation.js';
import { useIdleTrucks } from '../routes/greedy.js';
import { RouteDive } from '../routes/route-dive.js';
import type { RouteTerms } from '../routes/route-terms.js';
import { type Convoy, movesOf, objectiveOf } from '../routes/routes.js';
import type { Search } from '../search.js';
import { anneal, ROUTES } from './on-routes.js';
import type { DiveTask, Order, Planner, Stage } from './planner.js';

/** The share of the relaxation by which the bound may exceed it: as dives start, usually in the end, and at the least. */
const EXCESS = { warm: 0.02, usual: 5e-5, least: 1.25e-5 };
const DIVES = {
  /** As a share of a typical gain. */
  temperature: 5e-4,
  /** The range of a restart's noise. */
  noise: [0.05, 0.3],
  /** Moves for each load with which a dive's plan is annealed. */
  annealing: 6,
} as const;
/** Dives, by the gap in percent. Where trucks are dear, one dive in several does with a truck fewer. */
const PASSES = { least: 2, close: 0.05, usual: 4, far: 0.35, most: 12 };

/** Finds prices and dives by column generation, and polishes each plan by annealing. It builds no whole network. */
export class RoutePlanner implements Planner {
  readonly annealsAbove = PASSES.close;
  private readonly generation: Generation;
  private readonly warm: Generation;
  private cooledTo = Number.POSITIVE_INFINITY;

  constructor(
    private readonly terms: RouteTerms,
    firstPlan: readonly Convoy[],
    private readonly search: Search,
    private readonly seed: number,
  ) {
    this.generation = Generation.from(terms, search, firstPlan);
    this.offerBound();
    this.generation.coolTo(EXCESS.warm, search.halfway, DIVES.temperature);
    this.warm = this.generation.copy();
  }

  passesFor(gap: number): number {
    return gap > PASSES.far ? PASSES.most : gap > PASSES.close ? PASSES.usual : PASSES.least;
  }

  tighten(deadline: number, share = EXCESS.usual): void {
    const { generation } = this;
    const wanted = Math.max(share, EXCESS.least);
    if (wanted >= this.cooledTo) return;
    this.cooledTo = wanted;
    generation.coolTo(wanted, deadline);
    this.offerBound();
  }

  *dive({ number, polish }: Order<DiveTask>): Iterable<Stage> {
    const { terms, search } = this;
    const random = createRandom(this.seed, 'route dive', number);
    const generation = this.warm.copy();
    const before = generation.work;
    const dived = new RouteDive(generation, search, random, number === 0 ? 0 : random.uniform(...DIVES.noise)).run();
    const plan = useIdleTrucks(terms, dived, () => search.isPast(search.deadline + ROUTES.overtime));
    yield { objective: objectiveOf(terms, plan), moves: () => movesOf(terms, plan), work: generation.work - before };
    if (polish) yield anneal(terms, plan, DIVES.annealing, () => search.isPast(), random);
  }

  private offerBound(): void {
    const { routes, best } = this.generation;
    const certificate = routes.certify(best.price);
    if (certificate) this.search.offerCertificate(certificate);
  }
}
