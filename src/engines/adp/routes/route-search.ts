import type { Random } from '../../../model/random.js';
import type { Insertion, Route } from './route.js';
import { RoutePlan } from './route-plan.js';
import type { ClassTerms, RouteTerms } from './route-terms.js';
import { type Convoy, offerGain } from './routes.js';

const RUIN = {
  /** The most routes that lose a string of loads, and the most loads in it. */
  routes: 5,
  string: 4,
  /** Missed loads that are tried along with them. */
  missed: 6,
  /** Tail swaps that are tried for each ruin. */
  swaps: 4,
};
/** The first temperature, as a share of a quantile of the losses in some trial moves; and the last, of the first. */
const HEAT = { trials: 100, quantile: 0.2, first: 0.4, last: 0.1 };
/** In looks at a short route. */
const WORK = {
  /** One move for each load takes about so many looks at every truck, with a least count of each, up to `most`. */
  scans: 12,
  fewTrucks: 50,
  fewLoads: 20,
  most: 4_000_000,
  /** A route counts once more for every so many loads. Beyond its scan, each kind of step has a cost of its own. */
  shortRoute: 8,
  ruin: 100,
  insertion: 50,
  swap: 20,
};

/**
 * Simulated annealing on single trucks' routes, by ruin and recreate (string removal, after Christiaens and Vanden
 * Berghe) and by swapping tails (2-opt*). Its cost depends on the loads and trucks, and not on the clock.
 */
export class RouteSearch {
  readonly plan: RoutePlan;
  /** What it takes to look at every route, in looks at a short one. */
  private readonly scan: number;
  private state: number;

  constructor(
    private readonly terms: RouteTerms,
    start: readonly Convoy[],
    private readonly random: Random,
  ) {
    this.plan = new RoutePlan(terms, start, random);
    const { routes, ownTrucks } = this.plan;
    this.scan = routes.reduce((sum, { loads }) => sum + loads.length / WORK.shortRoute, ownTrucks);
    this.state = random.int(0, 2 ** 30);
  }

  /** Makes about `effort` moves for each load, or fewer where routes are very many or very long. */
  anneal(effort: number, isPast: () => boolean): void {
    const { random, plan } = this;
    const { left } = plan;
    if (left.length === 0 || isPast()) return;
    const usual = WORK.scans * (plan.ownTrucks + WORK.fewTrucks) * Math.max(left.length, WORK.fewLoads);
    const work = effort * Math.min(WORK.most, usual);
    const hot = HEAT.first * this.usualLoss();
    const start = plan.work;
    for (let turn = 0; plan.work < start + work && (turn % 16 > 0 || !isPast()); turn++) {
      const temperature = hot * HEAT.last ** ((plan.work - start) / work);
      for (let move = 0; move <= RUIN.swaps; move++) {
        const before = plan.objective;
        const tolerance = -temperature * Math.log(1 - random());
        if (move === 0) this.ruinAndRecreate();
        else this.swapTails(tolerance);
        if (plan.objective >= before - tolerance) plan.keep();
        else plan.undo();
      }
    }
  }

  /** The scale of the temperature: what the milder kind of move loses, at a low quantile of those that lose. */
  private usualLoss(): number {
    const { plan } = this;
    const usual = [() => this.ruinAndRecreate(), () => this.swapTails(Number.MAX_VALUE)].flatMap((move) => {
      const losses: number[] = [];
      for (let trial = 0; trial < HEAT.trials; trial++) {
        const before = plan.objective;
        move();
        if (plan.objective < before) losses.push(before - plan.objective);
        plan.undo();
      }
      return losses.sort((a, b) => a - b)[Math.floor(HEAT.quantile * losses.length)] ?? [];
    });
    return usual.length > 0 ? Math.min(...usual) : 1;
  }

  private ruinAndRecreate(): void {
    const { terms, random, plan } = this;
    const { routes, left } = plan;
    const seed = random.int(0, left.length - 1);
    const { earliest, latest, duration } = terms;
    const period = random.int(earliest[seed], latest[seed]);
    const loads = this.missedNear(seed, period);
    for (const { truck, at } of this.nearest(seed, period, random.int(1, RUIN.routes))) {
      const route = routes[truck];
      const length = random.int(1, Math.min(RUIN.string, route.loads.length));
      const first = random.int(Math.max(0, at - length + 1), Math.min(at, route.loads.length - length));
      const head = route.loads.slice(0, first);
      const shorter = route.with(head.concat(route.loads.slice(first + length))) ?? route.with(head);
      if (shorter === undefined) continue;
      loads.push(...route.loads.slice(first, first + route.loads.length - shorter.loads.length));
      plan.replace(truck, shorter);
    }
    const order = random.int(0, 4);
    const rank = (load: number): number =>
      order === 0 ? -duration[load] : order === 1 ? earliest[load] : order === 2 ? -latest[load] : random();
    const ranked = loads.map((load) => ({ load, rank: rank(load) })).sort((a, b) => a.rank - b.rank);
    for (const { load } of ranked) if (left[load] > 0) this.insert(load);
  }

  private missedNear(seed: number, period: number): number[] {
    const { earliest, latest } = this.terms;
    const { plan, random } = this;
    if (plan.missed.length <= RUIN.missed) return plan.missed.slice();
    const distance = (load: number): number => Math.abs(earliest[load] + latest[load] - 2 * period);
    const nearer = (a: number, b: number): number => (distance(b) < distance(a) ? b : a);
    const pick = (): number => plan.pickMissed(random) ?? seed;
    return [seed, ...Array.from({ length: RUIN.missed }, () => nearer(pick(), nearer(pick(), pick())))];
  }

  /** The routes that pass closest to a load's origin in this period, with the load of each that follows. */
  private nearest(seed: number, period: number, count: number): { truck: number; at: number; distance: number }[] {
    const { terms, plan, random } = this;
    const { routes } = plan;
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
    for (let truck = 0; truck < plan.ownTrucks; truck++) {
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
    for (const truck of plan.offersOf.get(seed) ?? []) if (routes[truck].loads.length > 0) consider(truck, 0, 0);
    plan.work += this.scan + WORK.ruin;
    return found;
  }

  /** A cheap stream for the innermost loop, seeded from the other. */
  private chance(): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) | 0;
    return (this.state >>> 8) / 2 ** 24;
  }

  /** Gives a load to the truck that gains most by it, if any does. */
  private insert(load: number): void {
    const { plan } = this;
    const { routes } = plan;
    const best: Insertion = { at: 0, gain: 0 };
    let chosen = -1;
    let idle: Route | undefined;
    for (let truck = 0; truck < plan.ownTrucks; truck++) {
      const route = routes[truck];
      if (route.loads.length === 0) {
        if (route.source === idle?.source) continue;
        idle = route;
      }
      if (route.improves(load, best)) chosen = truck;
    }
    for (const truck of plan.offersOf.get(load) ?? []) {
      const gain = routes[truck].loads.length === 0 ? offerGain(routes[truck].source, load) : 0;
      if (gain > best.gain) [chosen, best.gain, best.at] = [truck, gain, 0];
    }
    plan.work += this.scan + WORK.insertion;
    if (chosen < 0) return;
    const loads = routes[chosen].loads.slice();
    loads.splice(best.at, 0, load);
    plan.replace(chosen, routes[chosen].with(loads));
  }

  /** Cuts one route at random, and exchanges its tail for the one that loses least, if that is under `tolerance`. */
  private swapTails(tolerance: number): void {
    const { plan, random } = this;
    const { routes } = plan;
    plan.work += this.scan + WORK.swap;
    if (plan.ownTrucks < 2) return;
    const truck = random.int(0, plan.ownTrucks - 1);
    const one = routes[truck];
    if (one.loads.length === 0) return;
    const at = random.int(0, one.loads.length);
    const own = one.own as ClassTerms;
    const [freeAt, by] = [one.freeAt[at], one.by[at] ?? Number.POSITIVE_INFINITY];
    let [chosen, chosenAt, most] = [-1, 0, -tolerance - 1];
    for (let other = 0; other < plan.ownTrucks; other++) {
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
    const before = plan.objective;
    plan.cross(truck, at, chosen, chosenAt);
    if (plan.objective < before - tolerance) plan.undo();
  }
}
