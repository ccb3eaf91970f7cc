import { type Path, type Problem, show } from '../errors.js';
import { didYouMean } from '../suggest.js';
import type { ByClass, UncertainInstance } from './instance.js';
import { Lanes } from './lanes.js';

const MOST_HINTS = 200;

/** The rules that span several fields of a well-shaped instance. */
export function brokenRules(instance: UncertainInstance): Problem[] {
  const problems: Problem[] = [];
  const refuse = (path: Path, message: string): void => void problems.push({ path, message });

  const distinct = (key: 'locations' | 'vehicleClasses'): Set<string> => {
    const seen = new Set<string>();
    instance[key].forEach((name, index) => {
      if (seen.has(name)) refuse([key, index], `${show(name)} is repeated; names must be distinct`);
      seen.add(name);
    });
    return seen;
  };
  const knownIn = (names: Set<string>, kind: string) => (path: Path, name: string) => {
    if (names.has(name)) return true;
    refuse(path, `${show(name)} is an unknown ${kind}${problems.length < MOST_HINTS ? didYouMean(name, names) : ''}`);
    return false;
  };
  const knownLocation = knownIn(distinct('locations'), 'location');
  const knownClass = knownIn(distinct('vehicleClasses'), 'vehicle class');
  const knownClasses = (path: Path, values: ByClass = {}): void => {
    for (const name of Object.keys(values)) knownClass([...path, name], name);
  };
  const inHorizon = (path: Path, period: number): void => {
    if (period < instance.periods) return;
    refuse(path, `${period} is outside the horizon; periods run from 0 to ${instance.periods - 1}`);
  };

  const lanes = new Lanes();
  instance.lanes.forEach((lane, index) => {
    const { from, to, emptyCost } = lane;
    const at = ['lanes', index];
    knownLocation([...at, 'from'], from);
    knownLocation([...at, 'to'], to);
    knownClasses([...at, 'emptyCost'], emptyCost);
    if (lanes.find(lane)) refuse(at, `the lane from ${show(from)} to ${show(to)} is repeated`);
    lanes.add(lane);
    if (from === to && Object.keys(emptyCost ?? {}).length > 0) {
      refuse([...at, 'emptyCost'], `the lane from ${show(from)} to itself serves local loads and takes no emptyCost`);
    }
  });

  knownClasses(['holdCost'], instance.holdCost);

  for (const key of ['fleet', 'thirdParty'] as const) {
    instance[key]?.forEach((row, index) => {
      knownLocation([key, index, 'location'], row.location);
      knownClass([key, index, 'vehicleClass'], row.vehicleClass);
      inHorizon([key, index, 'period'], row.period);
    });
  }

  const ids = new Set<string>();
  instance.loads.forEach((load, index) => {
    const at = ['loads', index];
    if (ids.has(load.id)) refuse([...at, 'id'], `${show(load.id)} is repeated; ids must be distinct`);
    ids.add(load.id);
    const ends = [knownLocation([...at, 'from'], load.from), knownLocation([...at, 'to'], load.to)];
    if (!ends.includes(false) && load.travelTime === undefined && !lanes.find(load)) {
      const route = `from ${show(load.from)} to ${show(load.to)}`;
      refuse([...at, 'to'], `there is no lane ${route}; every load needs its lane, or a travelTime of its own`);
    }
    if (load.latest < load.earliest) {
      refuse([...at, 'latest'], `${load.latest} is before earliest (${load.earliest}); the window is reversed`);
    } else inHorizon([...at, 'latest'], load.latest);
    if (load.count === undefined && load.mean === undefined) {
      refuse([...at, 'count'], 'is missing; a load needs a count or a mean');
    }
    if (load.count !== undefined && load.mean !== undefined) {
      refuse([...at, 'mean'], `${load.mean} stands beside a count; a load takes a count or a mean, not both`);
    }
    knownClasses([...at, 'ownReward'], load.ownReward);
    knownClasses([...at, 'thirdPartyReward'], load.thirdPartyReward);
  });
  return problems;
}
