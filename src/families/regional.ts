import { z } from 'zod';
import type { Family } from '../model/family.js';
import type { ByClass, Instance, Lane, Load, Vehicles } from '../model/instance.js';
import { fromCents, toCents } from '../model/money.js';
import type { Random } from '../model/random.js';

const size = (least: number, most: number, usual: number, description: string): z.ZodDefault<z.ZodInt> =>
  z.int().min(least).max(most).default(usual).describe(description);

const options = z.object({
  locations: size(2, 1000, 3, 'towns on the map'),
  periods: size(1, 100_000, 7, 'length of the horizon'),
  classes: size(1, 26, 2, 'vehicle classes'),
  trucks: z.int().min(0).max(10_000_000).optional().describe('own trucks (default: 10 a location, and at least 34)'),
  loadsPerPeriod: z
    .number()
    .min(0)
    .max(100_000)
    .optional()
    .describe('loads that open in a period (default: 2 a location)'),
  maxCount: size(1, 1_000_000, 4, 'most truckloads in one load'),
  maxWindow: size(1, 100_000, 3, 'most periods in a pickup window'),
  maxTravelTime: size(1, 1000, 4, 'periods to cross the map'),
  thirdParty: z.number().min(0).max(1).default(0.3).describe('chance of an offer at a location, period and class'),
  penalty: z.number().min(0).default(20).describe('largest penalty for a missed load'),
  holdCost: z.number().min(0).default(0).describe('cost of waiting a period'),
});
type Options = z.infer<typeof options>;

interface Town {
  name: string;
  x: number;
  y: number;
  /** Drawn apart, so that trade is unbalanced and trucks must run empty. */
  exports: number;
  imports: number;
}

const round = (money: number): number => fromCents(toCents(money));

/** Periods of driving, before they are rounded up. */
function distance(a: Town, b: Town, { maxTravelTime }: Options): number {
  const [dx, dy] = [a.x - b.x, a.y - b.y];
  return Math.min(1, Math.sqrt(dx * dx + dy * dy) / 1.1) * maxTravelTime;
}

function pickWeighted(towns: Town[], weight: 'exports' | 'imports', random: Random): Town {
  let left = random() * towns.reduce((sum, town) => sum + town[weight], 0);
  for (const town of towns) {
    left -= town[weight];
    if (left < 0) return town;
  }
  return towns[0];
}

function drawLoad(id: string, earliest: number, towns: Town[], classes: string[], o: Options, random: Random): Load {
  const from = pickWeighted(towns, 'exports', random);
  const others = towns.filter((town) => town !== from);
  const to = pickWeighted(others, 'imports', random);
  const rate = 8 + 14 * distance(from, to, o);
  const able = classes.filter(() => random() < 0.75);
  const carriers = able.length > 0 ? able : [random.pick(classes)];
  const rewards = (least: number, most: number): ByClass =>
    Object.fromEntries(carriers.map((name) => [name, round(rate * random.uniform(least, most))]));
  return {
    id,
    from: from.name,
    to: to.name,
    earliest,
    latest: Math.min(o.periods - 1, earliest + random.int(0, o.maxWindow - 1)),
    count: random.int(1, o.maxCount),
    ownReward: rewards(0.7, 1.3),
    thirdPartyReward: rewards(-0.1, 0.25),
    penalty: round(o.penalty * random.uniform(0.25, 1)),
  };
}

/** Trucks enter in the first three periods, as trips from before the horizon end. */
function drawFleet(towns: Town[], classes: string[], o: Options, random: Random): Vehicles[] {
  const rows = [0, 1, 2]
    .slice(0, o.periods)
    .flatMap((period) =>
      towns.flatMap((town) => classes.map((vehicleClass) => ({ location: town.name, period, vehicleClass, count: 0 }))),
    );
  for (let truck = o.trucks ?? Math.max(34, 10 * o.locations); truck > 0; truck--) random.pick(rows).count++;
  return rows.filter((row) => row.count > 0);
}

export const regional: Family<Options> = {
  name: 'regional',
  description: 'towns on a map, with unbalanced trade, pickup windows, third parties and penalties',
  options,
  generate({ options: o, seed, random }): Instance {
    const classes = Array.from({ length: o.classes }, (_, index) => String.fromCharCode(65 + ((18 + index) % 26)));
    const towns = Array.from({ length: o.locations }, (_, index) => ({
      name: `L${index}`,
      x: random(),
      y: random(),
      exports: random.uniform(0.2, 1),
      imports: random.uniform(0.2, 1),
    }));
    const lane = (from: Town, to: Town): Lane => {
      const length = distance(from, to, o);
      const emptyCost = Object.fromEntries(
        classes.map((name, rank) => [name, round((1 + 6 * length) * (1 + rank / 4))]),
      );
      return { from: from.name, to: to.name, travelTime: Math.max(1, Math.ceil(length)), emptyCost };
    };
    const fleet = drawFleet(towns, classes, o, random);

    // Period by period, so that a longer horizon extends a shorter one with the same seed.
    const loads: Load[] = [];
    const thirdParty: Vehicles[] = [];
    for (let period = 0; period < o.periods; period++) {
      while (loads.length < (period + 1) * (o.loadsPerPeriod ?? 2 * o.locations)) {
        loads.push(drawLoad(`D${loads.length}`, period, towns, classes, o, random));
      }
      for (const { name: location } of towns) {
        for (const vehicleClass of classes.filter(() => random() < o.thirdParty)) {
          thirdParty.push({ location, period, vehicleClass, count: random.int(1, 2) });
        }
      }
    }

    return {
      version: 1,
      name: `regional-${seed}`,
      periods: o.periods,
      locations: towns.map((town) => town.name),
      vehicleClasses: classes,
      lanes: towns.flatMap((from) => towns.filter((to) => to !== from).map((to) => lane(from, to))),
      holdCost: Object.fromEntries(classes.map((name) => [name, round(o.holdCost)])),
      fleet,
      thirdParty,
      loads,
    };
  },
};
