import { show } from '../../model/errors.js';
import { DAY, HOUR } from '../../model/formats/calendar.js';
import type { Lane } from '../../model/formats/instance.js';
import { groupBy } from '../../model/group-by.js';
import { firstFew } from '../../model/wording.js';
import type { Account } from './account.js';
import { median } from './collections.js';
import type { Facts } from './gather.js';
import { type ImportSettings, KM_IN, ONE } from './settings.js';
import type { Trip } from './trips.js';

/** How many times the median, or the cost of driving, a figure may be before it is doubted. */
const TIMES = { price: 10, belowCost: 10, aboveCost: 100, count: 20, length: 30, samePair: 3, greatCircle: 3 };
/** What trucks do. A shorter trip than `shortKm` may be dear by the km, and its distance is rough. */
const TRUCKS = { longestKm: 8000, longKm: 2000, shortKm: 100, longestTrip: 30 * DAY, usualCount: 10 };
const MOST_SHOWN = 3;

type OfTrip<Value> = (trip: Trip) => Value;

const rounded = (value: number): string =>
  value.toLocaleString(
    'en-US',
    value < 1 ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: value < 100 ? 2 : 0 },
  );

/** Only the few that are shown are put into words. */
function listed<Item>(items: readonly Item[], wordsFor: (item: Item) => string): string {
  const words = items.map((item, index) => (index < MOST_SHOWN ? wordsFor(item) : ''));
  return firstFew(words, MOST_SHOWN);
}

/** Whatever the cause of a misreading, it tends to leave figures far from the rest, or from what trucks can do. */
export function weighFigures(
  { source, trips, unit, roads, places }: Facts,
  lanes: readonly Lane[],
  settings: ImportSettings,
  account: Account,
): void {
  /** Puts a quantity's range and median into the account, and returns the median. */
  const spread = <Item>(name: string, items: readonly Item[], quantityOf: (item: Item) => number): number => {
    const sorted = Float64Array.from(items.map(quantityOf)).sort();
    const [least, middle, most] = [sorted[0], median(sorted), sorted.at(-1)].map((at) => Number(at?.toPrecision(6)));
    if (items.length > 0) account.figures.push({ name, least, median: middle, most });
    return middle;
  };
  const doubt = (problem: string, isOdd: OfTrip<boolean>, figureOf: OfTrip<string>, advice = ''): void => {
    const odd = trips.filter(isOdd);
    const rows = listed(odd, (trip) => `row ${trip.row.number} (${figureOf(trip)})`);
    if (odd.length > 0) account.warn(`${source}: ${problem}: ${rows}${advice && `; ${advice}`}`);
  };
  const [short, long, longest] = [TRUCKS.shortKm, TRUCKS.longKm, TRUCKS.longestKm].map((km) => km / KM_IN[unit]);
  const inUnit = (distance: number): string => `${rounded(distance)} ${unit}`;

  const moving = trips.filter(({ length }) => length > 0);
  const rate = spread(`price a ${ONE[unit]}`, moving, ({ price, length }) => price / length);
  spread('hours of a trip', trips, ({ duration }) => duration / HOUR);
  const count = spread('truckloads of an order', trips, (trip) => trip.count);
  const lane = spread(`${unit} of a lane`, lanes, ({ distance = 0 }) => distance);

  const usualLength = median(moving.map(({ length }) => length));
  const cost = Math.max(settings.emptyCost ?? 0, settings.loadedCost ?? 0);
  const priceOf = (trip: Trip): string => `${rounded(trip.price)} for ${inUnit(trip.length)}`;
  // The price of a short trip is judged as that of a longer one.
  const isCheap = ({ price, length }: Trip): boolean =>
    length > 0 &&
    (price / length < cost / TIMES.belowCost || price / Math.min(length, usualLength) < rate / TIMES.price);
  const isDear = ({ price, length }: Trip): boolean =>
    price / Math.max(length, usualLength, short) >
    Math.min(rate * TIMES.price, cost * TIMES.aboveCost || Number.POSITIVE_INFINITY);
  doubt(
    'the price is far below the others, or the cost of driving',
    isCheap,
    priceOf,
    'if it is a rate, --column price=A*B multiplies it',
  );
  doubt('the price is far above the others, or the cost of driving', isDear, priceOf);

  const mostCount = count > TRUCKS.usualCount ? TRUCKS.usualCount : Math.max(1, count) * TIMES.count;
  const isVouchedFor =
    count > TRUCKS.usualCount && /load|truck|carga|via[gj]e|^count$/i.test(account.files[0].columns.count);
  doubt(
    'an order of so many truckloads is rare',
    (trip) => trip.count > mostCount && (!isVouchedFor || trip.count > count * TIMES.count),
    (trip) => rounded(trip.count),
    'if these count goods, "--column count=" ignores them',
  );

  const isFar = (length: number, usual: number): boolean =>
    length > longest || (length > long && length > usual * TIMES.length);
  const isLong = ({ length, duration }: Trip): boolean => isFar(length, usualLength) || duration > TRUCKS.longestTrip;
  doubt(
    'the trip is far longer than the others, or than trucks drive',
    isLong,
    (trip) => `${inUnit(trip.length)}, ${rounded(trip.duration / DAY)} days`,
    'look at the unit of its distance',
  );
  const farLanes = trips.some(isLong)
    ? []
    : lanes.filter(({ distance = 0 }) => isFar(distance, lane)).sort((a, b) => (b.distance ?? 0) - (a.distance ?? 0));
  if (farLanes.length > 0) {
    const named = listed(
      farLanes,
      ({ from, to, distance = 0 }) => `${show(from)} to ${show(to)} (${inUnit(distance)})`,
    );
    account.warn(`these lanes are far longer than the others, or than trucks drive: ${named}`);
  }

  const pairOf = ({ from, to }: Trip): number => Math.min(from, to) * places.size + Math.max(from, to);
  const usualOf = new Map<number, number>();
  for (const [pair, same] of groupBy(trips, pairOf)) usualOf.set(pair, median(same.map(({ length }) => length)));
  const differs = (a: number, b: number, times: number): boolean =>
    Math.abs(a - b) > 2 * short && Math.max(a, b) > times * Math.min(a, b);
  const strays = (trip: Trip): boolean =>
    trip.from !== trip.to && differs(trip.length, usualOf.get(pairOf(trip)) ?? 0, TIMES.samePair);
  doubt(
    'the distance is far from that of other orders between the same places',
    strays,
    (trip) => `${inUnit(trip.length)}, against ${rounded(usualOf.get(pairOf(trip)) ?? 0)}`,
  );
  const straightOf = ({ from, to }: Trip): number => (roads.greatCircleKm(from, to) ?? Number.NaN) / KM_IN[unit];
  const defiesMap = (trip: Trip): boolean =>
    trip.from !== trip.to &&
    (trip.length < 0.8 * straightOf(trip) - short / 2 ||
      (trip.length > straightOf(trip) && differs(trip.length, straightOf(trip), TIMES.greatCircle)));
  doubt(
    'the distance does not fit the coordinates',
    defiesMap,
    (trip) => `${inUnit(trip.length)}, against ${rounded(straightOf(trip))} in a straight line`,
  );
}
