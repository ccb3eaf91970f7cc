import { centsOf, type Entry } from '../../model/checker/ledger.js';
import { net, Terms } from '../../model/checker/terms.js';
import { type FirstArrival, firstArrivalOf } from '../../model/doubts/reach.js';
import { periodName } from '../../model/formats/calendar.js';
import { type Instance, keyOf, type Load, nodeOf, type Vehicles } from '../../model/formats/instance.js';
import { Lanes } from '../../model/formats/lanes.js';
import { groupBy } from '../../model/group-by.js';
import { formatMoney, fromCents } from '../../model/money.js';
import { firstFew } from '../../model/wording.js';
import { EmptyWays } from './empty-ways.js';
import type { Truck } from './trucks.js';

interface Why {
  reason: 'no class' | 'out of reach' | 'unprofitable' | 'no truck to spare' | 'overlooked' | 'not examined';
  detail: string;
}

/** Lanes searched and spells tried, for all loads together: a few seconds. */
const MOST_STEPS = 5e7;

/** The time between a truck's loads, in which it could take another. */
interface Spell {
  who: string;
  vehicleClass: string;
  from: string;
  period: number;
  /** Where its next load leaves, and when; or without `until`, where it ends. */
  to: string;
  until?: number;
  /** What the plan earns in that time. */
  cents: number;
}

/** What the objective would gain if someone took a unit, and nothing else changed. */
interface Chance {
  who: string;
  cents: number;
}

const better = (a: Chance | undefined, b: Chance | undefined): Chance | undefined =>
  a === undefined || (b !== undefined && b.cents > a.cents) ? b : a;

/** The rows of which the ledger's entries of one action leave some trucks unused. */
function unusedOf<Row extends Vehicles>(
  rows: readonly Row[],
  ledger: readonly Entry[],
  action: Entry['action'],
): Row[] {
  const left = new Map<string, number>();
  const count = (key: string, change: number): unknown => left.set(key, (left.get(key) ?? 0) + change);
  for (const row of rows) count(nodeOf(row), row.count);
  for (const used of ledger.filter((entry) => entry.action === action)) {
    count(keyOf(used.from, used.period, used.vehicleClass ?? ''), -used.count);
  }
  return rows.filter((row) => (left.get(nodeOf(row)) ?? 0) > 0);
}

function* spellsOf({ name, vehicleClass = '', legs }: Truck): Iterable<Spell> {
  let start = legs.findIndex(({ action }) => action !== 'added');
  for (const [index, { action, from, period }] of legs.entries()) {
    if (action !== 'loaded' && action !== 'end') continue;
    const [first, isEnd] = [legs[start], action === 'end'];
    const cents = centsOf(legs.slice(start, isEnd ? undefined : index));
    const until = isEnd ? undefined : period;
    if (first.period !== until)
      yield { who: `truck ${name}`, vehicleClass, from: first.from, period: first.period, to: from, until, cents };
    start = index + 1;
  }
}

/** Says why a checked plan misses a load, by trying it wherever a truck has time between the loads that it has. */
export class Misses {
  private readonly terms: Terms;
  private readonly lanes: Lanes;
  private readonly ways: EmptyWays;
  private readonly firstArrival: FirstArrival;
  private readonly spells: Map<string, Spell[]>;
  private readonly offers: Map<string, Vehicles[]>;
  private readonly unusedOffers: Set<Vehicles>;
  private readonly offeredClasses: Set<string>;
  /** For each class, the place of the highest end value that is listed. */
  private readonly bestEnds = new Map<string, string>();

  /** Without `trucks`, only what the instance itself rules out is told. */
  constructor(
    private readonly instance: Instance,
    ledger: readonly Entry[],
    private readonly trucks: readonly Truck[] | undefined,
  ) {
    const { thirdParty = [], optionalFleet = [], endValue = [] } = instance;
    this.terms = new Terms(instance);
    this.lanes = new Lanes(instance.lanes);
    this.ways = new EmptyWays(instance, this.terms);
    this.firstArrival = firstArrivalOf(instance);
    this.unusedOffers = new Set(unusedOf(thirdParty, ledger, 'outsourced'));
    const offered = thirdParty.filter(({ count }) => count > 0);
    this.offers = groupBy(offered, ({ location }) => location);
    this.offeredClasses = new Set(offered.map(({ vehicleClass }) => vehicleClass));
    for (const row of endValue.toSorted((a, b) => a.value - b.value)) this.bestEnds.set(row.vehicleClass, row.location);
    const seen = new Set<string>();
    const isNew = ({ who, ...spell }: Spell): boolean => seen.size < seen.add(JSON.stringify(spell)).size;
    const own = (trucks ?? []).flatMap((truck) => [...spellsOf(truck)].filter(isNew));
    const spare = unusedOf(optionalFleet, ledger, 'added').map((row): Spell => {
      const { location: from, period, vehicleClass } = row;
      const cents = -net(this.terms.add(row));
      return { who: `one more truck at ${from}`, vehicleClass, from, period, to: from, cents };
    });
    this.spells = groupBy([...own, ...spare], ({ vehicleClass }) => vehicleClass);
  }

  why(load: Load): Why {
    const classes = Object.keys(load.ownReward ?? {});
    const firsts = classes.flatMap((name) => {
      const arrival = this.firstArrival(load.from, name);
      return arrival === undefined ? [] : [{ name, period: Math.max(arrival, load.earliest) }];
    });
    const hireable = Object.keys(load.thirdPartyReward ?? {});
    if (firsts.length === 0 && !hireable.some((name) => this.offeredClasses.has(name))) {
      const wanted = [...new Set([...classes, ...hireable])];
      const detail = wanted.length > 0 ? `no truck is of the class ${firstFew(wanted)}` : 'no class may carry it';
      return { reason: 'no class', detail };
    }
    const inTime = firsts.filter(({ period }) => period <= load.latest);
    const offers = (this.offers.get(load.from) ?? []).filter(
      ({ period, vehicleClass }) => period >= load.earliest && period <= load.latest && hireable.includes(vehicleClass),
    );
    if (inTime.length === 0 && offers.length === 0) {
      const first = Math.min(...firsts.map(({ period }) => period));
      const when = first < this.instance.periods ? `before ${periodName(this.instance.calendar, first)}` : 'in time';
      return { reason: 'out of reach', detail: `no truck that may carry it can be at ${load.from} ${when}` };
    }
    return this.whyNotTaken(load, inTime, offers);
  }

  private whyNotTaken(load: Load, inTime: { name: string; period: number }[], offers: Vehicles[]): Why {
    const hire = ({ vehicleClass, period }: Vehicles): number => this.gain(load, 'third-party', vehicleClass, period);
    const isExamined = this.trucks !== undefined && this.ways.steps < MOST_STEPS;
    const chance = [
      ...offers
        .filter((offer) => this.unusedOffers.has(offer))
        .map((offer) => ({ who: 'a third party', cents: hire(offer) })),
      ...(isExamined ? inTime.map(({ name }) => this.bestChance(load, name)) : []),
    ].reduce(better, undefined);
    if (chance !== undefined && chance.cents > 0) {
      return { reason: 'overlooked', detail: `${chance.who} has time for it, and would gain ${money(chance.cents)}` };
    }
    if (!isExamined) return { reason: 'not examined', detail: 'the plan is too large to try each truck' };
    if (chance !== undefined) {
      return { reason: 'unprofitable', detail: `${chance.who} has time for it, but would ${loss(chance.cents)}` };
    }
    const gains = [...inTime.map(({ name, period }) => this.gain(load, 'own', name, period)), ...offers.map(hire)];
    const most = gains.reduce((a, b) => Math.max(a, b));
    if (most <= 0) return { reason: 'unprofitable', detail: `even a truck on the spot would ${loss(most)}` };
    return { reason: 'no truck to spare', detail: 'no truck has time for it between the loads that it has' };
  }

  /** Of carrying a unit over missing it. */
  private gain(load: Load, by: 'own' | 'third-party', vehicleClass: string, period: number): number {
    return net(this.terms.carry(load, by, vehicleClass, period) ?? {}) - net(this.terms.miss(load));
  }

  private bestChance(load: Load, vehicleClass: string): Chance | undefined {
    const { instance, terms } = this;
    const { periods } = instance;
    const [coming, going] = [
      this.ways.around(load.from, vehicleClass, 'to'),
      this.ways.around(load.to, vehicleClass, 'from'),
    ];
    const [tripTime, hold] = [this.lanes.travelTime(load), net(terms.wait(vehicleClass))];
    let best: Chance | undefined;
    for (const { who, from, period, to, until, cents: planned } of this.spells.get(vehicleClass) ?? []) {
      this.ways.steps++;
      for (const come of period <= load.latest ? (coming.get(from) ?? []) : []) {
        const leaves = Math.max(period + come.time, load.earliest);
        const arrives = leaves + tripTime;
        if (leaves > load.latest || arrives > (until ?? arrives)) continue;
        const carried =
          come.cents + hold * (leaves - period - come.time) + this.gain(load, 'own', vehicleClass, leaves);
        for (const end of until === undefined ? [load.to, to, this.bestEnds.get(vehicleClass) ?? to] : [to]) {
          for (const go of going.get(end) ?? []) {
            const free = arrives + go.time;
            if (until === undefined ? go.time > 0 && free - go.last >= periods : free > until) continue;
            const after =
              hold * Math.max(0, (until ?? periods) - free) +
              (until === undefined ? net(terms.end(end, vehicleClass)) : 0);
            best = better(best, { who, cents: carried + go.cents + after - planned });
          }
        }
      }
    }
    return best;
  }
}

const money = (cents: number): string => formatMoney(fromCents(cents));
const loss = (cents: number): string => (cents === 0 ? 'gain nothing' : `lose ${money(-cents)}`);
