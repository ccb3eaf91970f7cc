import type { IndexedInstance } from '../../../model/indexed.js';
import type { Terms } from '../terms.js';

/** The third-party trucks at one node, and the loads on which they gain. */
export interface Offer {
  period: number;
  vehicleClass: number;
  location: number;
  count: number;
  jobs: { load: number; gain: number }[];
}

/** By node, in the order of their first loads. An offer with no job is left out. */
export function usefulOffers(instance: IndexedInstance, terms: Terms): Map<number, Offer> {
  const found = new Map<number, Offer>();
  if (!instance.source.thirdParty?.length) return found;
  instance.loads.forEach(({ from: location, earliest, latest, count: units }, load) => {
    for (let vehicleClass = 0; vehicleClass < instance.classes && units > 0; vehicleClass++) {
      for (let period = earliest; period <= latest; period++) {
        const gain = terms.carry(load, false, vehicleClass, period) ?? 0;
        if (gain <= 0) break;
        const node = instance.node(period, vehicleClass, location);
        const count = instance.offers[node];
        if (count === 0) continue;
        if (!found.has(node)) found.set(node, { period, vehicleClass, location, count, jobs: [] });
        found.get(node)?.jobs.push({ load, gain });
      }
    }
  });
  return found;
}
