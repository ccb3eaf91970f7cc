// What the random families share. Draws use only arithmetic and square roots, which every machine computes alike.
import type { ByClass, Lane, Load, Vehicles } from '../model/formats/instance.js';
import { fromCents, toCents } from '../model/money.js';
import type { Random } from '../model/random.js';

export interface Place {
  name: string;
  x: number;
  y: number;
}

export const round = (money: number): number => fromCents(toCents(money));

export const byClass = (classes: readonly string[], money: (rank: number) => number): ByClass =>
  Object.fromEntries(classes.map((name, rank) => [name, round(money(rank))]));

/** S and T, as in the paper, and on through the alphabet. */
export function classNames(count: number): string[] {
  return Array.from({ length: count }, (_, index) => String.fromCharCode(65 + ((18 + index) % 26)));
}

/** Numbered places in the unit square. */
export function drawPlaces(prefix: string, count: number, random: Random): Place[] {
  return Array.from({ length: count }, (_, index) => ({ name: `${prefix}${index}`, x: random(), y: random() }));
}

export const namesOf = (places: readonly { name: string }[]): string[] => places.map(({ name }) => name);

export function straightLine(a: Place, b: Place): number {
  const [dx, dy] = [a.x - b.x, a.y - b.y];
  return Math.sqrt(dx * dx + dy * dy);
}

/** Periods of driving between two points of the unit square, which takes at most `crossing`. */
export function drivingTime(a: Place, b: Place, crossing: number): number {
  return Math.min(1, straightLine(a, b) / 1.1) * crossing;
}

export function pairs<T>(places: readonly T[]): [from: T, to: T][] {
  return places.flatMap((from) => places.filter((to) => to !== from).map((to): [T, T] => [from, to]));
}

export function pickWeighted<T>(items: readonly T[], weight: (item: T) => number, random: Random): T {
  let left = random() * items.reduce((sum, item) => sum + weight(item), 0);
  for (const item of items) {
    left -= weight(item);
    if (left < 0) return item;
  }
  return items[0];
}

/** `length` is in periods of driving, before they are rounded up. Each class costs `step` more to run than the last. */
export function laneOf(from: string, to: string, length: number, classes: readonly string[], step = 0.25): Lane {
  const emptyCost = byClass(classes, (rank) => (1 + 6 * length) * (1 + rank * step));
  return { from, to, travelTime: Math.max(1, Math.ceil(length)), emptyCost };
}

/** What a load usually earns on a lane of this length. */
export const usualRate = (length: number): number => 8 + 14 * length;

/** Each class can carry a load with this chance, and at least one can. */
export function drawCarriers(classes: readonly string[], random: Random, chance = 0.75): string[] {
  const able = classes.filter(() => random() < chance);
  return able.length > 0 ? able : [random.pick(classes)];
}

/** An own truck earns about the rate; a third party leaves a thin margin, or a loss. */
export function drawRewards(
  rate: number,
  carriers: readonly string[],
  random: Random,
): Pick<Load, 'ownReward' | 'thirdPartyReward'> {
  return {
    ownReward: byClass(carriers, () => rate * random.uniform(0.7, 1.3)),
    thirdPartyReward: byClass(carriers, () => rate * random.uniform(-0.1, 0.25)),
  };
}

/** Trucks enter in the first three periods, as trips from before the horizon end. */
export function drawFleet(
  trucks: number,
  { locations, classes, periods }: { locations: readonly string[]; classes: readonly string[]; periods: number },
  random: Random,
): Vehicles[] {
  const rows = [0, 1, 2]
    .slice(0, periods)
    .flatMap((period) =>
      locations.flatMap((location) => classes.map((vehicleClass) => ({ location, period, vehicleClass, count: 0 }))),
    );
  for (let truck = 0; truck < trucks; truck++) random.pick(rows).count++;
  return rows.filter((row) => row.count > 0);
}

/** `drawTrade` numbers it, and says when it opens. */
export type DrawnLoad = Omit<Load, 'id' | 'earliest'>;

interface Trade {
  periods: number;
  loadsPerPeriod: number;
  drawLoad(earliest: number): DrawnLoad;
  /** Where third parties offer trucks, and the chance that they do in a period and class. */
  offers?: { locations: readonly string[]; classes: readonly string[]; chance: number };
}

/** Draws period by period, so that a longer horizon extends a shorter one with the same seed. */
export function drawTrade(
  { periods, loadsPerPeriod, drawLoad, offers }: Trade,
  random: Random,
): { thirdParty: Vehicles[]; loads: Load[] } {
  const loads: Load[] = [];
  const thirdParty: Vehicles[] = [];
  for (let period = 0; period < periods; period++) {
    while (loads.length < (period + 1) * loadsPerPeriod) {
      const load = drawLoad(period);
      loads.push({ id: `D${loads.length}`, earliest: period, ...load, latest: Math.min(periods - 1, load.latest) });
    }
    if (offers === undefined) continue;
    for (const location of offers.locations) {
      for (const vehicleClass of offers.classes.filter(() => random() < offers.chance)) {
        thirdParty.push({ location, period, vehicleClass, count: random.int(1, 2) });
      }
    }
  }
  return { thirdParty, loads };
}
