import ms from 'ms';
import { z } from 'zod';
import { DAY, formatDuration, LONGEST_PERIOD_MINUTES, MINUTE } from '../../model/formats/calendar.js';
import { LIMITS } from '../../model/formats/limits.js';
import { cost } from '../../model/formats/schema-parts.js';
import type { ReadOptions } from '../read-options.js';

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const UNITS = ['km', 'miles'] as const;
export type Unit = (typeof UNITS)[number];
/** What a file may measure in. Metres are always converted. */
export type FileUnit = Unit | 'metres';
export const KM_IN: Record<FileUnit, number> = { km: 1, miles: 1.609344, metres: 0.001 };
export const ONE: Record<Unit, string> = { km: 'km', miles: 'mile' };

export const convert = (distance: number, from: FileUnit, to: Unit): number =>
  from === to ? distance : (distance * KM_IN[from]) / KM_IN[to];

/** A distance as sheets show it, with digits enough to work a cost out again. */
export const asLabel = (distance: number): number => Math.round(distance * 1000) / 1000;

export const DEFAULTS = { period: DAY, window: 0, penalty: 0, holdCost: 0, detour: 1.3, kmADay: 700 };

/** A bare number has no unit, so only 0 is taken. */
function minutesOf(duration: string): number {
  const parts = duration.trim().split(/(?<=[a-z])\s*(?=\d)/i);
  // ms would read the month in "1M" as a minute. Past a year's twelve, minutes are meant.
  const isDuration = (part: string): boolean =>
    /[a-z]$|^0$/i.test(part) && !(parts.length === 1 && /\d\s*M$/.test(part) && Number.parseFloat(part) <= 12);
  const lengths = parts.map((part) => (isDuration(part) ? ms(part as ms.StringValue) : Number.NaN));
  return Math.round(lengths.reduce((sum, length) => sum + length, 0)) / MINUTE;
}

/** From text to milliseconds. */
function duration(leastMinutes: number) {
  const fits = (minutes: number): boolean =>
    Number.isInteger(minutes) && minutes >= leastMinutes && minutes <= LONGEST_PERIOD_MINUTES;
  const rule = `must be a duration such as 30m, 4h or 1d, in whole minutes from ${leastMinutes}m to 366d; for a month, give its days`;
  return z
    .string(rule)
    .refine((given) => fits(minutesOf(given)), rule)
    .transform((given) => minutesOf(given) * MINUTE);
}

const text = z.string().min(1);
const amount = z.number().min(0).max(1e9);
const positive = z.number().min(1e-3).max(1e9);
const count = z.int().min(0).max(LIMITS.count);
const percentage = z.number().min(-1000).max(100);

/** How an order list is read, with each flag's help. docs/import.md explains them. */
export const SETTING_RULES = {
  name: text.describe("the instance's name (default: that of the order list)"),
  sheet: text.describe('the sheet of a workbook that holds the orders'),
  column: z
    .array(text)
    .describe('FIELD=HEADING names a column, A+B joins two, A*B multiplies them, FIELD= ignores one; may be repeated'),
  where: z.array(text).describe('HEADING=VALUE or HEADING!=VALUE keeps only those orders; may be repeated'),
  skipBadRows: z.boolean().describe('leave out and list the orders that cannot be read'),

  period: duration(1).describe(`the length of a period, such as 4h (default: ${formatDuration(DEFAULTS.period)})`),
  window: duration(0).describe(`how long a load waits, if it has no latest (default: ${DEFAULTS.window})`),
  start: text.describe('when period 0 begins (default: the midnight before the first pickup)'),
  end: text.describe('leave out the pickups from this time on'),
  keepOpen: z.boolean().describe('keep the orders from before --start whose windows are still open'),
  dateOrder: z.enum(DATE_ORDERS).describe('dmy, mdy or ymd, where the dates do not show it'),
  year: z.int().min(1970).max(9998).describe('the year of dates that have none'),

  rate: amount.describe('the price for a unit of distance, where an order has no price'),
  penalty: cost.describe(`for a missed load that has none of its own (default: ${DEFAULTS.penalty})`),
  emptyCost: amount.describe('the cost of running empty, for a unit of distance (needed)'),
  loadedCost: amount.describe('the cost of running loaded, for a unit of distance (default: 0, with a warning)'),
  lateCost: amount.describe('makes deadlines soft, at this cost for each hour late'),
  holdCost: amount.describe(`the cost of waiting for a day (default: ${DEFAULTS.holdCost})`),

  distances: text.describe('a matrix of distances, or a list of pairs'),
  places: text.describe('a table of name, latitude and longitude'),
  country: text.describe('look towns up in an offline gazetteer of this country, such as US, or US,CA'),
  detour: positive.describe(`road distance over the great circle (default: ${DEFAULTS.detour})`),
  unit: z.enum(UNITS).describe('km or miles (default: what the heading of the distances says, else km)'),
  speed: positive.describe(`the distance that a truck covers in a day (default: ${DEFAULTS.kmADay} km)`),
  roadSpeed: positive.describe('in place of --speed: the distance driven in an hour; deadlines then count'),
  drive: duration(1).describe('with --road-speed: the driving after which a trip has a rest, such as 11h'),
  rest: duration(1).describe('the length of that rest, such as 10h'),
  handling: duration(0).describe("loading and unloading, added once to every load's time (default: 0)"),
  regions: z.int().min(1).describe('merge nearby places into this many regions'),

  fleet: text.describe('a table of trucks: location and, optionally, id, class, count, home and when they are free'),
  fleetColumn: z.array(text).describe('as --column, for id, location, lat, lon, home, class, count, free and period'),
  fleetWhere: z.array(text).describe('as --where, for the fleet'),
  trucks: count.describe('in place of --fleet: spread this many over the origins and classes'),
  truckCost: cost.describe('makes every truck optional, at this cost for the horizon if it is used'),
  returnHome: z.boolean().describe('charge each truck for running empty to its home, or else its start, at the end'),
  thirdParty: text.describe('a table of third-party trucks on offer, laid out as the fleet is'),
  thirdPartyTrucks: count.describe('on offer at each origin, in each period and class'),
  thirdPartyMargin: percentage.describe(
    "the percentage of a load's price that is earned when a third party carries it",
  ),

  cycle: duration(1).describe('fold the orders into one cycle of uncertain demand, such as 7d'),
  testCycles: z.int().min(1).describe('keep this many last cycles out of the means'),
  scenariosOut: text.describe('a file of scenarios: the test cycles, for simulate, or without any, every cycle'),
  trainScenariosOut: text.describe('a file of scenarios for train: the cycles that make the means'),
};

/** Durations are in milliseconds. */
export type ImportSettings = Partial<z.output<z.ZodObject<typeof SETTING_RULES>>> & Omit<ReadOptions, 'warn'>;

/** Without a speed by the hour, trips are timed too roughly for deadlines that nobody asked for. */
export const readsDeadlines = ({ roadSpeed, lateCost }: ImportSettings): boolean =>
  (roadSpeed ?? lateCost) !== undefined;
