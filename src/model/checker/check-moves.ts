import { show } from '../errors.js';
import { forClass, type Instance, keyOf, type Load } from '../formats/instance.js';
import { Lanes, type Route } from '../formats/lanes.js';
import type { EmptyMove, LoadedMove, MissedLoad, Plan } from '../formats/plan.js';
import { toCents } from '../money.js';
import { didYouMean } from '../suggest.js';

export type Rule =
  'names' | 'window' | 'class' | 'lane' | 'demand' | 'flow' | 'third-party' | 'objective' | 'bound' | 'optimality';

export interface Violation {
  rule: Rule;
  message: string;
}

/** A hint searches every name, and a plan for the wrong instance may have no name right. */
const MOST_HINTS = 20;

/** Counts of trucks: location, then class, then period. */
class Ledger {
  private readonly places = new Map<string, { location: string; vehicleClass: string; counts: Map<number, bigint> }>();

  add(location: string, vehicleClass: string, period: number, count: number): void {
    const key = keyOf(location, vehicleClass);
    const place = this.places.get(key) ?? { location, vehicleClass, counts: new Map<number, bigint>() };
    this.places.set(key, place);
    place.counts.set(period, (place.counts.get(period) ?? 0n) + BigInt(count));
  }

  *[Symbol.iterator](): Iterator<{ location: string; vehicleClass: string; changes: [number, bigint][] }> {
    for (const { location, vehicleClass, counts } of this.places.values()) {
      yield { location, vehicleClass, changes: [...counts].sort(([a], [b]) => a - b) };
    }
  }
}

/** Replays a plan row by row, in whole numbers of any size. */
class Audit {
  readonly violations: Violation[] = [];
  readonly cents = { ownRewards: 0n, thirdPartyRewards: 0n, emptyCosts: 0n, holdCosts: 0n, penalties: 0n };
  private readonly trucks = new Ledger();
  private readonly offers = new Ledger();
  private readonly accounted = new Map<string, bigint>();
  private readonly loads: Map<string, Load>;
  private readonly lanes: Lanes;

  constructor(private readonly instance: Instance) {
    this.loads = new Map(instance.loads.map((load) => [load.id, load]));
    this.lanes = new Lanes(instance.lanes);
    for (const row of instance.fleet) this.trucks.add(row.location, row.vehicleClass, row.period, row.count);
    for (const row of instance.thirdParty ?? []) this.offers.add(row.location, row.vehicleClass, row.period, row.count);
  }

  carry(row: LoadedMove, by: 'own' | 'third-party', at: string): void {
    const load = this.account(row, at);
    if (load === undefined) return;
    if (row.period < load.earliest || row.period > load.latest) {
      const window = `${load.earliest}..${load.latest}`;
      this.fail('window', `${at}: load ${show(load.id)} leaves in period ${row.period}, outside its window ${window}`);
    }
    const reward = forClass(by === 'own' ? load.ownReward : load.thirdPartyReward, row.vehicleClass);
    if (reward === undefined) {
      this.fail('class', `${at}: ${by} ${this.trucksOf(row)} cannot carry load ${show(load.id)}`);
    }
    this.cents[by === 'own' ? 'ownRewards' : 'thirdPartyRewards'] += total(reward, row.count);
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
    const cost = forClass(lane.emptyCost, row.vehicleClass);
    if (cost === undefined) {
      this.fail('class', `${at}: ${this.trucksOf(row)} cannot run empty ${route}`);
    }
    this.cents.emptyCosts += total(cost, row.count);
  }

  miss(row: MissedLoad, at: string): void {
    this.cents.penalties += total(this.account(row, at)?.penalty, row.count);
  }

  balanceDemand(): void {
    for (const { id, count } of this.instance.loads) {
      const accounted = this.accounted.get(id) ?? 0n;
      if (accounted === BigInt(count)) continue;
      this.fail('demand', `load ${show(id)}: carried + outsourced + missed is ${accounted}, but its count is ${count}`);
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
    const { periods, holdCost } = this.instance;
    for (const { location, vehicleClass, changes } of this.trucks) {
      let waiting = 0n;
      changes.forEach(([period, change], index) => {
        if (period >= periods) return;
        waiting += change;
        if (waiting < 0n) {
          const where = `at ${show(location)} in period ${period}`;
          this.fail('flow', `${where}, ${-waiting} more trucks of class ${show(vehicleClass)} leave than are there`);
          waiting = 0n;
        }
        const until = Math.min(changes[index + 1]?.[0] ?? periods, periods);
        this.cents.holdCosts += waiting * total(forClass(holdCost, vehicleClass), until - period);
      });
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

  private trucksOf({ vehicleClass }: EmptyMove | LoadedMove): string {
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

function total(money: number | undefined, count: number): bigint {
  return BigInt(toCents(money ?? 0)) * BigInt(count);
}

/** The rules that a plan's moves break, and what the moves earn and cost in cents. */
export function auditMoves(instance: Instance, plan: Plan): Pick<Audit, 'violations' | 'cents'> {
  const audit = new Audit(instance);
  for (const [index, row] of plan.loaded.entries()) audit.carry(row, 'own', `loaded[${index}]`);
  for (const [index, row] of plan.outsourced.entries()) audit.carry(row, 'third-party', `outsourced[${index}]`);
  for (const [index, row] of plan.empty.entries()) audit.moveEmpty(row, `empty[${index}]`);
  for (const [index, row] of plan.missed.entries()) audit.miss(row, `missed[${index}]`);
  audit.balanceDemand();
  audit.balanceTrucks();
  audit.balanceOffers();
  return audit;
}
