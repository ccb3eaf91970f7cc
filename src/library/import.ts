import ms from 'ms';
import { z } from 'zod';
import type { Imported } from '../io/import/import.js';
import { DATE_ORDERS, DEFAULTS, UNITS } from '../io/import/settings.js';
import type { Warn } from '../io/read-options.js';
import { InputError } from '../model/errors.js';
import { formatDuration, LONGEST_PERIOD_MINUTES, MINUTE } from '../model/formats/calendar.js';
import { LIMITS } from '../model/formats/limits.js';
import { cost, fields } from '../model/formats/schema-parts.js';
import { importSummary } from '../report/import-text.js';
import { callersSignal } from '../sandbox/caller.js';
import { type Abortable, libraryCall, READ_RULES, text } from './rules.js';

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

const amount = z.number().min(0).max(1e9);
const positive = z.number().min(1e-3).max(1e9);
const count = z.int().min(0).max(LIMITS.count);
const percentage = z.number().min(-1000).max(100);

/** The options of `importOrders`, and in kebab case the flags of `haulbench import` with their help. */
export const IMPORT_RULES = {
  out: text.describe('the instance to write: a .json, .xlsx, .lp or .mps file, or a folder of CSV files (needed)'),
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

  ...READ_RULES,
};

const optionsSchema = fields(IMPORT_RULES).partial().extend({ orders: text });

/** The flags of `haulbench import`, with the same defaults. `orders` is the path of the order list. */
export type ImportOptions = z.input<typeof optionsSchema> & { out: string } & Abortable;

/** What `haulbench import --json` prints. */
export type ImportResult = ReturnType<typeof importSummary> & { version: 1; warnings: string[] };

export function importResultOf(imported: Imported, warnings: string[]): ImportResult {
  return { version: 1, ...importSummary(imported), warnings };
}

/** `config` is one more input that no output may replace. */
export async function runImport(
  options: z.output<typeof optionsSchema> & { config?: string },
  warn: Warn,
): Promise<Imported> {
  const { orders, out = '', scenariosOut, trainScenariosOut, testCycles, fleet } = options;
  if (fleet !== undefined && options.trucks !== undefined) throw new InputError('give --fleet or --trucks, not both');
  if (options.speed !== undefined && options.roadSpeed !== undefined)
    throw new InputError('give --speed or --road-speed, not both');
  const scenarioFiles = [scenariosOut, trainScenariosOut].flatMap((path) => path ?? []);
  const lacks = [
    out === '' && '--out is needed: the instance to write',
    testCycles !== undefined && scenariosOut === undefined && '--scenarios-out is needed with --test-cycles',
    testCycles === undefined &&
      options.cycle === undefined &&
      scenarioFiles.length > 0 &&
      '--cycle is needed for a file of scenarios',
  ].filter((lack) => lack !== false);
  const { requireSafeTargets, writeImported } = await import('../io/import/write.js');
  const inputs = [orders, fleet, options.thirdParty, options.distances, options.places, options.config].flatMap(
    (path) => path ?? [],
  );
  if (out !== '') await requireSafeTargets(out, options, inputs);

  const reader = await import('../io/import/import.js');
  const imported = await reader.importOrders(orders, options, warn, lacks);
  // Reading holds the thread, so a signal that a timer aborts meanwhile is heard only now.
  await new Promise((resolve) => setTimeout(resolve));
  callersSignal()?.throwIfAborted();
  await writeImported(out, options, imported);
  return imported;
}

/** Makes an instance of an order list, and writes it to `out`. Bad input rejects with an `InputError`. */
export function importOrders(options: ImportOptions): Promise<ImportResult> {
  return libraryCall(optionsSchema, options, async (valid) => {
    const warnings: string[] = [];
    return importResultOf(await runImport(valid, (warning) => warnings.push(warning)), warnings);
  });
}
