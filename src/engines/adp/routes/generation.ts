import { groupBy } from '../../../model/group-by.js';
import { type Clock, Cooling } from '../lagrangian/cooling.js';
import { BestRoutes, type Choice } from './best-routes.js';
import { type Haul, HaulPool, type Master, type Stand } from './hauls.js';
import type { RouteTerms } from './route-terms.js';
import { addTo, type Convoy, finalValue, idleConvoys, unitsLeft } from './routes.js';

const COLUMNS = {
  /** A haul is generated if its route is within this many temperatures of the best. */
  margin: 8,
  /** The most for each truck, and the expected trucks from which a place and period gets some. */
  choices: 3,
  visited: 0.03,
  /** A haul is dropped once it has had fewer trucks than this for some looks. */
  used: 0.002,
  patience: 4,
  /** Generating a haul and building its arc take as long as a pass over this many. */
  arcCost: 200,
};
const SETTLING = {
  cooling: 0.6,
  /** Prices cool once the routes that the master lacks make up less than this share of the bound's excess. */
  lacking: 0.3,
  /** The most masters at one temperature, and the most looks of `Cooling` at one master. */
  masters: 12,
  looks: 8,
  /** However small the excess has become, a master may settle as if it were this many temperatures. */
  slack: 300,
  /** The lowest temperature, as a share of the typical gain, and the least excess in cents that is worth removing. */
  frozen: 1e-8,
  leastExcess: 0.2,
};

/**
 * Column generation. Load prices are found on a small network of hauls, the master, and the exact backward pass then
 * adds the hauls that trucks would rather make at those prices.
 */
export class Generation {
  /** The trucks, as far as they are committed, and the units that they leave. */
  convoys: Convoy[];
  readonly left: Float64Array;
  master!: Master;
  /** For each node of the master, the trucks that wait there. */
  waiting = new Float64Array();
  /** Cents: the bound that the prices prove, and how far the master's may be above its relaxation. */
  bound = Number.POSITIVE_INFINITY;
  excess = Number.POSITIVE_INFINITY;
  /** The lowest bound of the cooling so far. */
  best: { bound: number; price: Float64Array };
  temperature = 0;
  /** The most trucks by which a load is overbooked, or is left though it has a price. */
  imbalance = 0;
  private masterBound = 0;
  private looks = 0;
  private masterWork = 0;

  private constructor(
    readonly terms: RouteTerms,
    private readonly clock: Clock,
    readonly routes: BestRoutes,
    readonly pool: HaulPool,
    readonly price: Float64Array,
  ) {
    this.convoys = idleConvoys(terms);
    this.left = unitsLeft(terms, this.convoys);
    this.best = { bound: Number.POSITIVE_INFINITY, price: new Float64Array(price.length) };
  }

  /** The first master has a plan's hauls, and for each load one from the trucks that start best for it. */
  static from(terms: RouteTerms, clock: Clock, plan: readonly Convoy[]): Generation {
    const [routes, pool] = [new BestRoutes(terms), new HaulPool(terms)];
    const generation = new Generation(terms, clock, routes, pool, new Float64Array(terms.instance.loads.length + 1));
    const best = new Map<number, Choice & { stand: Stand }>();
    for (const [vehicleClass, convoys] of generation.byClass()) {
      routes.solve(vehicleClass, generation.price);
      for (const convoy of convoys) {
        const stand = pool.standOf(convoy);
        for (const choice of routes.allChoices(convoy.place, convoy.freeAt, Number.NEGATIVE_INFINITY)) {
          const value = convoy.earned + stand.own.runs.gain[choice.run] + stand.own.gain(choice.load, choice.period);
          if (!(value <= (best.get(choice.load)?.value ?? Number.NaN)))
            best.set(choice.load, { ...choice, value, stand });
        }
      }
    }
    for (const { stand, load, period, run } of best.values()) pool.add(stand, load, period, run, 0);
    for (const convoy of plan) pool.addRoute(convoy);
    return generation;
  }

  /** The same prices and hauls, before any truck is committed. */
  copy(): Generation {
    const copy = new Generation(this.terms, this.clock, this.routes, this.pool.copy(), this.price.slice());
    [copy.temperature, copy.excess] = [this.temperature, this.excess];
    return copy;
  }

  /** Cents of the bound that come from routes which the master lacks. */
  get lacking(): number {
    return this.bound - this.masterBound;
  }

  /** Arcs looked at so far. */
  get work(): number {
    return this.masterWork + this.routes.work;
  }

  /** Cools until the bound is within this share of the relaxation, and the temperature this share of a typical gain. */
  coolTo(share: number, deadline: number, warmest = Number.POSITIVE_INFINITY): void {
    const { clock } = this;
    for (; ; this.temperature *= SETTLING.cooling) {
      for (let masters = 0; masters < SETTLING.masters && !clock.isPast(deadline); masters++) {
        const { excess, best } = this;
        this.look(deadline);
        if (this.bound < best.bound) this.best = { bound: this.bound, price: this.price.slice() };
        // A bound that has jumped up shows that the master had lost hauls which it needs.
        const allowed = SETTLING.lacking * Math.min(excess, this.excess);
        if (this.lacking <= SETTLING.lacking * this.excess && this.bound <= best.bound + allowed) break;
      }
      if (clock.isPast(deadline)) return;
      const heat = this.temperature / this.master.network.typicalGain;
      const isTight = this.excess <= Math.max(SETTLING.leastExcess, share * Math.abs(this.bound));
      if (heat <= SETTLING.frozen || (heat <= warmest && isTight)) return;
    }
  }

  /** Settles the prices on the master, and generates the hauls that it lacks at them. */
  look(deadline: number): void {
    const { terms, pool, left, price, temperature, excess } = this;
    this.looks++;
    pool.keep(({ load, usedAt }) => left[load] > 0 && usedAt >= this.looks - COLUMNS.patience);
    this.master = pool.master(this.convoys, left);
    const { network, nodeOf } = this.master;
    const start = { price, temperature, excess: Math.max(excess, SETTLING.slack * temperature) };
    const cooling = new Cooling(network, this.clock, temperature > 0 ? start : undefined);
    cooling.bound = Number.POSITIVE_INFINITY;
    cooling.settle(deadline, SETTLING.looks);
    [this.temperature, this.excess] = [cooling.temperature, cooling.excess];
    for (const load of cooling.scope.loads) price[load] = cooling.price[load];
    this.masterBound = this.convoys.reduce(
      (sum, convoy) =>
        sum + convoy.count * (!nodeOf.has(convoy) ? finalValue(terms, convoy) : convoy.last ? convoy.earned : 0),
      terms.base + cooling.bound + network.penalties,
    );
    this.readFlows(cooling);
    this.generate();
  }

  /** The pricing problem: adds the best routes from wherever trucks are, or are expected. */
  generate(): void {
    const { terms, routes, pool, left } = this;
    const price = this.price.map((cents, load) => (left[load] === 0 ? Number.POSITIVE_INFINITY : cents));
    const margin = COLUMNS.margin * this.temperature;
    const expected = this.expectedArrivals();
    let bound = terms.base;
    for (let load = 0; load < left.length; load++) if (left[load] > 0) bound += left[load] * price[load];
    for (const convoy of this.convoys) {
      const jobs = convoy.last ? [] : convoy.source.jobs;
      const value = jobs.reduce(
        (most, { load, gain }) => Math.max(most, gain - price[load]),
        finalValue(terms, convoy),
      );
      bound += convoy.count * value;
    }
    for (const [vehicleClass, convoys] of this.byClass()) {
      const from = convoys.reduce((first, { freeAt }) => Math.min(first, freeAt), Number.POSITIVE_INFINITY);
      routes.solve(vehicleClass, price, from);
      const followed = new Set<number>();
      for (const convoy of convoys) {
        const { place, freeAt, count, earned } = convoy;
        const staying = finalValue(terms, convoy) - earned;
        const value = Math.max(routes.value(place, freeAt), staying);
        bound += count * (value - staying);
        const least = value - margin - this.temperature * Math.log(count);
        const choices =
          count === 1
            ? routes.choices(place, freeAt, least, COLUMNS.choices)
            : routes.allChoices(place, freeAt, least).slice(0, COLUMNS.choices * count);
        for (const choice of choices) this.follow(pool.standOf(convoy), choice, followed);
      }
      for (const { onward: stand, arrives } of expected.get(vehicleClass) ?? []) {
        if (arrives < from) continue;
        const least = routes.value(stand.place, arrives) - margin;
        for (const choice of routes.choices(stand.place, arrives, least, COLUMNS.choices)) {
          this.follow(stand, choice, followed);
        }
      }
    }
    this.bound = bound;
  }

  /** Adds a haul and the best route on from it, as far as that is new. */
  private follow(start: Stand, first: Choice, followed: Set<number>): void {
    const { routes, pool } = this;
    const { periods, locations } = this.terms.instance;
    for (let stand = start, choice: Choice | undefined = first; choice; ) {
      const { onward, arrives }: Haul = pool.add(stand, choice.load, choice.period, choice.run, this.looks);
      const key = arrives * locations + onward.place;
      if (arrives >= periods || followed.has(key)) return;
      followed.add(key);
      stand = onward;
      [choice] = routes.choices(onward.place, arrives, pool.ending(onward, arrives), 1);
    }
  }

  /** By class, a haul to each place and period at which the fractional plan has trucks arrive. */
  private expectedArrivals(): Map<number, Haul[]> {
    const { instance } = this.terms;
    const trucks = new Map<number, number>();
    const arrivals = new Map<number, Haul[]>();
    for (const haul of this.master.hauls) {
      const { onward, arrives, flow } = haul;
      if (flow < COLUMNS.used || arrives >= instance.periods) continue;
      const node = instance.node(arrives, onward.own.vehicleClass, onward.place);
      const before = trucks.get(node) ?? 0;
      trucks.set(node, before + flow);
      if (before < COLUMNS.visited && before + flow >= COLUMNS.visited) addTo(arrivals, onward.own.vehicleClass, haul);
    }
    return arrivals;
  }

  private readFlows({ pricer }: Cooling): void {
    const { left, price, master } = this;
    const { shortlist, flow, wanted, network } = pricer;
    this.waiting = new Float64Array(network.sink);
    for (const haul of master.hauls) haul.flow = 0;
    for (let entry = 0; entry < shortlist.size; entry++) {
      const [arc, tail] = [shortlist.arc[entry], shortlist.tail[entry]];
      if (arc === network.firstArc[tail]) this.waiting[tail] = flow[entry];
      if (network.lane[arc] < 0) continue;
      const haul = master.hauls[network.lane[arc]];
      haul.flow = flow[entry];
      if (haul.flow > COLUMNS.used) haul.usedAt = this.looks;
    }
    this.imbalance = 0;
    for (let load = 0; load < left.length; load++) {
      const excess = wanted[load] - left[load];
      if (left[load] === 0 || (excess < 0 && price[load] <= this.temperature)) continue;
      this.imbalance = Math.max(this.imbalance, Math.abs(excess) / Math.sqrt(left[load]));
    }
    this.masterWork += pricer.work + COLUMNS.arcCost * master.network.arcs;
  }

  private byClass(): Map<number, Convoy[]> {
    const active = this.convoys.filter(
      ({ source, count, freeAt }) => source.kind !== 'offer' && count > 0 && freeAt < this.terms.instance.periods,
    );
    return groupBy(active, ({ source }) => source.vehicleClass);
  }
}
