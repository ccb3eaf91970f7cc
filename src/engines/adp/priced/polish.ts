import type { Random } from '../../../model/random.js';
import type { Search } from '../search.js';
import { Detour } from './detour.js';
import { arcOf, type Routing } from './routing.js';

const CHAINS = {
  /** Each sweep scans the whole plan, so without a ceiling a few stubborn flaws would cost the horizon squared. */
  sweeps: 5000,
  /** The most links in a chain, choices tried for one, and loads upset at a time. */
  links: 10,
  choices: 24,
  upsetLoads: 6,
  /** Early chains may lose about this share of a typical flaw, which lets the plan leave a local optimum. */
  firstTolerance: 0.3,
  /** Cents. Below this a loss is the noise of the prices. */
  leastFlaw: 0.1,
  /** The last share of the work, in which no chain may lose. */
  descent: 0.2,
  /** A chain's toll is its stake, times or over up to this. One link may cost that stake and so many tolls. */
  tollSpread: 4,
  tollsInALink: 3,
};

/** A place where the plan loses against the bound, and a change that would end that. */
interface Flaw {
  change: number;
  loss: number;
}

/**
 * Improves a finished plan by chains. A chain forces one change, lets a detour balance it, forces a change on a
 * load that the detour upset, and so on. It is then cut back to its best point at which no load is overbooked.
 */
export class Polish {
  private readonly detour: Detour;
  /** The loads that the chain has touched, with the units that were left of them before. */
  private readonly leftBefore = new Map<number, number>();

  constructor(
    private readonly routing: Routing,
    private readonly random: Random,
  ) {
    this.detour = new Detour(routing);
  }

  get work(): number {
    return this.detour.work;
  }

  /** Works on the larger flaws more often, until it has looked at `work` arcs. */
  run(work: number, search: Search): void {
    const { detour, random } = this;
    const end = detour.work + work;
    for (let sweep = 0; sweep < CHAINS.sweeps && detour.work < end; sweep++) {
      const flaws = this.flaws();
      if (flaws.length === 0) return;
      detour.work += flaws.length;
      const typical =
        flaws.reduce((sum, { loss }) => sum + loss * loss, 0) / flaws.reduce((sum, { loss }) => sum + loss, 0);
      for (const { change, loss } of flaws) {
        if (search.isPast()) return;
        if (random() * typical > loss) continue;
        const tolerance = CHAINS.firstTolerance * typical * Math.max(0, (end - detour.work) / work - CHAINS.descent);
        const stake = Math.max(loss, typical / 2);
        detour.startChain(stake * CHAINS.tollSpread ** random.uniform(-1, 1));
        this.chain(change, stake, -tolerance * Math.log(1 - random()));
      }
    }
  }

  private flaws(): Flaw[] {
    const { arriving, regret, left, price, arcsOfLoad } = this.routing;
    const flaws: Flaw[] = [];
    for (const arcs of arriving) {
      for (const arc of arcs) if (regret[arc] > CHAINS.leastFlaw) flaws.push({ change: ~arc, loss: regret[arc] });
    }
    arcsOfLoad.forEach((arcs, load) => {
      if (left[load] === 0 || price[load] <= CHAINS.leastFlaw || arcs.length === 0) return;
      flaws.push({ change: this.random.pick(arcs), loss: price[load] });
    });
    return flaws;
  }

  /** `stake` is about what the chain can win, and `tolerance` what it may lose and still be kept. */
  private chain(first: number, stake: number, tolerance: number): void {
    const { routing, detour, leftBefore, random } = this;
    leftBefore.clear();
    let best = { changes: 0, earned: -tolerance };
    let choices = [first];
    let addedRegret = 0;
    for (let links = 0; links < CHAINS.links; links++) {
      const link = this.bestLink(choices, stake + tolerance + CHAINS.tollsInALink * detour.toll);
      if (link === undefined) break;
      for (const change of link) {
        const load = routing.network.load[arcOf(change)];
        if (load !== routing.network.noLoad && !leftBefore.has(load)) leftBefore.set(load, routing.left[load]);
        addedRegret += routing.regretOf(change);
        routing.apply(change);
        detour.fix(change);
      }

      const { overbooked, dropped } = this.upsetLoads();
      if (overbooked.length === 0 && routing.earned >= best.earned) {
        best = { changes: routing.changes.length, earned: routing.earned };
      }
      const upset = overbooked.length + dropped.length;
      if (upset === 0 || upset > CHAINS.upsetLoads || addedRegret > stake + tolerance) break;
      const freeOne = random() * upset < overbooked.length;
      choices = this.choicesFor(random.pick(freeOne ? overbooked : dropped), freeOne);
    }
    routing.undoTo(best.changes);
    routing.keep();
  }

  /** The ways to take a truck off a load, or to put one on it. A very long window is sampled. */
  private choicesFor(load: number, takeOff: boolean): number[] {
    const { arcsOfLoad, flow } = this.routing;
    this.detour.work += arcsOfLoad[load].length;
    const all = takeOff ? arcsOfLoad[load].filter((arc) => flow[arc] > 0).map((arc) => ~arc) : arcsOfLoad[load];
    return all.length <= CHAINS.choices ? all : Array.from({ length: CHAINS.choices }, () => this.random.pick(all));
  }

  private upsetLoads(): { overbooked: number[]; dropped: number[] } {
    const { left, price } = this.routing;
    const overbooked: number[] = [];
    const dropped: number[] = [];
    for (const [load, before] of this.leftBefore) {
      if (left[load] < 0) overbooked.push(load);
      else if (left[load] > before && price[load] > CHAINS.leastFlaw) dropped.push(load);
    }
    return { overbooked, dropped };
  }

  /** Tries each choice with its detour, and returns the changes that leave the least regret and tolls. */
  private bestLink(choices: readonly number[], limit: number): number[] | undefined {
    const { routing, detour } = this;
    const applied = routing.changes.length;
    let best: number[] | undefined;
    let least = Number.POSITIVE_INFINITY;
    for (const change of choices) {
      if (!detour.allows(change) || routing.regretOf(change) > limit) continue;
      let cost = this.applyAtCost(change);
      if (detour.find(change, Math.min(limit, least - cost + detour.toll))) {
        for (const step of detour.path) cost += this.applyAtCost(step);
        if (cost < least) [least, best] = [cost, routing.changes.slice(applied)];
      }
      routing.undoTo(applied);
    }
    return best;
  }

  private applyAtCost(change: number): number {
    const { routing, detour } = this;
    const load = routing.network.load[arcOf(change)];
    const cost = routing.regretOf(change) + (change < 0 ? detour.tollToDrop(load) : detour.tollToTake(load));
    routing.apply(change);
    return cost;
  }
}
