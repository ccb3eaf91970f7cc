import { forClass, type Instance } from '../formats/instance.js';
import { Lanes } from '../formats/lanes.js';
import type { LoadPrice } from '../formats/plan.js';
import { fleetValue, millionths, PER_CENT, type PricedLoad } from './fleet-value.js';

/** The upper bound, in cents, that load prices prove for every plan. docs/model.md derives the formula. */
export function certifiedBound(
  instance: Instance,
  prices: readonly LoadPrice[],
  remembered: readonly string[] = [],
): bigint {
  const rememberedIds = new Set(remembered);
  const priceOf = new Map(prices.map(({ load, price }) => [load, BigInt(price.toFixed(6).replace('.', ''))]));
  const lanes = new Lanes(instance.lanes);
  const loads = instance.loads
    .filter((load) => load.count > 0)
    .map((load) => ({
      ...load,
      travelTime: lanes.travelTime(load),
      margin: millionths(load.penalty) - (priceOf.get(load.id) ?? 0n),
      isRemembered: rememberedIds.has(load.id),
    }));

  let bound = 0n;
  for (const load of loads) bound -= load.margin * BigInt(load.count);
  for (const vehicleClass of instance.vehicleClasses) {
    bound += fleetValue(instance, loads, vehicleClass) + offersValue(instance, loads, vehicleClass);
  }
  const remainder = ((bound % PER_CENT) + PER_CENT) % PER_CENT;
  return (bound - remainder) / PER_CENT;
}

/** What a class's third-party offers collect when each takes the best load open to it, or none. */
function offersValue(instance: Instance, loads: PricedLoad[], vehicleClass: string): bigint {
  const offers = (instance.thirdParty ?? []).filter((row) => row.vehicleClass === vehicleClass);
  const bestGain = new Map(offers.map((row) => [row.location, new Map<number, bigint>()]));
  for (const load of loads) {
    const reward = forClass(load.thirdPartyReward, vehicleClass);
    const byPeriod = bestGain.get(load.from);
    if (reward === undefined || byPeriod === undefined) continue;
    const gain = millionths(reward) + load.margin;
    for (let period = load.earliest; period <= load.latest; period++) {
      if (gain > (byPeriod.get(period) ?? 0n)) byPeriod.set(period, gain);
    }
  }
  return offers.reduce((sum, row) => sum + BigInt(row.count) * (bestGain.get(row.location)?.get(row.period) ?? 0n), 0n);
}
