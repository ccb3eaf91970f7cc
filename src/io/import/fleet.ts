import { InputError, show } from '../../model/errors.js';
import { formatTime, isoTime, MINUTE } from '../../model/formats/calendar.js';
import {
  type EndValue,
  type Instance,
  keyOf,
  type Lane,
  type LoadTerms,
  type TruckLabel,
  type Vehicles,
} from '../../model/formats/instance.js';
import { LIMITS } from '../../model/formats/limits.js';
import { groupBy } from '../../model/group-by.js';
import { formatMoney } from '../../model/money.js';
import { didYouMean } from '../../model/suggest.js';
import { counted, firstFew } from '../../model/wording.js';
import type { Account } from './account.js';
import { addTo } from './collections.js';
import type { Frame } from './frame.js';
import type { TruckRow } from './read/trucks.js';
import type { ImportSettings } from './settings.js';
import { spreadTrucks } from './spread.js';

/** Own trucks as they enter, in the class of their equipment. */
type Entering = Vehicles & Partial<Pick<TruckRow, 'id' | 'home' | 'free' | 'isBusy'>>;

const locationOf = (typed: string, { locations, places }: Frame): string => locations.nameOf(places.numberOf(typed));

/** A row of trucks under the instance's own names. Without a period, it gave no time. */
function placed(truck: TruckRow, frame: Frame): TruckRow {
  const { timeline, equipment } = frame;
  const { location, vehicleClass, free, period, isBusy } = truck;
  // As after any load, a busy truck is free only once the period of its delivery is over.
  const freed = free === undefined ? period : timeline.periodOf(free + (isBusy ? timeline.period - 1 : 0));
  return {
    ...truck,
    location: locationOf(location, frame),
    vehicleClass: equipment.classOf(vehicleClass),
    period: isBusy ? Math.max(freed ?? 0, period ?? 0) : freed,
  };
}

/** Trucks that are free before the start, or that give no time, enter in period 0. */
function entering(frame: Frame, { trucks = 0, returnHome }: ImportSettings, account: Account): Entering[] {
  const { fleet, timeline } = frame;
  if (fleet === undefined) {
    account.assume(`${counted(trucks, 'truck')} start in period 0, spread over origins and classes as the loads are`);
    return spreadTrucks(trucks, frame);
  }
  const rows = fleet.rows.map((row) => placed(row, frame));
  const isLate = ({ period = 0 }: TruckRow): boolean => period >= timeline.periods;
  if (rows.some(isLate)) {
    const late = firstFew(rows.filter(isLate).map(({ row }) => row));
    const end = `the horizon ends at ${formatTime(timeline.timeOf(timeline.periods))}`;
    account.warn(`${fleet.source}: left out the trucks that are not free before ${end}, in rows ${late}`);
  }
  if (rows.some(({ period = -1 }) => period < 0)) {
    account.assume(`${fleet.source}: trucks with no time, or one before the start, are free from period 0`);
  }
  const homeOf = ({ home }: TruckRow): string => (returnHome && home ? locationOf(home, frame) : home);
  return rows
    .filter((row) => !isLate(row))
    .map((row) => ({ ...row, home: homeOf(row), period: Math.max(0, row.period ?? 0) }));
}

/** The own trucks. An end value goes by class, so with `--return-home` each home of an equipment is a class. */
export class Fleet {
  readonly trucks: readonly Entering[];
  /** The instance's classes. */
  readonly classes: string[];
  private readonly homes = new Map<string, { name: string; home: string }[]>();

  constructor(
    frame: Frame,
    private readonly settings: ImportSettings,
    private readonly account: Account,
  ) {
    const { names: equipment, carriersOf } = frame.equipment;
    this.trucks = entering(frame, settings, account);
    const asked = new Set(frame.trips.flatMap(carriersOf));
    for (const name of new Set(this.trucks.map(({ vehicleClass }) => vehicleClass))) {
      if (!asked.has(name)) account.warn(`no order asks for the fleet's class ${show(name)}${didYouMean(name, asked)}`);
    }
    for (const [kind, own] of groupBy(settings.returnHome ? this.trucks : [], (truck) => truck.vehicleClass)) {
      const homes = [...new Set(own.map(({ home, location }) => home || location))].sort();
      this.homes.set(
        kind,
        homes.map((home) => ({ name: homes.length > 1 ? `${kind} (${home})` : kind, home })),
      );
    }
    // Third parties have no home.
    const hired = settings.thirdPartyMargin === undefined ? [] : equipment;
    this.classes = [...new Set([...equipment.flatMap((kind) => this.classesWith(kind)), ...hired])];
  }

  classesWith(equipment: string): string[] {
    return this.homes.get(equipment)?.map(({ name }) => name) ?? [equipment];
  }

  /** The instance's lists of trucks. */
  lists(
    locations: readonly string[],
    lanes: readonly Lane[],
  ): Pick<Instance, 'fleet' | 'optionalFleet' | 'endValue' | 'truckLabels'> {
    const { truckCost: cost, returnHome } = this.settings;
    const isOptional = ({ isBusy }: Entering): boolean => cost !== undefined && !isBusy;
    const [sure, optional] = [this.trucks.filter((truck) => !isOptional(truck)), this.trucks.filter(isOptional)];
    const entries = groupBy(
      optional.map((truck) => this.vehiclesOf(truck)),
      (row) => keyOf(row.location, row.period, row.vehicleClass),
    );
    if (cost !== undefined) {
      const busy = sure.length > 0 ? `, but for the ${counted(sure.length, 'truck')} already under way` : '';
      this.account.assume(
        `every truck is optional, and costs ${formatMoney(cost)} if it is used (--truck-cost)${busy}`,
      );
    }
    this.account.assume(
      `a truck ${returnHome ? 'pays for running empty to its home, or else to where it started' : 'may end anywhere'} (--return-home)`,
    );
    const isLabelled = returnHome || this.trucks.some(({ id, home, free }) => id || home || free !== undefined);
    return {
      fleet: sure.map((truck) => this.vehiclesOf(truck)),
      ...(cost !== undefined && {
        optionalFleet: [...entries.values()].map((same) => ({
          ...same[0],
          count: same.reduce((sum, { count }) => sum + count, 0),
          cost,
        })),
      }),
      ...(returnHome && { endValue: this.endValues(locations, lanes) }),
      ...(isLabelled && {
        truckLabels: [...sure, ...optional].filter(({ count }) => count > 0).map((truck) => this.labelOf(truck)),
      }),
    };
  }

  private vehiclesOf({ location, period, vehicleClass, count, home }: Entering): Vehicles {
    const own = this.homes.get(vehicleClass)?.find((variant) => variant.home === (home || location));
    return { location, period, vehicleClass: own?.name ?? vehicleClass, count };
  }

  private labelOf(truck: Entering): TruckLabel {
    const { id, free, vehicleClass: equipment } = truck;
    const home = truck.home || (this.settings.returnHome ? truck.location : '');
    return {
      ...(id && { id }),
      ...this.vehiclesOf(truck),
      equipment,
      ...(home && { home }),
      ...(free !== undefined && { free: isoTime(Math.ceil(free / MINUTE) * MINUTE) }),
    };
  }

  private endValues(locations: readonly string[], lanes: readonly Lane[]): EndValue[] {
    const arriving = groupBy(lanes, ({ to }) => to);
    const dearest = lanes.reduce((most, { emptyCost = {} }) => Math.max(most, emptyCost[this.classes[0]]), 0);
    const cutOff = new Set<string>();
    const rows = [...this.homes.values()].flat().flatMap(({ name: vehicleClass, home }) => {
      const costs = new Map(arriving.get(home)?.map(({ from, emptyCost = {} }) => [from, emptyCost[vehicleClass]]));
      if (costs.size < locations.length - 1) cutOff.add(home);
      return locations.map((location) => ({
        location,
        vehicleClass,
        value: location === home ? 0 : 0 - (costs.get(location) ?? dearest),
      }));
    });
    if (cutOff.size > 0) {
      this.account.warn(
        `not every place has a distance to the homes ${firstFew([...cutOff].map(show))}, so that way costs as much as the longest lane`,
      );
    }
    return rows.filter(({ value }) => value !== 0);
  }
}

/** Offers wherever and whenever a load could take one: `--third-party-trucks` of each class, and those of the file. */
export function offersOf(
  frame: Frame,
  loads: readonly LoadTerms[],
  { thirdPartyTrucks = 0 }: ImportSettings,
): Vehicles[] {
  const rows = frame.thirdParty?.rows.map((row) => placed(row, frame)) ?? [];
  const offered = new Map<string, number>();
  for (const { location, vehicleClass, period, count } of rows) {
    addTo(offered, keyOf(location, vehicleClass, period ?? 'always'), count);
  }
  const offers: Vehicles[] = [];
  const windows = loads.flatMap((load) => Object.keys(load.thirdPartyReward ?? {}).map((name) => ({ load, name })));
  for (const same of groupBy(windows, ({ load, name }) => keyOf(load.from, name)).values()) {
    const [location, vehicleClass] = [same[0].load.from, same[0].name];
    const always = thirdPartyTrucks + (offered.get(keyOf(location, vehicleClass, 'always')) ?? 0);
    let period = 0;
    for (const { load } of same.sort((a, b) => a.load.earliest - b.load.earliest)) {
      for (period = Math.max(period, load.earliest); period <= load.latest; period++) {
        const count = always + (offered.get(keyOf(location, vehicleClass, period)) ?? 0);
        if (count > 0) offers.push({ location, period, vehicleClass, count });
      }
      if (offers.length > LIMITS.rows) {
        throw new InputError(`the third-party offers come to more than ${LIMITS.rows} rows; give a longer --period`);
      }
    }
  }
  return offers;
}
