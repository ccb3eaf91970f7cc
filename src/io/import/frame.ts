import { show } from '../../model/errors.js';
import { groupBy } from '../../model/group-by.js';
import { counted, firstFew } from '../../model/wording.js';
import type { Account } from './account.js';
import { addTo } from './collections.js';
import { requireFewLanes } from './fit.js';
import type { Facts } from './gather.js';
import { regionsOf } from './network/regions.js';
import { halfNamed, type Register } from './register.js';
import type { ImportSettings } from './settings.js';
import { Timeline } from './timeline.js';
import type { Trip } from './trips.js';

/** The facts, with the instance's own periods and names. */
export interface Frame extends Facts {
  timeline: Timeline;
  equipment: Classes;
  locations: Locations;
}

export function frameOf(facts: Facts, settings: ImportSettings, account: Account): Frame {
  const timeline = new Timeline(facts.trips, facts.span, settings, account);
  const equipment = classesOf(facts, account);
  const locations = locationsOf(facts, timeline, settings, equipment.names, account);
  return { ...facts, timeline, equipment, locations };
}

const ONE_CLASS = 'truck';
const collator = new Intl.Collator('en', { numeric: true });

const EITHER = /\s*[/|,;+]\s*|\s+(?:or|ou|o|oder)\s+/i;

interface Classes {
  names: string[];
  /** Of a row of trucks. */
  classOf(typed: string): string;
  /** The classes that can carry an order. */
  carriersOf(trip: Trip): string[];
}

/** The classes that a cell such as "Van/Reefer" or "VR" offers a choice of, if each is a class of its own. */
function choicesIn(name: string, classes: Register, known: ReadonlySet<number>): number[] | undefined {
  const parts = /^[A-Z]{2,3}$/.test(name) ? [...name] : name.split(EITHER);
  const numbers = parts.map((part) => classes.find(part) ?? -1);
  return new Set(numbers).size > 1 && numbers.every((number) => known.has(number)) ? numbers : undefined;
}

/** The classes of the orders and the trucks. Where the orders have none, all trucks are of one. */
function classesOf({ trips, classes, fleet, thirdParty }: Facts, account: Account): Classes {
  const asked = new Set(trips.flatMap(({ vehicleClass }) => vehicleClass ?? []));
  const typed = [fleet, thirdParty].flatMap((file) => file?.rows.map((row) => row.vehicleClass) ?? []).filter(Boolean);
  const owned = new Set(typed.map((name) => classes.numberOf(name)));
  const known = new Set([...asked, ...owned]);
  const choices = new Map([...known].map((number) => [number, choicesIn(classes.nameOf(number), classes, known)]));
  const numbers = [...known].filter((number) => owned.has(number) || !choices.get(number));
  const names = numbers.map((number) => classes.nameOf(number));
  if (asked.size === 0) {
    const only = names.length === 1 ? names[0] : ONE_CLASS;
    account.assume(`no order names a class, so there is one, ${show(only)}`);
    if (names.length > 1) {
      const advice = '--column class=HEADING names their column';
      account.assume(`the trucks' classes ${firstFew(names.map(show))} are taken as one; ${advice}`);
    }
    return { names: [only], classOf: () => only, carriersOf: () => [only] };
  }
  const open = trips.filter(({ vehicleClass }) => vehicleClass === undefined).length;
  if (open > 0) account.assume(`any class can carry the ${counted(open, 'order')} without one`);
  const { shown } = classes;
  const either = [...choices].flatMap(([number, parts]) =>
    parts ? `${shown(number)} is ${parts.map(shown).join(' or ')}` : [],
  );
  if (either.length > 0) account.assume(`either class will do: ${firstFew(either)}`);
  const partsOf = (number: number): number[] => choices.get(number) ?? [number];
  const carriers = new Map(
    [...asked].map((wish) => {
      const fitting =
        either.length === 0
          ? [wish]
          : numbers.filter((number) => partsOf(number).some((part) => partsOf(wish).includes(part)));
      return [wish, fitting.map((number) => classes.nameOf(number))];
    }),
  );
  const [first] = names;
  return {
    names: names.sort(collator.compare),
    classOf: (name) => (name === '' ? first : classes.nameOf(classes.numberOf(name))),
    carriersOf: ({ vehicleClass }) => carriers.get(vehicleClass ?? -1) ?? names,
  };
}

interface Locations {
  /** By the place that each is named after, in the order of their names. */
  names: Map<number, string>;
  /** The place that stands for a place: the busiest of its region, or else itself. */
  centreOf(place: number): number;
  nameOf(place: number): string;
}

/** The places where a load or a truck is, merged into regions if that is asked for. */
function locationsOf(
  { trips, places, roads, fleet, thirdParty }: Facts,
  timeline: Timeline,
  { regions, returnHome }: ImportSettings,
  classes: readonly string[],
  account: Account,
): Locations {
  const traffic = new Map<number, number>();
  for (const trip of trips) {
    // The test cycles must not shape what a policy is trained on.
    for (const place of [trip.from, trip.to]) addTo(traffic, place, timeline.isTest(trip) ? 0 : trip.count);
  }
  for (const { location } of [fleet, thirdParty].flatMap((file) => file?.rows ?? [])) {
    addTo(traffic, places.numberOf(location), 0);
  }
  for (const { home } of (returnHome && fleet?.rows) || []) if (home) addTo(traffic, places.numberOf(home), 0);
  const spelled = new Map([...traffic.keys()].map((place) => [place, places.nameOf(place)]));
  const requireFew = (count: number): void => requireFewLanes(count, [...spelled.values()], classes);
  requireFew(Math.min(spelled.size, regions ?? spelled.size));
  const halves = halfNamed([...spelled.values()]);
  if (halves.length > 0) account.warn(`these places look like one, but are taken as two: ${firstFew(halves)}`);

  const spellingOf = (place: number): string => spelled.get(place) as string;
  const sorted = [...spelled.keys()].sort((a, b) => collator.compare(spellingOf(a), spellingOf(b)));
  const trafficOf = (place: number): number => traffic.get(place) ?? 0;
  const busiestFirst = sorted.toSorted((a, b) => trafficOf(b) - trafficOf(a));
  const merges = regions !== undefined && regions < sorted.length;
  const centres = merges ? regionsOf(busiestFirst, trafficOf, regions, roads) : undefined;
  const centreOf = (place: number): number => centres?.get(place) ?? place;
  const names = new Map(sorted.filter((place) => centreOf(place) === place).map((place) => [place, spellingOf(place)]));
  if (merges) {
    if (names.size > regions) {
      account.warn(`there are ${names.size} regions and not ${regions}, since unconnected places are never merged`);
    }
    requireFew(names.size);
    const members = [...groupBy(busiestFirst, centreOf)];
    const sizes = members.map(([centre, { length }]) => `${show(spellingOf(centre))} (${length})`);
    const merged = `${counted(sorted.length, 'place')} are merged into ${counted(names.size, 'region')}`;
    account.assume(`${merged}, each at its busiest place: ${firstFew(sizes, 12)}`);
  }
  return { names, centreOf, nameOf: (place) => spellingOf(centreOf(place)) };
}
