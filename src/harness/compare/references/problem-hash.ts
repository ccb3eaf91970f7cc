import type { Instance } from '../../../model/formats/instance.js';
import { canonicalJson, hashOf } from '../../store/hash.js';

const sorted = (rows: readonly unknown[]): string[] => rows.map(canonicalJson).sort();

/** Names the problem that an instance poses: its own name, the order of its rows and spelt-out defaults do not count. */
export function problemHash(instance: Instance): string {
  const { periods, locations, vehicleClasses, lanes, holdCost = {}, fleet, thirdParty = [], loads } = instance;
  const tables = [
    locations,
    vehicleClasses,
    lanes.map((lane) => ({ ...lane, emptyCost: lane.emptyCost ?? {} })),
    Object.entries(holdCost).filter(([, cost]) => cost !== 0),
    fleet,
    thirdParty,
    loads.map((load) => ({ ...load, ownReward: load.ownReward ?? {}, thirdPartyReward: load.thirdPartyReward ?? {} })),
  ];
  return hashOf(JSON.stringify([periods, ...tables.map(sorted)]));
}
