import { centsOf, type Entry } from '../../model/checker/ledger.js';
import { ITEMS, type Item, itemsOf, net } from '../../model/checker/terms.js';
import type { Instance } from '../../model/formats/instance.js';
import { fromCents, toCents } from '../../model/money.js';
import type { Leg, Truck } from './trucks.js';

/** A line of the totals. Those in money, down to the objective, add up to it. */
type Total = [item: string, value: number, unit: string];

const sum = <Row>(rows: readonly Row[], of: (row: Row) => number | undefined): number =>
  rows.reduce((total, row) => total + (of(row) ?? 0), 0);
const only = <E extends Entry>(entries: readonly E[], action: Entry['action']): E[] =>
  entries.filter((entry) => entry.action === action);
const countOf = (entries: readonly Entry[]): number => sum(entries, ({ count }) => count);

export const toTenth = (value: number): number => Math.round(value * 10) / 10;
const percent = (part: number, whole: number): number => (whole > 0 ? toTenth((100 * part) / whole) : 0);

/** In cents. A load without a price brings its reward. */
const revenueOf = (loaded: readonly Entry[]): number =>
  sum(
    loaded,
    ({ load, amounts, count }) => count * (load?.price === undefined ? (amounts.ownRewards ?? 0) : toCents(load.price)),
  );

/** Undefined unless every trip has its distance, since a part would pass for the whole. */
function distanceOf(trips: readonly Entry[], { lanes, loads }: Instance): number | undefined {
  const isKnown = ({ distance }: { distance?: number }): boolean => distance !== undefined;
  if (!(trips.length > 0 ? trips.every(isKnown) : isKnown(lanes[0] ?? loads[0] ?? {}))) return undefined;
  return toTenth(sum(trips, ({ distance = 0, count }) => distance * count));
}

/** Truck-periods within the horizon. */
const periodsOf = (entries: readonly Entry[], { periods }: Instance): number =>
  sum(entries, ({ period, arrival, count }) => count * (Math.min(arrival, periods) - period));

/** How own trucks are used, all together or one alone. */
function useOf(entries: readonly Entry[], instance: Instance) {
  const [loaded, empty, waiting] = (['loaded', 'empty', 'waiting'] as const).map((action) => only(entries, action));
  const [loadedPeriods, emptyPeriods, waitingPeriods] = [loaded, empty, waiting].map((some) =>
    periodsOf(some, instance),
  );
  return {
    loads: countOf(loaded),
    loadedDistance: distanceOf(loaded, instance),
    emptyDistance: distanceOf(empty, instance),
    loadedPeriods,
    emptyPeriods,
    waitingPeriods,
    percentLoaded: percent(loadedPeriods, loadedPeriods + emptyPeriods + waitingPeriods),
  };
}

export const needsRest = ({ minutesUnrested }: Leg): boolean => minutesUnrested !== undefined;
const hoursLateOf = (legs: readonly Leg[]): number => toTenth(sum(legs, ({ minutesLate }) => minutesLate) / 60);
const hasDeadline = ({ minutesLate }: Leg): boolean => minutesLate !== undefined;

export function summaryOf({ legs, fixed }: Truck, instance: Instance) {
  return {
    ...useOf(legs, instance),
    fixedLoads: fixed.length || undefined,
    hoursLate: legs.some(hasDeadline) ? hoursLateOf(legs) : undefined,
    endsAt: legs.at(-1)?.to ?? fixed.at(-1)?.to,
    revenue: fromCents(revenueOf(only(legs, 'loaded'))),
    amount: fromCents(centsOf(legs)),
  };
}

/** Own rewards are taken apart where the loads have their prices. */
function* moneyTotals(instance: Instance, ledger: readonly Entry[]): Iterable<[string, cents: number]> {
  const centsIn = (item: Item): number => sum(ledger, ({ count, amounts }) => count * net({ [item]: amounts[item] }));
  const loaded = only(ledger, 'loaded');
  for (const item of itemsOf(instance)) {
    if (item !== 'ownRewards' || instance.loads.every(({ price }) => price === undefined)) {
      yield [ITEMS[item].label, centsIn(item)];
      continue;
    }
    const priced = loaded.filter(({ load }) => load?.price !== undefined);
    const revenue = revenueOf(loaded);
    const late = sum(priced, ({ load, count }) => count * toCents(load?.lateAnyway ?? 0));
    yield ['revenue', revenue];
    yield ['loaded costs', centsIn(item) + late - revenue];
    if (late > 0) yield ['late costs that no plan avoids', -late];
  }
  yield ['objective', centsOf(ledger)];
}

function* truckTotals({ road }: Instance, trucks: readonly Truck[]): Iterable<Total> {
  const having = (test: (leg: Leg) => boolean): number => trucks.filter(({ legs }) => legs.some(test)).length;
  yield ['trucks that carry a load', having(({ action }) => action === 'loaded'), 'trucks'];
  const housed = trucks.filter(({ label, legs }) => label?.home !== undefined && legs.length > 0);
  const home = housed.filter(({ label, legs }) => legs.at(-1)?.to === label?.home);
  if (housed.length > 0) yield ['trucks that end at home', home.length, 'trucks'];
  if (road?.driveMinutes !== undefined) {
    yield ['trucks that need another rest', having(needsRest), 'trucks'];
    yield ['trucks whose rest would delay a load', having((leg) => leg.restDelaysLoad === true), 'trucks'];
  }
  const legs = trucks.flatMap((truck) => truck.legs);
  const unready = legs.filter(({ missesPickup }) => missesPickup).length;
  if (unready > 0) yield ['pickups that the truck reaches too late', unready, 'loads'];
  if (!legs.some(hasDeadline)) return;
  yield ['late deliveries by own trucks', legs.filter(({ minutesLate }) => minutesLate).length, 'loads'];
  yield ['lateness of own trucks', hoursLateOf(legs), 'hours'];
}

export function* totalsOf(instance: Instance, ledger: readonly Entry[], trucks?: readonly Truck[]): Iterable<Total> {
  const { road, optionalFleet = [], fixedLoads = [] } = instance;
  for (const [item, cents] of moneyTotals(instance, ledger)) yield [item, fromCents(cents), 'money'];
  const { loads, loadedDistance, emptyDistance, percentLoaded } = useOf(ledger, instance);
  yield ['carried by own trucks', loads, 'loads'];
  for (const action of ['outsourced', 'missed'] as const) yield [action, countOf(only(ledger, action)), 'loads'];
  if (itemsOf(instance).includes('lateCosts')) {
    yield ['charged for leaving late', countOf(ledger.filter(({ amounts }) => amounts.lateCosts)), 'loads'];
  }
  if (loadedDistance !== undefined) yield ['loaded distance', loadedDistance, road?.unit ?? ''];
  if (emptyDistance !== undefined) yield ['empty distance', emptyDistance, road?.unit ?? ''];
  if (loadedDistance !== undefined && emptyDistance !== undefined) {
    yield ['share of distance that is empty', percent(emptyDistance, loadedDistance + emptyDistance), '%'];
  }
  yield ['share of time that trucks are loaded', percentLoaded, '%'];
  yield ['own trucks', countOf(only(ledger, 'end')), 'trucks'];
  const spare = sum(optionalFleet, ({ count }) => count) - countOf(only(ledger, 'added'));
  if (optionalFleet.length > 0) yield ['optional trucks not added', spare, 'trucks'];
  if (trucks !== undefined) yield* truckTotals(instance, trucks);
  if (fixedLoads.length === 0) return;
  yield ['fixed orders', fixedLoads.length, 'loads'];
  const fixedRevenue = sum(fixedLoads, ({ price = 0 }) => toCents(price));
  yield ['their revenue, outside the objective', fromCents(fixedRevenue), 'money'];
}
