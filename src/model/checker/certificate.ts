import type { Instance, Load, OptionalVehicles, Vehicles } from '../formats/instance.js';
import { Lanes } from '../formats/lanes.js';
import { LIMITS } from '../formats/limits.js';
import type { Branch, LoadPrice } from '../formats/plan.js';
import { groupBy } from '../group-by.js';
import { type Network, type Trip, truckValues } from './fleet-value.js';
import { Meter } from './front.js';
import { type Amounts, net, Terms } from './terms.js';

/** One side of a branch, as a row that is priced like a load's. */
export interface Limit {
  branch: Branch;
  /** Whether more than `atMost` units are carried. */
  isAbove: boolean;
  charge: number;
}

/** In the meter's steps. */
const WORK = { row: 100, trip: 10 };

/** The upper bound, in cents, that load prices prove for every plan. */
export function certifiedBound(
  instance: Instance,
  prices: readonly LoadPrice[],
  remembered: readonly string[] = [],
): bigint {
  return new Certifier(instance, remembered).bound(prices);
}

/** Works out bounds for one instance, within one allowance of work. docs/model.md derives the formula. */
export class Certifier {
  private readonly terms: Terms;
  private readonly meter: Meter;
  private readonly places: Map<string, number>;
  private readonly loads: (Load & { travelTime: number; firstArrival: number; isRemembered: boolean })[];
  private readonly fleet: Map<string, Vehicles[]>;
  private readonly optionalFleet: Map<string, OptionalVehicles[]>;
  private readonly thirdParty: Map<string, Vehicles[]>;
  private readonly perCent: bigint;

  /** Prices are read to this many decimals, so that all else is a whole number. */
  constructor(
    private readonly instance: Instance,
    remembered: readonly string[],
    private readonly decimals = 6,
  ) {
    const [ids, lanes] = [new Set(remembered), new Lanes(instance.lanes)];
    this.terms = new Terms(instance);
    this.meter = new Meter(LIMITS.checkSteps + LIMITS.checkStepsPerCell * cellsOf(instance));
    this.places = new Map(instance.locations.map((name, place) => [name, place]));
    this.perCent = 10n ** BigInt(decimals - 2);
    this.loads = instance.loads
      .filter(({ count }) => count > 0)
      .map((load) => {
        const travelTime = lanes.travelTime(load);
        return { ...load, travelTime, firstArrival: load.earliest + travelTime, isRemembered: ids.has(load.id) };
      });
    const classOf = ({ vehicleClass }: Vehicles): string => vehicleClass;
    this.fleet = groupBy(instance.fleet, classOf);
    this.optionalFleet = groupBy(instance.optionalFleet ?? [], classOf);
    this.thirdParty = groupBy(instance.thirdParty ?? [], classOf);
  }

  /** No plan that keeps to these limits is worth more cents. */
  bound(prices: readonly LoadPrice[], limits: readonly Limit[] = []): bigint {
    const { instance, terms, loads, perCent } = this;
    this.meter.spend(
      WORK.row * (loads.length + instance.vehicleClasses.length) - LIMITS.checkStepsPerCell * prices.length,
    );
    const priceOf = new Map(prices.map(({ load, price }) => [load, this.exact(price)]));
    // What each load adds to any reward for carrying it: its penalty, less its price.
    const margins = loads.map((load) => -this.amount(terms.miss(load)) - (priceOf.get(load.id) ?? 0n));
    let total = 0n;
    for (const [number, { count }] of loads.entries()) total -= margins[number] * BigInt(count);
    for (const limit of limits)
      total += this.charged(limit) * (BigInt(limit.branch.atMost) + (limit.isAbove ? 1n : 0n));
    const limitsOf = groupBy(limits, ({ branch }) => branch.vehicleClass);
    for (const vehicleClass of instance.vehicleClasses) {
      total += this.fleetValue(vehicleClass, margins, limitsOf.get(vehicleClass) ?? []);
      total += this.offersValue(vehicleClass, margins);
    }
    return (total - (((total % perCent) + perCent) % perCent)) / perCent;
  }

  /** What a class's own trucks collect when each takes its best route. An optional one is added only at a profit. */
  private fleetValue(vehicleClass: string, margins: readonly bigint[], limits: readonly Limit[]): bigint {
    const own = this.fleet.get(vehicleClass) ?? [];
    const optional = this.optionalFleet.get(vehicleClass) ?? [];
    if (own.length + optional.length === 0) return 0n;
    this.meter.spend(WORK.row * (own.length + optional.length));
    const values = truckValues(this.networkOf(vehicleClass, margins, limits), this.meter);
    const value = ({ location, period }: Vehicles): bigint => values(this.placeOf(location), period);
    let total = 0n;
    for (const row of own) total += BigInt(row.count) * value(row);
    for (const row of optional) {
      const profit = value(row) + this.amount(this.terms.add(row));
      if (profit > 0n) total += BigInt(row.count) * profit;
    }
    return total;
  }

  private networkOf(vehicleClass: string, margins: readonly bigint[], limits: readonly Limit[]): Network {
    const { terms, loads } = this;
    const { periods, lanes, locations } = this.instance;
    this.meter.spend(WORK.trip * (lanes.length + loads.length) + WORK.row * locations.length);
    const trips: Trip[] = [];
    const addTrip = (
      way: { from: string; to: string; travelTime: number },
      first: number,
      last: number,
      gain: bigint,
      freeUntil = last,
      gainLater?: Trip['gainLater'],
      remembered?: number,
    ): void => {
      const [from, to] = [this.placeOf(way.from), this.placeOf(way.to)];
      trips.push({ from, to, time: way.travelTime, first, last, gain, freeUntil, gainLater, remembered });
    };
    for (const lane of lanes) {
      const cost = terms.runEmpty(lane, vehicleClass);
      if (cost !== undefined) addTrip(lane, 0, periods - 1, this.amount(cost));
    }
    const limitsOf = groupBy(limits, ({ branch }) => branch.load);
    loads.forEach((load, number) => {
      if (terms.carry(load, 'own', vehicleClass, load.earliest) === undefined) return;
      // Each limit cuts the window in two, and charges the earlier part.
      let [last, margin] = [load.latest, margins[number]];
      const addPart = (first: number): void => {
        if (first > last) return;
        const fixed = margin;
        const gainAt = (period: number): bigint => this.amount(terms.carry(load, 'own', vehicleClass, period)) + fixed;
        const freeUntil = Math.max(first, terms.freeUntil(load));
        addTrip(load, first, last, gainAt(first), freeUntil, gainAt, load.isRemembered ? number : undefined);
        last = first - 1;
      };
      for (const limit of limitsOf.get(load.id)?.sort((a, b) => b.branch.period - a.branch.period) ?? []) {
        addPart(Math.max(load.earliest, limit.branch.period + 1));
        margin -= this.charged(limit);
      }
      addPart(load.earliest);
    });
    const ends = locations.map((location) => this.amount(terms.end(location, vehicleClass)));
    return { periods, trips, hold: -this.amount(terms.wait(vehicleClass)), ends, loads };
  }

  /** What a class's third-party offers collect when each takes the best load open to it, or none. */
  private offersValue(vehicleClass: string, margins: readonly bigint[]): bigint {
    const { terms, loads, meter } = this;
    const rows = this.thirdParty.get(vehicleClass);
    if (rows === undefined) return 0n;
    meter.spend(WORK.row * rows.length + WORK.trip * loads.length);
    const offersAt = new Map<string, Offers>();
    for (const [location, here] of groupBy(rows, (row) => row.location)) offersAt.set(location, new Offers(here));
    const hires = loads.flatMap((load, number) => {
      const offers = offersAt.get(load.from);
      if (!offers || !terms.carry(load, 'third-party', vehicleClass, load.earliest)) return [];
      const gainAt = (period: number): bigint =>
        this.amount(terms.carry(load, 'third-party', vehicleClass, period)) + margins[number];
      return [{ load, offers, gainAt, onTime: gainAt(load.earliest) }];
    });
    meter.spend(WORK.row * hires.length);
    // With the best loads first, an offer that one can take on time is settled.
    for (const { load, offers, gainAt, onTime } of hires.sort((a, b) => Number(b.onTime - a.onTime))) {
      const freeUntil = terms.freeUntil(load);
      for (const offer of offers.unsettled(load.earliest, load.latest)) {
        meter.spend(WORK.row);
        offer.isSettled = offer.period <= freeUntil;
        const gain = offer.isSettled ? onTime : gainAt(offer.period);
        if (gain > offer.best) offer.best = gain;
      }
    }
    return [...offersAt.values()].reduce((total, offers) => total + offers.value(), 0n);
  }

  /** A lower limit pays for each unit, where an upper one charges. */
  private charged({ charge, isAbove }: Limit): bigint {
    return isAbove ? -this.exact(charge) : this.exact(charge);
  }

  private exact(price: number): bigint {
    return BigInt(price.toFixed(this.decimals).replace('.', ''));
  }

  private amount(amounts: Amounts = {}): bigint {
    return BigInt(net(amounts)) * this.perCent;
  }

  private placeOf(location: string): number {
    return this.places.get(location) as number;
  }
}

/** The size of an instance's file, near enough: a cell is one class's figure for one lane or load. */
function cellsOf({ lanes, loads }: Instance): number {
  let cells = 0;
  for (const { emptyCost = {} } of lanes) cells += Object.keys(emptyCost).length;
  for (const { ownReward = {} } of loads) cells += Object.keys(ownReward).length;
  return cells;
}

/** One class's offers at one location, in order of time, each with the most that it can gain. */
class Offers {
  private readonly rows: { period: number; count: number; best: bigint; isSettled: boolean; skipTo: number }[];

  constructor(rows: readonly Vehicles[]) {
    this.rows = rows
      .toSorted((a, b) => a.period - b.period)
      .map(({ period, count }, at) => ({ period, count, best: 0n, isSettled: false, skipTo: at + 1 }));
  }

  *unsettled(first: number, last: number): Iterable<Offers['rows'][number]> {
    const { rows } = this;
    let [at, high] = [0, rows.length];
    while (at < high) {
      const middle = (at + high) >> 1;
      if (rows[middle].period < first) at = middle + 1;
      else high = middle;
    }
    while (at < rows.length && rows[at].period <= last) {
      const row = rows[at];
      if (!row.isSettled) yield row;
      // Each pass over a run of settled offers halves it.
      if (row.isSettled && rows[row.skipTo]?.isSettled) row.skipTo = rows[row.skipTo].skipTo;
      at = row.skipTo;
    }
  }

  value(): bigint {
    return this.rows.reduce((total, { count, best }) => total + BigInt(count) * best, 0n);
  }
}
