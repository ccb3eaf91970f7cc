import { z } from 'zod';
import { InputError } from '../model/errors.js';
import type { Family, FamilyContext } from '../model/family.js';
import { type EndValue, forClass, type Instance, type UncertainInstance } from '../model/formats/instance.js';
import { LIMITS } from '../model/formats/limits.js';
import { cost } from '../model/formats/schema-parts.js';
import { round } from './market.js';

/** The options that every family takes. None draws a number, so a seed's map and loads are the same in all variants. */
export const variants = {
  lateCost: cost.optional().describe('cost of each period that a unit leaves after its window opens'),
  truckCost: cost.optional().describe('makes every own truck optional, at this cost for the horizon'),
  returnHome: z.boolean().default(false).describe("each truck ends by paying the empty cost to its class's home"),
  demand: z
    .enum(['known', 'poisson'])
    .default('known')
    .describe('poisson turns each count into the mean of an uncertain one'),
  notice: z
    .int()
    .min(0)
    .max(LIMITS.periods)
    .default(0)
    .describe('periods by which an uncertain count is known before its window opens'),
};

type Variants = z.infer<z.ZodObject<typeof variants>>;

/** For a family that is about which trucks to use: by default each has a cost, and must return to its `home`. */
export function costlyTrucks(usualCost: number, home: string) {
  return {
    truckCost: cost.default(usualCost).describe('what a truck costs for the horizon'),
    returnHome: z.boolean().default(true).describe(`each truck ends by paying the empty cost to its ${home}`),
  };
}

interface PlainFamily<Options> extends Required<Omit<Family<Options>, 'generate'>> {
  /** Unless it gives a name, the instance is named after the family and the seed. */
  generate(context: FamilyContext<Options>): Omit<Instance, 'version' | 'name'> & { name?: string };
}

/** A family that draws a plain instance, and leaves the variants among its options to this. */
export function withVariants<Options extends Variants>(family: PlainFamily<Options>): Family<Options> {
  const generate = (context: FamilyContext<Options>): UncertainInstance =>
    varied({ version: 1, name: `${family.name}-${context.seed}`, ...family.generate(context) }, context.options);
  return { ...family, generate };
}

function varied(plain: Instance, { lateCost, truckCost, returnHome, demand, notice }: Variants): UncertainInstance {
  const instance: Instance = { ...plain };
  if (lateCost) instance.loads = plain.loads.map((load) => ({ ...load, lateCost }));
  if (returnHome) instance.endValue = plain.vehicleClasses.flatMap((name) => waysHome(plain, name));
  if (truckCost !== undefined) {
    instance.fleet = [];
    instance.optionalFleet = plain.fleet.map((row) => ({ ...row, cost: truckCost }));
  }
  if (demand === 'known') {
    if (notice > 0) throw new InputError('notice needs demand=poisson, since known demand is known from the start');
    return instance;
  }
  const loads = instance.loads.map(({ count, ...load }) => ({
    ...load,
    mean: count,
    ...(notice > 0 && { knownAt: Math.max(0, load.earliest - notice) }),
  }));
  return { ...instance, name: `${instance.name}-poisson${notice > 0 ? `-notice${notice}` : ''}`, loads };
}

const NO_WAY = Number.POSITIVE_INFINITY;

/** A class's home is where most of its trucks start. */
function waysHome({ fleet, lanes, locations }: Instance, vehicleClass: string): EndValue[] {
  const starts = new Map<string, number>();
  for (const { location, count } of fleet.filter((row) => row.vehicleClass === vehicleClass)) {
    starts.set(location, count + (starts.get(location) ?? 0));
  }
  const [home] = [...starts].sort(([, a], [, b]) => b - a)[0] ?? [];
  if (home === undefined) return [];
  const costs = new Map([[home, 0]]);
  // Bellman-Ford, which a map's short paths make quick.
  for (let isCheaper = true; isCheaper; ) {
    isCheaper = false;
    for (const { from, to, emptyCost } of lanes) {
      const through = round((forClass(emptyCost, vehicleClass) ?? NO_WAY) + (costs.get(to) ?? NO_WAY));
      if (through >= (costs.get(from) ?? NO_WAY)) continue;
      costs.set(from, through);
      isCheaper = true;
    }
  }
  return locations.flatMap((location) => {
    const cost = costs.get(location);
    return cost ? [{ location, vehicleClass, value: -cost }] : [];
  });
}
