import type { Random } from '../../../model/random.js';
import { Route } from './route.js';
import type { RouteTerms } from './route-terms.js';
import { byJob, type Convoy, objectiveOf, unitsLeft } from './routes.js';

/** Of a larger fleet than `most`, a sample gets routes. For every few trucks in use, so does one that stands idle. */
const TRUCKS = { most: 3000, usedPerSpare: 5, sparePerSource: 2 };

/** A plan of single trucks' routes that can be changed, and changed back. */
export class RoutePlan {
  /** Own trucks first, and then offers. */
  readonly routes: Route[] = [];
  readonly ownTrucks: number;
  readonly offersOf: Map<number, number[]>;
  readonly left: Float64Array;
  /** Every missed load, and some that were. */
  readonly missed: number[];
  objective: number;
  /** Spent on it so far, in looks at a short route. */
  work = 0;
  /** The trucks that are left alone. */
  private readonly rest: Convoy[] = [];
  private readonly isListed: Uint8Array;
  private best: { routes: Route[]; objective: number };
  /** The routes that have been replaced since `keep`. */
  private readonly replaced: { truck: number; route: Route }[] = [];

  constructor(terms: RouteTerms, plan: readonly Convoy[], random: Random) {
    const isOffer = ({ source }: Convoy): number => Number(source.kind === 'offer');
    const used = plan.reduce((sum, { last, count }) => (last ? sum + count : sum), 0);
    const share = Math.min(1, TRUCKS.most / used);
    const spare =
      Math.ceil(Math.min(used, TRUCKS.most) / TRUCKS.usedPerSpare / terms.sources.length) + TRUCKS.sparePerSource;
    for (const convoy of [...plan].sort((a, b) => isOffer(a) - isOffer(b))) {
      const count = convoy.last ? Math.floor(convoy.count * share + random()) : Math.min(convoy.count, spare);
      if (count < convoy.count) this.rest.push({ ...convoy, count: convoy.count - count });
      if (count > 0) this.routes.push(...new Array<Route>(count).fill(Route.like(terms, convoy)));
    }
    this.ownTrucks = this.routes.filter(({ own }) => own).length;
    this.offersOf = byJob(this.routes.keys(), (truck) => this.routes[truck].source);
    this.left = unitsLeft(terms, plan);
    this.missed = [...this.left.keys()].filter((load) => this.left[load] > 0);
    this.isListed = Uint8Array.from(this.left, (units) => Math.min(1, units));
    this.objective = this.routes.reduce((sum, { value }) => sum + value, objectiveOf(terms, this.rest));
    this.best = { routes: this.routes.slice(), objective: this.objective };
  }

  get bestObjective(): number {
    return this.best.objective;
  }

  get bestPlan(): Convoy[] {
    return [...this.rest, ...this.best.routes.map((route) => route.toConvoy())];
  }

  /** Exchanges what follows a gap of one truck's route and a gap of another's, if both are then in time. */
  cross(truck: number, at: number, other: number, cut: number): void {
    const [one, two] = [this.routes[truck], this.routes[other]];
    const first = one.with(one.loads.slice(0, at).concat(two.loads.slice(cut)));
    const second = first && two.with(two.loads.slice(0, cut).concat(one.loads.slice(at)));
    if (second === undefined) return;
    this.replace(truck, first);
    this.replace(other, second);
  }

  replace(truck: number, route: Route | undefined): void {
    if (route === undefined) return;
    this.replaced.push({ truck, route: this.routes[truck] });
    this.set(truck, route);
  }

  private set(truck: number, route: Route): void {
    const old = this.routes[truck];
    for (const load of old.loads) this.left[load]++;
    for (const load of route.loads) this.left[load]--;
    this.objective += route.value - old.value;
    this.routes[truck] = route;
    this.work += 2 * route.loads.length;
  }

  /** A missed load at random, if there is any. Those that have been carried since are struck off on the way. */
  pickMissed(random: Random): number | undefined {
    const { missed, left } = this;
    while (missed.length > 0) {
      const at = random.int(0, missed.length - 1);
      const load = missed[at];
      if (left[load] > 0) return load;
      this.isListed[load] = 0;
      missed[at] = missed[missed.length - 1];
      missed.pop();
    }
    return undefined;
  }

  keep(): void {
    if (this.replaced.length === 0) return;
    for (const { route } of this.replaced) {
      for (const load of route.loads) {
        if (this.left[load] === 0 || this.isListed[load]) continue;
        this.isListed[load] = 1;
        this.missed.push(load);
      }
    }
    this.replaced.length = 0;
    if (this.objective > this.best.objective) this.best = { routes: this.routes.slice(), objective: this.objective };
  }

  undo(): void {
    for (let change = this.replaced.pop(); change; change = this.replaced.pop()) this.set(change.truck, change.route);
  }
}
