import { show } from '../../model/errors.js';
import { formatDuration, HOUR, isoTime, MINUTE } from '../../model/formats/calendar.js';
import type { Load, LoadLabels } from '../../model/formats/instance.js';
import { formatMoney, roundToCent } from '../../model/money.js';
import { counted } from '../../model/wording.js';
import { numbersOf } from '../tables/grid.js';
import type { Fleet } from './fleet.js';
import type { Frame } from './frame.js';
import type { Facts } from './gather.js';
import { sameFor } from './network/lanes.js';
import { periodsIn } from './pace.js';
import type { OrderField } from './read/headings.js';
import type { OrderTable } from './read/qualifiers.js';
import { asLabel, DEFAULTS, type ImportSettings, ONE } from './settings.js';
import type { Trip } from './trips.js';

/** The charge for being late even after the first pickup. */
function lateAnyway({ pickup, duration, deadline = Number.POSITIVE_INFINITY }: Trip, lateCost: number): number {
  return roundToCent((Math.max(0, pickup + duration - deadline) / HOUR) * lateCost);
}

/** A load for each trip, in the same order. */
export function loadsOf(
  { trips, timeline, equipment, locations }: Frame,
  fleet: Fleet,
  { loadedCost = 0, lateCost = 0, handling, thirdPartyMargin }: ImportSettings,
): Load[] {
  const { nameOf, centreOf } = locations;
  return trips.map((trip): Load => {
    const { id, from, to, count, penalty, length, duration, price } = trip;
    const drivesItsLane =
      trip.distance === undefined && !handling && from !== to && centreOf(from) === from && centreOf(to) === to;
    const [window, late] = [timeline.windowOf(trip), lateAnyway(trip, lateCost)];
    const onTime = Math.max(trip.pickup, (trip.deadline ?? Number.POSITIVE_INFINITY) - duration);
    const due = window.earliest + timeline.periodOf(onTime) - timeline.periodOf(trip.pickup);
    const carriers = equipment.carriersOf(trip);
    const own = carriers.flatMap((kind) => fleet.classesWith(kind));
    return {
      id,
      from: nameOf(from),
      to: nameOf(to),
      ...(!drivesItsLane && { travelTime: periodsIn(duration, timeline.period) }),
      ...window,
      ...(lateCost > 0 && due < window.latest && { lateCost: roundToCent((lateCost * timeline.period) / HOUR), due }),
      count,
      ownReward: sameFor(own, roundToCent(price - loadedCost * length - late)),
      ...(thirdPartyMargin !== undefined && {
        thirdPartyReward: sameFor(carriers, roundToCent((price * thirdPartyMargin) / 100 - late)),
      }),
      penalty,
    };
  });
}

export function labelsOf(trip: Trip, { lateCost = 0 }: ImportSettings): LoadLabels {
  const { length, price, duration, pickup, deadline } = trip;
  const late = lateAnyway(trip, lateCost);
  return {
    distance: asLabel(length),
    price,
    minutes: asLabel(duration / MINUTE),
    ready: isoTime(pickup),
    ...(deadline !== undefined && { deadline: isoTime(deadline) }),
    ...(late > 0 && { lateAnyway: late }),
  };
}

/** Says what stood in for each column or cell that the orders lack. */
export function accountForGaps(
  table: OrderTable,
  { trips, unit }: Facts,
  { window = DEFAULTS.window, penalty = DEFAULTS.penalty, rate, loadedCost, lateCost }: ImportSettings,
): void {
  const { account } = table;
  const fill = (field: OrderField, assumption: string, isGap = ({ row }: Trip) => table.isEmpty(row, field)): void => {
    const gaps = table.has(field) ? trips.filter(isGap).length : trips.length;
    if (gaps > 0) account.assume(assumption + (table.has(field) ? `, in ${counted(gaps, 'row')} without one` : ''));
  };
  fill('id', "an order's id is its row's number");
  fill('count', 'the count is 1');
  if (trips.some(({ count }) => count > 1)) {
    account.assume(`${show(table.headingOf('count'))} counts truckloads, and the price and the penalty are for each`);
  }
  if (trips.some(({ pickup, latest }) => latest <= pickup + window)) {
    const after = window > 0 ? `${formatDuration(window)} after ` : '';
    fill('latest', `the latest pickup is ${after}the pickup time (--window)`);
  }
  fill('price', `the price is ${rate} a ${ONE[unit]} (--rate)`, ({ tariff }) => !tariff);
  if (loadedCost !== undefined) account.assume(`running loaded costs ${loadedCost} a ${ONE[unit]} (--loaded-cost)`);
  else
    account.warn(
      `the whole price counts as profit, since running loaded costs nothing; --loaded-cost gives its cost for a ${ONE[unit]}`,
    );
  if (table.has('delivery')) fill('delivery', 'there is no deadline');
  if (lateCost !== undefined) {
    const late = counted(trips.filter((trip) => lateAnyway(trip, 1) > 0).length, 'order');
    account.assume(`an hour late costs ${formatMoney(lateCost)} (--late-cost), and ${late} cannot be on time`);
  } else if (table.has('delivery')) account.assume('a pickup must leave time to meet the deadline (--late-cost)');
  fill('penalty', `the penalty for a missed load is ${formatMoney(penalty)} (--penalty)`);
  if (table.has('distance')) fill('distance', 'the distance is that between the two places');
  if (rate !== undefined && trips.every(({ tariff }) => tariff)) {
    account.assume('--rate is not used, since every order has a price; "--column price=" ignores those');
  }
  const local = trips.filter(({ from, to, distance, length }) => from === to && distance === undefined && length === 0);
  if (local.length > 0) {
    const rows = numbersOf(local.map(({ row }) => row));
    table.warn(`orders that start and end in one place, with no distance, take one period: rows ${rows}`);
  }
}
