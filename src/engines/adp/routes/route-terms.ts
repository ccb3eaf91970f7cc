import type { IndexedInstance } from '../../../model/indexed.js';
import { type Offer, usefulOffers } from '../network/offers.js';
import { Roads } from '../network/roads.js';
import { Terms } from '../terms.js';
import { type Budget, EmptyRuns, Endings } from './empty-runs.js';

/** Lanes that the search for empty runs may look at: about a second's work. */
const MOST_WORK = 300_000_000;

/** Trucks that become available together. */
export interface Source {
  kind: 'fleet' | 'optional' | 'offer';
  vehicleClass: number;
  place: number;
  period: number;
  count: number;
  /** For optional trucks: their row, and what it earns to add one that then waits to the end. */
  row: number;
  entry: number;
  /** For offers: the loads on which they gain. */
  jobs: Offer['jobs'];
}

/**
 * The terms as a single truck's route sees them: a row of loads, with an empty run before each and an ending after
 * the last. Every own truck is charged up front for waiting to the end, and each trip wins its part back. So waiting
 * is free, leaving earlier is never worse, and nothing here grows with the clock.
 */
export class RouteTerms {
  readonly sources: Source[] = [];
  /** Cents for a plan in which nothing moves, before the endings. */
  readonly base: number;
  /** The places where loads start, and for each load the number of its own among them. */
  readonly origins: Int32Array;
  readonly originOf: Int32Array;
  /** Where a truck can be free. */
  readonly places: readonly number[];
  readonly earliest: Int32Array;
  readonly latest: Int32Array;
  readonly duration: Int32Array;
  readonly destination: Int32Array;
  private readonly terms: Terms;
  private readonly budget: Budget = { work: MOST_WORK, isSpent: false };
  private readonly byClass: (ClassTerms | undefined)[];
  private readonly sharedRuns: EmptyRuns[] = [];

  constructor(readonly instance: IndexedInstance) {
    const { loads, periods } = instance;
    this.terms = new Terms(instance);
    const perLoad = (key: 'earliest' | 'latest' | 'travelTime' | 'to'): Int32Array =>
      new Int32Array(loads.map((load) => load[key]));
    this.earliest = perLoad('earliest');
    this.latest = perLoad('latest');
    this.duration = perLoad('travelTime');
    this.destination = perLoad('to');
    this.origins = Int32Array.from(new Set(loads.map(({ from }) => from)));
    const number = new Int32Array(instance.locations);
    for (const [origin, place] of this.origins.entries()) number[place] = origin;
    this.originOf = new Int32Array(loads.map(({ from }) => number[from]));
    this.byClass = new Array(instance.classes).fill(undefined);
    this.findSources();
    this.places = [...new Set([...this.destination, ...this.sources.map(({ place }) => place)])];
    this.base = this.sources.reduce(
      (sum, { kind, vehicleClass, period, count }) =>
        kind === 'fleet' ? sum + count * this.terms.wait(vehicleClass, periods - period) : sum,
      -this.terms.penalties(),
    );
  }

  /** Whether every run and ending so far is the best there is. If not, routes are valid but prove nothing. */
  get isExact(): boolean {
    return !this.budget.isSpent;
  }

  /** Finds every empty run, as a bound by column generation needs, and says whether they are few enough for that. */
  listAllRuns(): boolean {
    for (const { kind, vehicleClass } of this.sources) {
      if (kind === 'offer' || !this.isExact) continue;
      for (const place of this.places) this.of(vehicleClass).runs.from(place);
    }
    return this.isExact;
  }

  of(vehicleClass: number): ClassTerms {
    return this.byClass[vehicleClass] ?? this.addClass(vehicleClass);
  }

  /** What a truck of this source earns if it carries nothing. */
  idle({ kind, vehicleClass, place, period, entry }: Source): number {
    if (kind === 'offer') return 0;
    const driven = entry + this.of(vehicleClass).endings.value(place, period);
    return kind === 'optional' ? Math.max(0, driven) : driven;
  }

  private addClass(vehicleClass: number): ClassTerms {
    const { instance, terms, budget, sharedRuns } = this;
    const roads = new Roads(instance, terms, vehicleClass);
    let runs = sharedRuns.find((other) => other.roads.equals(roads));
    if (runs === undefined) {
      runs = new EmptyRuns(instance, roads, this.origins, budget);
      sharedRuns.push(runs);
    }
    const endings = new Endings(instance, terms, runs.roads, vehicleClass, budget);
    this.byClass[vehicleClass] = new ClassTerms(instance, terms, vehicleClass, runs, endings);
    return this.byClass[vehicleClass];
  }

  private findSources(): void {
    const { instance, terms, sources } = this;
    const { fleet, locations, classes, periods } = instance;
    for (let node = 0; node < fleet.length; node++) {
      if (fleet[node] === 0) continue;
      const [place, rest] = [node % locations, Math.floor(node / locations)];
      const [vehicleClass, period] = [rest % classes, Math.floor(rest / classes)];
      sources.push({ kind: 'fleet', vehicleClass, place, period, count: fleet[node], row: -1, entry: 0, jobs: [] });
    }
    instance.optionalFleet.forEach(({ vehicleClass, location: place, period, count }, row) => {
      const entry = terms.enter(row) + terms.wait(vehicleClass, periods - period);
      if (count > 0) sources.push({ kind: 'optional', vehicleClass, place, period, count, row, entry, jobs: [] });
    });
    const byNode = [...usefulOffers(instance, terms)].sort(([one], [other]) => one - other);
    for (const [, { vehicleClass, location: place, period, count, jobs }] of byNode) {
      sources.push({ kind: 'offer', vehicleClass, place, period, count, row: -1, entry: 0, jobs });
    }
  }
}

/** What own trucks of one class earn. */
export class ClassTerms {
  /** For each load: its gain as its window opens, or -Infinity if the class cannot take it, and how long that holds. */
  readonly firstGain: Float64Array;
  private readonly steadyUntil: Int32Array;

  constructor(
    private readonly instance: IndexedInstance,
    private readonly terms: Terms,
    readonly vehicleClass: number,
    readonly runs: EmptyRuns,
    readonly endings: Endings,
  ) {
    const { loads } = instance;
    this.firstGain = new Float64Array(loads.length);
    this.steadyUntil = new Int32Array(loads.length);
    loads.forEach(({ earliest, latest, count }, load) => {
      const gain = count > 0 ? this.workOut(load, earliest) : Number.NEGATIVE_INFINITY;
      let [steady, fallen] = [earliest, latest];
      if (count === 0 || this.workOut(load, latest) === gain) steady = latest;
      while (fallen - steady > 1) {
        const middle = (steady + fallen) >> 1;
        if (this.workOut(load, middle) === gain) steady = middle;
        else fallen = middle;
      }
      this.firstGain[load] = gain;
      this.steadyUntil[load] = steady;
    });
  }

  gain(load: number, period: number): number {
    return period <= this.steadyUntil[load] ? this.firstGain[load] : this.workOut(load, period);
  }

  private workOut(load: number, period: number): number {
    const { instance, terms, vehicleClass } = this;
    const driven = Math.min(instance.loads[load].travelTime, instance.periods - period);
    return (
      (terms.carry(load, true, vehicleClass, period) ?? Number.NEGATIVE_INFINITY) - terms.wait(vehicleClass, driven)
    );
  }
}
