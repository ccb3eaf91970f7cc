import { createRandom, type Random } from '../../../model/random.js';
import { greedyPlan, useIdleTrucks } from '../routes/greedy.js';
import { RouteSearch } from '../routes/route-search.js';
import { RouteTerms } from '../routes/route-terms.js';
import { type Convoy, convoysOf, movesOf, objectiveOf } from '../routes/routes.js';
import type { Search } from '../search.js';
import type { Attempt, Planner, Stage } from './planner.js';

export const ROUTES = {
  /** With at most this many moves in the full model, the first dive is about as quick as a greedy plan. */
  fewMoves: 250_000,
  /** The route search takes as long over one route as a pass over this many arcs. */
  cost: 5,
  /** Milliseconds after the deadline in which idle trucks may still be given loads. */
  overtime: 300,
};

/** What a thread makes its attempts with. */
export interface Prepared {
  onRoutes: OnRoutes;
  /** None if the time ran out first. */
  planner: Planner | undefined;
  attempt: Attempt;
}

/** What is done with a search's plan as single trucks' routes, whatever finds the prices. */
export class OnRoutes {
  readonly terms: RouteTerms;
  private greedy: Convoy[] | undefined;
  /** Milliseconds that the first plan took. Writing out the last one takes about as long. */
  private reserve = 0;

  /** The search of a large instance gets its first plan here. */
  constructor(private readonly search: Search) {
    const { periods, classes, lanes, loads } = search.instance;
    this.terms = new RouteTerms(search.instance);
    const moves = loads.reduce((sum, { earliest, latest }) => sum + latest - earliest + 1, periods * lanes.length);
    if (classes * moves > ROUTES.fewMoves) this.firstPlan();
  }

  /** The greedy plan, which the search is offered. */
  firstPlan(): Convoy[] {
    if (this.greedy === undefined) {
      const started = Date.now();
      this.greedy = greedyPlan(this.terms);
      this.offer(this.greedy);
      this.search.report(true);
      this.reserve = Date.now() - started;
    }
    return this.greedy;
  }

  isLate(overtime = 0): boolean {
    return this.search.isPast(this.search.deadline + overtime - this.reserve);
  }

  /** Makes the dives of a planner, and anneals plans. */
  attempts(planner: Planner | undefined, seed: number): Attempt {
    const { terms } = this;
    const isLate = (): boolean => this.isLate();
    return function* (order) {
      if (!('moves' in order)) yield* planner?.dive(order) ?? [];
      else if (!isLate()) {
        const random = createRandom(seed, 'anneal', order.number);
        yield anneal(terms, convoysOf(terms, order.moves), order.effort, isLate, random);
      }
    };
  }

  /** Leaves the search's plan with no missed load by which an idle truck would gain. */
  finish(): void {
    const { terms, search } = this;
    if (search.interrupted) this.firstPlan();
    let before = Number.NEGATIVE_INFINITY;
    while (search.objective > before && search.certifiedGap > 0 && !this.isLate(ROUTES.overtime)) {
      before = search.objective;
      this.offer(useIdleTrucks(terms, convoysOf(terms, search.moves), () => this.isLate(ROUTES.overtime)));
    }
  }

  private offer(plan: readonly Convoy[]): void {
    this.search.offer(objectiveOf(this.terms, plan), () => movesOf(this.terms, plan));
  }
}

export function anneal(
  terms: RouteTerms,
  plan: readonly Convoy[],
  effort: number,
  isLate: () => boolean,
  random: Random,
): Stage {
  const search = new RouteSearch(terms, plan, random);
  search.anneal(effort, isLate);
  const { bestObjective, work } = search.plan;
  return { objective: bestObjective, moves: () => movesOf(terms, search.plan.bestPlan), work: ROUTES.cost * work };
}
