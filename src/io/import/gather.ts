import { lookAlikes } from '../../model/doubts/look-alike.js';
import { InputError, show } from '../../model/errors.js';
import type { FixedLoad } from '../../model/formats/instance.js';
import { counted, firstFew } from '../../model/wording.js';
import { formatPlace } from '../tables/faults.js';
import type { Account } from './account.js';
import { median } from './collections.js';
import { requireFewLanes } from './fit.js';
import { survey } from './network/survey.js';
import { Pace } from './pace.js';
import { type DistanceFile, type Pair, readDistances } from './read/distances.js';
import { doubtOrders } from './read/ignored-columns.js';
import type { Inputs } from './read/inputs.js';
import { type OrderList, OrderReader, type Registers, type Span, spanOf } from './read/orders.js';
import type { OrderTable } from './read/qualifiers.js';
import { readTrucks, type TruckFile } from './read/trucks.js';
import { ratedBy } from './read/words.js';
import { Register } from './register.js';
import { convert, type ImportSettings, readsDeadlines, type Unit } from './settings.js';
import { measure, type Network, sendOut, type Trip, withinDeadlines } from './trips.js';

/** All that the files say, in their own places and times. */
export interface Facts extends Registers, Network {
  /** Of the orders. */
  source: string;
  trips: Trip[];
  fixedLoads: FixedLoad[];
  span: Span;
  unit: Unit;
  fleet?: TruckFile;
  thirdParty?: TruckFile;
}

/** `--unit` names what the headings may have named wrongly, so it converts nothing. Files that disagree are converted. */
function unitOf(
  { table, qualifiers }: OrderList,
  file: DistanceFile | undefined,
  given: Unit | undefined,
  account: Account,
): { unit: Unit; pairs: Pair[] } {
  const claims = [qualifiers.stated ?? [], file?.unit ? { by: file.source, unit: file.unit } : []].flat();
  const metric = claims.find(({ unit }) => unit === 'metres');
  const [own, rival] = claims.flatMap(({ by, unit }) => (unit === 'metres' ? [] : { by, unit }));
  const prices = [table.headingOf('price'), ...table.rows.slice(0, 200).map((row) => table.text(row, 'price'))];
  const byRate =
    prices.some((text) => ratedBy(text) === 'miles') && !metric
      ? { by: 'a rate by the mile', unit: 'miles' as const }
      : undefined;
  const { by, unit = 'km' } = (given && { by: '--unit', unit: given }) ?? own ?? byRate ?? {};
  const isRenamed = own !== undefined && own.unit !== unit && !table.has('distanceUnit');
  if (isRenamed) account.warn(`${by} says ${unit}, but ${own.by} says ${own.unit}; no distance is converted`);
  if (rival && rival.unit !== own.unit)
    account.warn(
      `the distances are in two units: ${own.by} says ${own.unit}, but ${rival.by} says ${rival.unit}; they are converted to ${unit}`,
    );
  account.assume(`distances are in ${unit}${by === undefined ? ' (--unit)' : `, as ${by} says`}`);
  if (metric) account.assume(`the metres of ${metric.by} are converted to ${unit}`);
  const headed = isRenamed && file?.unit === own.unit ? unit : (file?.unit ?? unit);
  const pairs = file?.pairs.map((pair) => ({ ...pair, distance: convert(pair.distance, pair.unit ?? headed, unit) }));
  return { unit, pairs: pairs ?? [] };
}

/** Other sources stand in for a place that the file lacks, so a slip in its name would pass unseen. */
function accountForUnlisted(file: DistanceFile, trips: readonly Trip[], places: Register, account: Account): void {
  const namesOf = (numbers: number[]): Set<string> =>
    new Set([...new Set(numbers)].map((place) => places.nameOf(place)));
  const used = namesOf(trips.flatMap(({ from, to }) => [from, to]));
  const listed = namesOf(file.names.map((name) => places.numberOf(name)));
  const unlisted = [...used].filter((name) => !listed.has(name));
  if (unlisted.length > 0) account.assume(`${file.source} does not have ${firstFew(unlisted.map(show))}`);
  const slips = lookAlikes([...new Set([...used, ...listed])])
    .filter(([first, second]) => used.has(first) && !used.has(second))
    .map(([first, second]) => `${show(second)} is not taken for ${show(first)}`);
  if (slips.length > 0) account.warn(`${file.source}: ${firstFew(slips)}, though they look like one`);
}

function settleBadRows(table: OrderTable, skipsThem: boolean | undefined, account: Account): void {
  const bad = counted(table.badRows.size, 'bad row');
  if (table.badRows.size === 0) return;
  if (!skipsThem) table.requireNoBadRows(`--skip-bad-rows would leave out the ${bad}`);
  table.tally('bad row', table.badRows.size);
  account.assume(`left out ${bad} (--skip-bad-rows)`);
  for (const { place, message } of table.faults(table.rows)) {
    account.warn(`${formatPlace(place)}: ${message}; the row is left out`);
  }
}

/** Reads the rows of every file, and matches their names. */
export async function gather(inputs: Inputs, settings: ImportSettings, account: Account): Promise<Facts> {
  const { table, dates, qualifiers } = inputs.orders;
  const file =
    settings.distances === undefined ? undefined : await readDistances(settings.distances, settings, account);
  const { unit, pairs } = unitOf(inputs.orders, file, settings.unit, account);
  const span = spanOf(settings, dates);
  const [places, classes] = [new Register(), new Register()];
  const reader = new OrderReader(inputs.orders, settings, unit);
  const orders = reader.read(span, { places, classes });
  // Before any road is searched, unless a search may yet leave most places out.
  if (!(file && settings.skipBadRows)) {
    requireFewLanes(Math.min(places.size, settings.regions ?? places.size), places.names(), classes.names());
  }
  qualifiers.report(orders.map(({ row }) => row));
  doubtOrders(table, orders, readsDeadlines(settings));

  const enter = (source: string, names: readonly string[]): void => {
    const matched = places.matchTowns(names);
    if (matched.length > 0) account.assume(`${source}: ${firstFew(matched)}`);
    for (const name of names) places.numberOf(name);
  };
  if (file) enter(file.source, file.names);
  const [fleet, thirdParty] = [inputs.fleet, inputs.thirdParty].map(
    (list) => list && readTrucks(list, classes.size > 1),
  );
  for (const { source, rows } of [fleet ?? [], thirdParty ?? []].flat()) {
    const locations = rows.map(({ location }) => location);
    enter(source, locations);
  }
  const homes = fleet?.rows.flatMap(({ home }) => home || []) ?? [];
  if (fleet && settings.returnHome) enter(fleet.source, homes);
  const trucks = [...(fleet?.rows ?? []), ...(thirdParty?.rows.map((row) => ({ ...row, home: '' })) ?? [])];

  const evidence = { orders, trucks, listed: pairs, others: reader.otherRoads, unit };
  const roads = await survey(evidence, places, settings, account);
  const network = { places, roads, pace: new Pace(settings, unit, account) };
  const measured = measure(orders, network, file, table, settings.rate);
  const given = measured.filter(({ truck }) => truck !== undefined);
  const fixedLoads = sendOut(given, network, fleet, table, span.start);
  const open = measured.filter(({ truck }) => truck === undefined);
  const trips = settings.lateCost === undefined ? withinDeadlines(open, table) : open;
  settleBadRows(table, settings.skipBadRows, account);
  if (trips.length === 0) {
    const leftOut = account.assumptions.filter((text) => text.startsWith('left out'));
    throw new InputError([`${table.source}: there are no orders to import`, ...leftOut].join('; '));
  }
  table.tally('load', trips.length);
  if (file) accountForUnlisted(file, trips, places, account);
  if ([qualifiers.stated?.unit, file?.unit].includes('metres') && median(trips.map(({ length }) => length)) < 2) {
    account.warn(`read as metres, the distances are too short for trucks; if "m" stands for miles, head them "miles"`);
  }
  const merged = [...places.merged(), ...classes.merged()];
  if (merged.length > 0) account.assume(`these spellings are one name: ${firstFew(merged)}`);
  return { ...network, classes, source: table.source, trips, fixedLoads, span, unit, fleet, thirdParty };
}
