import { show } from '../errors.js';
import { type Instance, type Load, nodeOf, type OptionalVehicles, type Vehicles } from '../formats/instance.js';
import { Lanes, type Route } from '../formats/lanes.js';
import type { EmptyMove, LoadedMove, MissedLoad, Plan } from '../formats/plan.js';
import { didYouMean } from '../suggest.js';
import { Tally } from './ledger.js';
import { type Amounts, type Carrier, type Item, itemsOf, Terms } from './terms.js';

export type Rule =
  | 'names'
  | 'window'
  | 'class'
  | 'lane'
  | 'demand'
  | 'flow'
  | 'fleet'
  | 'third-party'
  | 'objective'
  | 'bound'
  | 'optimality';

export interface Violation {
  rule: Rule;
  message: string;
}

/** A hint searches every name, and a plan for the wrong instance may have no name right. */
const MOST_HINTS = 20;

/** Replays a plan row by row, in whole numbers of any size. */
class Audit {
  readonly violations: Violation[] = [];
  readonly cents: Map<Item, bigint>;
  private readonly terms: Terms;
  private readonly trucks = new Tally();
  private readonly offers = new Tally();
  private readonly optional: Map<string, { row: OptionalVehicles; added: bigint }>;
  private readonly accounted = new Map<string, bigint>();
  private readonly loads: Map<string, Load>;
  private readonly lanes: Lanes;

  constructor(private readonly instance: Instance) {
    this.cents = new Map(itemsOf(instance).map((item) => [item, 0n]));
    this.terms = new Terms(instance);
    this.optional = new Map(instance.optionalFleet?.map((row) => [nodeOf(row), { row, added: 0n }]));
    this.loads = new Map(instance.loads.map((load) => [load.id, load]));
    this.lanes = new Lanes(instance.lanes);
    for (const row of instance.fleet) this.trucks.add(row.location, row.vehicleClass, row.period, row.count);
    for (const row of instance.thirdParty ?? []) this.offers.add(row.location, row.vehicleClass, row.period, row.count);
  }

  add(row: Vehicles, at: string): void {
    const { location, vehicleClass, period, count } = row;
    this.trucks.add(location, vehicleClass, period, count);
    const optional = this.optional.get(nodeOf(row));
    if (optional === undefined) {
      const where = `at ${show(location)}${this.hint(location, this.instance.locations)} in period ${period}`;
      this.fail('fleet', `${at}: optionalFleet has no ${this.trucksOf(row)} ${where}`);
      return;
    }
    optional.added += BigInt(count);
    this.book(this.terms.add(optional.row), count);
  }

  carry(row: LoadedMove, by: Carrier, at: string): void {
    const load = this.account(row, at);
    if (load === undefined) return;
    if (row.period < load.earliest || row.period > load.latest) {
      const window = `${load.earliest}..${load.latest}`;
      this.fail('window', `${at}: load ${show(load.id)} leaves in period ${row.period}, outside its window ${window}`);
    }
    const amounts = this.terms.carry(load, by, row.vehicleClass, row.period);
    if (amounts === undefined) {
      this.fail('class', `${at}: ${by} ${this.trucksOf(row)} cannot carry load ${show(load.id)}`);
    }
    this.book(amounts, row.count);
    if (by === 'own') this.drive(load, row);
    else this.offers.add(load.from, row.vehicleClass, row.period, -row.count);
  }

  moveEmpty(row: EmptyMove, at: string): void {
    if (row.period < 0 || row.period >= this.instance.periods) {
      this.fail('window', `${at}: period ${row.period} is outside the horizon 0..${this.instance.periods - 1}`);
    }
    const route = `from ${show(row.from)} to ${show(row.to)}`;
    const lane = this.lanes.find(row);
    if (lane === undefined) {
      const hints = [row.from, row.to].map((place) => this.hint(place, this.instance.locations));
      this.fail('lane', `${at}: there is no lane ${route}${hints.join('')}`);
      return;
    }
    this.drive(lane, row);
    const amounts = this.terms.runEmpty(lane, row.vehicleClass);
    if (amounts === undefined) {
      this.fail('class', `${at}: ${this.trucksOf(row)} cannot run empty ${route}`);
    }
    this.book(amounts, row.count);
  }

  miss(row: MissedLoad, at: string): void {
    const load = this.account(row, at);
    this.book(load && this.terms.miss(load), row.count);
  }

  balanceDemand(): void {
    for (const { id, count } of this.instance.loads) {
      const accounted = this.accounted.get(id) ?? 0n;
      if (accounted === BigInt(count)) continue;
      this.fail('demand', `load ${show(id)}: carried + outsourced + missed is ${accounted}, but its count is ${count}`);
    }
  }

  balanceAdded(): void {
    for (const { row, added } of this.optional.values()) {
      if (added <= row.count) continue;
      const where = `at ${show(row.location)} in period ${row.period}`;
      this.fail('fleet', `${where}, the plan adds ${added} ${this.trucksOf(row)}, but optionalFleet has ${row.count}`);
    }
  }

  balanceOffers(): void {
    for (const { location, vehicleClass, changes } of this.offers) {
      for (const [period, unused] of changes.filter(([, unused]) => unused < 0n)) {
        const where = `at ${show(location)} in period ${period}`;
        const trucks = `third-party trucks of class ${show(vehicleClass)}`;
        this.fail('third-party', `${where}, the plan hires ${-unused} more ${trucks} than are offered`);
      }
    }
  }

  /** Whatever does not leave a location waits there, and pays the hold cost until the next change. */
  balanceTrucks(): void {
    const { periods } = this.instance;
    for (const { location, vehicleClass, changes } of this.trucks) {
      let waiting = 0n;
      changes.forEach(([period, change], index) => {
        waiting += change;
        if (period >= periods) return;
        if (waiting < 0n) {
          const where = `at ${show(location)} in period ${period}`;
          this.fail('flow', `${where}, ${-waiting} more trucks of class ${show(vehicleClass)} leave than are there`);
          waiting = 0n;
        }
        const until = Math.min(changes[index + 1]?.[0] ?? periods, periods);
        this.book(this.terms.wait(vehicleClass), waiting * BigInt(until - period));
      });
      this.book(this.terms.end(location, vehicleClass), waiting);
    }
  }

  private book(amounts: Amounts | undefined, count: number | bigint): void {
    for (const [item, cents] of Object.entries(amounts ?? {}) as [Item, number][]) {
      this.cents.set(item, (this.cents.get(item) ?? 0n) + BigInt(cents) * BigInt(count));
    }
  }

  private account({ load: id, count }: MissedLoad, at: string): Load | undefined {
    const load = this.loads.get(id);
    if (load === undefined)
      this.fail('names', `${at}: there is no load ${show(id)}${this.hint(id, this.loads.keys())}`);
    else this.accounted.set(id, (this.accounted.get(id) ?? 0n) + BigInt(count));
    return load;
  }

  private drive(route: Route, { period, vehicleClass, count }: EmptyMove | LoadedMove): void {
    this.trucks.add(route.from, vehicleClass, period, -count);
    this.trucks.add(route.to, vehicleClass, period + this.lanes.travelTime(route), count);
  }

  private trucksOf({ vehicleClass }: { vehicleClass: string }): string {
    return `trucks of class ${show(vehicleClass)}${this.hint(vehicleClass, this.instance.vehicleClasses)}`;
  }

  private hint(name: string, known: Iterable<string>): string {
    if (this.violations.length >= MOST_HINTS) return '';
    const names = [...known];
    return names.includes(name) ? '' : didYouMean(name, names);
  }

  private fail(rule: Rule, message: string): void {
    this.violations.push({ rule, message });
  }
}

/** The rules that a plan's moves break, and what the moves earn and cost in cents. */
export function auditMoves(instance: Instance, plan: Plan): Pick<Audit, 'violations' | 'cents'> {
  const audit = new Audit(instance);
  for (const [index, row] of (plan.added ?? []).entries()) audit.add(row, `added[${index}]`);
  for (const [index, row] of plan.loaded.entries()) audit.carry(row, 'own', `loaded[${index}]`);
  for (const [index, row] of plan.outsourced.entries()) audit.carry(row, 'third-party', `outsourced[${index}]`);
  for (const [index, row] of plan.empty.entries()) audit.moveEmpty(row, `empty[${index}]`);
  for (const [index, row] of plan.missed.entries()) audit.miss(row, `missed[${index}]`);
  audit.balanceDemand();
  audit.balanceTrucks();
  audit.balanceAdded();
  audit.balanceOffers();
  return audit;
}
