import type { Random } from '../../../model/random.js';
import { type Insertion, Route } from './route.js';
import type { ClassTerms, RouteTerms } from './route-terms.js';
import { byJob, type Convoy, objectiveOf, offerGain, unitsLeft } from './routes.js';

const RUIN = {
  /** The most routes that lose a string of loads, and the most loads in it. */
  routes: 5,
  string: 4,
  /** Missed loads that are tried along with them. */
  missed: 6,
  /** The chance that a route is passed over for a load. */
  blink: 0.02,
  /** Tail swaps that are tried for each ruin. */
  swaps: 4,
  /** The chance that two of the ruined routes exchange their tails as well. */
  cross: 0.5,
};
/** The first temperature, as a share of a quantile of the losses in some trial moves; and the last, of the first. */
const HEAT = { trials: 100, quantile: 0.2, first: 0.4, last: 0.1 };
/** For one move a load: the most routes looked at, and the least count of loads. */
const MOST_WORK = 4_000_000;
const FEW_LOADS = 20;
/** Of a larger fleet, the search moves a sample. */
const MOST_TRUCKS = 3000;

/**
 * Simulated annealing on single trucks' routes, by ruin and recreate (string removal, after Christiaens and Vanden
 * Berghe) and by swapping tails (2-opt*). Its cost depends on the loads and trucks, and not on the clock.
 */
export class RouteSearch {
  /** Routes looked at so far. */
  work = 0;
  /** Own trucks first, and then offers. */
  private readonly routes: Route[] = [];
  private readonly ownTrucks: number;
  private readonly offersOf: Map<number, number[]>;
  /** The trucks that the search leaves alone. */
  private readonly rest: Convoy[] = [];
  private readonly left: Float64Array;
  /** Every missed load, and some that were. */
  private readonly missed: number[];
  private readonly isListed: Uint8Array;
  private objective: number;
  private best: { routes: Route[]; objective: number };
  /** The routes that the move in hand has replaced. */
  private readonly replaced: { truck: number; route: Route }[] = [];
  /** What it takes to look at every route, in looks at a short one. */
  private readonly scan: number;
  private state: number;

  constructor(
    private readonly terms: RouteTerms,
    plan: readonly Convoy[],
    private readonly random: Random,
  ) {
    const isOffer = ({ source }: Convoy): number => Number(source.kind === 'offer');
    const used = plan.reduce((sum, { last, count }) => (last ? sum + count : sum), 0);
    const share = Math.min(1, MOST_TRUCKS / used);
    const spare = Math.ceil(Math.min(used, MOST_TRUCKS) / 5 / terms.sources.length) + 2;
    for (const convoy of [...plan].sort((a, b) => isOffer(a) - isOffer(b))) {
      const count = convoy.last ? Math.floor(convoy.count * share + random()) : Math.min(convoy.count, spare);
      if (count < convoy.count) this.rest.push({ ...convoy, count: convoy.count - count });
      if (count > 0) this.routes.push(...new Array<Route>(count).fill(Route.like(terms, convoy)));
    }
    this.ownTrucks = this.routes.filter(({ own }) => own).length;
    this.offersOf = byJob(this.routes.keys(), (truck) => this.routes[truck].source);
    this.scan = this.routes.reduce((sum, { loads }) => sum + loads.length / 8, this.ownTrucks);
    this.state = random.int(0, 2 ** 30);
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

  /** Makes about `effort` moves for each load, or fewer where routes are very many or very long. */
  anneal(effort: number, isPast: () => boolean): void {
    const { random, left } = this;
    if (left.length === 0 || isPast()) return;
    const work = effort * Math.min(MOST_WORK, 12 * (this.ownTrucks + 50) * Math.max(left.length, FEW_LOADS));
    const hot = HEAT.first * this.usualLoss();
    const start = this.work;
    for (let turn = 0; this.work < start + work && (turn % 16 > 0 || !isPast()); turn++) {
      const temperature = hot * HEAT.last ** ((this.work - start) / work);
      for (let move = 0; move <= RUIN.swaps; move++) {
        const before = this.objective;
        const tolerance = -temperature * Math.log(1 - random());
        if (move === 0) this.ruinAndRecreate();
        else this.swapTails(tolerance);
        if (this.objective >= before - tolerance) this.keep();
        else this.undo();
      }
    }
  }

  /** The scale of the temperature: what the milder kind of move loses, at a low quantile of those that lose. */
  private usualLoss(): number {
    const usual = [() => this.ruinAndRecreate(), () => this.swapTails(Number.MAX_VALUE)].flatMap((move) => {
      const losses: number[] = [];
      for (let trial = 0; trial < HEAT.trials; trial++) {
        const before = this.objective;
        move();
        if (this.objective < before) losses.push(before - this.objective);
        this.undo();
      }
      return losses.sort((a, b) => a - b)[Math.floor(HEAT.quantile * losses.length)] ?? [];
    });
    return usual.length > 0 ? Math.min(...usual) : 1;
  }

  private ruinAndRecreate(): void {
    const { terms, random, routes, left } = this;
    const seed = random.int(0, left.length - 1);
    const { earliest, latest, duration } = terms;
    const period = random.int(earliest[seed], latest[seed]);
    const loads = this.missedNear(seed, period);
    const cuts = this.nearest(seed, period, random.int(1, RUIN.routes));
    for (const cut of cuts) {
      const route = routes[cut.truck];
      const length = random.int(1, Math.min(RUIN.string, route.loads.length));
      const first = random.int(Math.max(0, cut.at - length + 1), Math.min(cut.at, route.loads.length - length));
      const head = route.loads.slice(0, first);
      const shorter = route.with(head.concat(route.loads.slice(first + length))) ?? route.with(head);
      if (shorter === undefined) continue;
      loads.push(...route.loads.slice(first, first + route.loads.length - shorter.loads.length));
      this.replace(cut.truck, shorter);
      cut.at = first;
    }
    if (cuts.length > 1 && random() < RUIN.cross) {
      const [a, b] = [cuts[0], cuts[random.int(1, cuts.length - 1)]];
      if (Math.max(a.truck, b.truck) < this.ownTrucks) this.cross(a.truck, a.at, b.truck, b.at);
    }
    const order = random.int(0, 4);
    const rank = (load: number): number =>
      order === 0 ? -duration[load] : order === 1 ? earliest[load] : order === 2 ? -latest[load] : random();
    const ranked = loads.map((load) => ({ load, rank: rank(load) })).sort((a, b) => a.rank - b.rank);
    for (const { load } of ranked) if (left[load] > 0) this.insert(load);
  }

  private missedNear(seed: number, period: number): number[] {
    const { earliest, latest } = this.terms;
    if (this.missed.length <= RUIN.missed) return this.missed.slice();
    const distance = (load: number): number => Math.abs(earliest[load] + latest[load] - 2 * period);
    const nearer = (a: number, b: number): number => (distance(b) < distance(a) ? b : a);
    const pick = (): number => this.pickMissed() ?? seed;
    return [seed, ...Array.from({ length: RUIN.missed }, () => nearer(pick(), nearer(pick(), pick())))];
  }

  /** The routes that pass closest to a load's origin in this period, with the load of each that follows. */
  private nearest(seed: number, period: number, count: number): { truck: number; at: number; distance: number }[] {
    const { terms, routes, random } = this;
    const origin = terms.originOf[seed];
    const found: { truck: number; at: number; distance: number }[] = [];
    const [weight, noise] = [random(), terms.duration[seed] * random()];
    const consider = (truck: number, at: number, far: number): void => {
      const distance = far + noise * this.chance();
      if (found.length === count && distance >= found[count - 1].distance) return;
      let rank = Math.min(found.length, count - 1);
      for (; rank > 0 && found[rank - 1].distance > distance; rank--) found[rank] = found[rank - 1];
      found[rank] = { truck, at, distance };
    };
    for (let truck = 0; truck < this.ownTrucks; truck++) {
      const route = routes[truck];
      const size = route.loads.length;
      if (size === 0) continue;
      let at = 0;
      while (at + 1 < size && route.period[at] + route.period[at + 1] < 2 * period) at++;
      const { runs } = route.own as ClassTerms;
      const row = runs.from(route.place[at]);
      const way = row[origin] < row[origin + 1] ? runs.time[row[origin]] : terms.instance.periods;
      consider(truck, at, way + weight * Math.abs(route.period[at] - period));
    }
    for (const truck of this.offersOf.get(seed) ?? []) if (routes[truck].loads.length > 0) consider(truck, 0, 0);
    this.work += this.scan + 100;
    return found;
  }

  /** A cheap stream for the innermost loops, seeded from the other. */
  private chance(): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) | 0;
    return (this.state >>> 8) / 2 ** 24;
  }

  /** Gives a load to the truck that gains most by it, if any does. */
  private insert(load: number): void {
    const { routes } = this;
    const best: Insertion = { at: 0, gain: 0 };
    let chosen = -1;
    let idle: Route | undefined;
    for (let truck = 0; truck < this.ownTrucks; truck++) {
      const route = routes[truck];
      if (route.loads.length === 0) {
        if (route.source === idle?.source) continue;
        idle = route;
      }
      if (this.chance() >= RUIN.blink && route.improves(load, best)) chosen = truck;
    }
    for (const truck of this.offersOf.get(load) ?? []) {
      const gain = routes[truck].loads.length === 0 ? offerGain(routes[truck].source, load) : 0;
      if (gain > best.gain && this.chance() >= RUIN.blink) [chosen, best.gain, best.at] = [truck, gain, 0];
    }
    this.work += this.scan + 50;
    if (chosen < 0) return;
    const loads = routes[chosen].loads.slice();
    loads.splice(best.at, 0, load);
    this.replace(chosen, routes[chosen].with(loads));
  }

  /** Cuts one route at random, and exchanges its tail for the one that loses least, if that is under `tolerance`. */
  private swapTails(tolerance: number): void {
    const { routes, random } = this;
    this.work += this.scan + 20;
    if (this.ownTrucks < 2) return;
    const truck = random.int(0, this.ownTrucks - 1);
    const one = routes[truck];
    if (one.loads.length === 0) return;
    const at = random.int(0, one.loads.length);
    const own = one.own as ClassTerms;
    const [freeAt, by] = [one.freeAt[at], one.by[at] ?? Number.POSITIVE_INFINITY];
    let [chosen, chosenAt, most] = [-1, 0, -tolerance - 1];
    for (let other = 0; other < this.ownTrucks; other++) {
      const two = routes[other];
      const size = two.loads.length;
      if (other === truck) continue;
      for (let cut = 0; cut <= size && two.freeAt[cut] <= by; cut++) {
        if (cut < size ? two.by[cut] < freeAt : at === one.loads.length) continue;
        if (at === 0 && cut === 0 && one.source === two.source) continue;
        const rival = two.own as ClassTerms;
        let gain = two.joining(cut, own, one.place[at], freeAt) - one.link[at] - two.link[cut];
        if (gain === Number.NEGATIVE_INFINITY) continue;
        gain += one.joining(at, rival, two.place[cut], two.freeAt[cut]);
        if (gain === Number.NEGATIVE_INFINITY) continue;
        // An optional truck that is left with nothing is not added.
        if (at === 0 && cut === size)
          gain += this.terms.idle(one.source) - one.source.entry - own.endings.value(one.place[0], freeAt);
        if (rival !== own) gain += two.changeOfClass(cut, own) + one.changeOfClass(at, rival);
        if (gain > most) [chosen, chosenAt, most] = [other, cut, gain];
      }
    }
    if (chosen < 0) return;
    const before = this.objective;
    this.cross(truck, at, chosen, chosenAt);
    if (this.objective < before - tolerance) this.undo();
  }

  private cross(truck: number, at: number, other: number, cut: number): void {
    const [one, two] = [this.routes[truck], this.routes[other]];
    const first = one.with(one.loads.slice(0, at).concat(two.loads.slice(cut)));
    const second = first && two.with(two.loads.slice(0, cut).concat(one.loads.slice(at)));
    if (second === undefined) return;
    this.replace(truck, first);
    this.replace(other, second);
  }

  private replace(truck: number, route: Route | undefined): void {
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
  private pickMissed(): number | undefined {
    const { missed, left, random } = this;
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

  private keep(): void {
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

  private undo(): void {
    for (let change = this.replaced.pop(); change; change = this.replaced.pop()) this.set(change.truck, change.route);
  }
}
