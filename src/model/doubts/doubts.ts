import { show } from '../errors.js';
import { type ByClass, nodeOf, type UncertainInstance, type UncertainLoad } from '../formats/instance.js';
import { counted, firstFew } from '../wording.js';
import { doubtOfHorizon } from './horizon.js';
import { lookAlikes } from './look-alike.js';
import { reachOf } from './reach.js';

/** How the user's file names a field that holds money by class. */
type FieldName = (field: 'ownReward' | 'emptyCost', vehicleClass: string) => string;

const MOST_PAIRS = 10;

const isFilled = (money: ByClass | undefined): boolean => money !== undefined && Object.keys(money).length > 0;
const named = (loads: readonly UncertainLoad[]): string =>
  `${counted(loads.length, 'load')}: ${firstFew(loads.map(({ id }) => show(id)))}`;

function* namesAlike({ locations, vehicleClasses }: UncertainInstance): Generator<string> {
  for (const [kind, names] of Object.entries({ locations, classes: vehicleClasses })) {
    const pairs = lookAlikes(names).map(([first, second]) => `${show(first)} and ${show(second)}`);
    if (pairs.length > 0) yield `these ${kind} look like one, but are taken as two: ${firstFew(pairs, MOST_PAIRS)}`;
  }
}

function* loadsOutOfReach(instance: UncertainInstance, missing: (field: 'ownReward') => string): Generator<string> {
  const { loads } = instance;
  if (!loads.some((load) => isFilled(load.ownReward) || isFilled(load.thirdPartyReward))) {
    yield `no class can carry the loads, since ${missing('ownReward')}`;
    return;
  }
  const { uncarried, cutOff, tooLate } = reachOf(instance);
  if (uncarried.length > 0) yield `no truck is of a class that can carry ${named(uncarried)}`;
  if (cutOff.length > 0) yield `no truck can reach the origin of ${named(cutOff)}`;
  // A few early loads are out of any fleet's reach.
  if (tooLate.length >= loads.length / 2) yield `no truck can arrive in time to reach ${named(tooLate)}`;
}

function* deadEnds({ lanes, loads, fleet, optionalFleet = [], endValue = [] }: UncertainInstance): Generator<string> {
  const visited = new Set([
    ...[...fleet, ...optionalFleet].filter(({ count }) => count > 0).map(({ location }) => location),
    ...loads.map(({ to }) => to),
  ]);
  for (const routes of [lanes, loads]) for (const { from, to } of routes) if (from !== to) visited.delete(from);
  // A place with an end value is meant to be ended at.
  for (const { location } of endValue) visited.delete(location);
  if (visited.size > 0) yield `trucks cannot leave ${firstFew([...visited].map(show))}: no lane leads away`;
}

/** The fleet may have been edited, and its labels not. */
function* strayLabels({ fleet, optionalFleet = [], truckLabels = [] }: UncertainInstance): Generator<string> {
  if (truckLabels.length === 0) return;
  const left = new Map<string, number>();
  const count = (key: string, change: number): number => left.set(key, (left.get(key) ?? 0) + change).get(key) ?? 0;
  for (const row of [...fleet, ...optionalFleet]) count(nodeOf(row), row.count);
  const strays = truckLabels.filter((label) => count(nodeOf(label), -(label.count ?? 1)) < 0);
  const names = firstFew(strays.map(({ id, location }) => (id === undefined ? `one at ${show(location)}` : show(id))));
  if (strays.length > 0)
    yield `truckLabels names trucks that the fleet does not have at that location and period: ${names}`;
}

/** What is allowed in an instance, but is more likely a slip than meant. Its time grows with the rows, not the periods. */
export function* doubtsAbout(
  instance: UncertainInstance,
  nameOf: FieldName = (field) => show(field),
): Generator<string> {
  const { locations, vehicleClasses, lanes, loads, fleet, optionalFleet } = instance;
  const example = (fleet[0] ?? optionalFleet?.[0])?.vehicleClass ?? vehicleClasses[0] ?? 'CLASS';
  const missing = (field: 'ownReward' | 'emptyCost'): string => `${nameOf(field, example)} is missing or empty`;
  yield* namesAlike(instance);
  yield* strayLabels(instance);
  if (loads.length === 0) return;
  yield* loadsOutOfReach(instance, missing);
  if (lanes.some(({ from, to }) => from !== to) && !lanes.some(({ emptyCost }) => isFilled(emptyCost))) {
    yield `no truck can run empty, since ${missing('emptyCost')}`;
  }
  if (locations.length > 1) yield* deadEnds(instance);
  const sparse = doubtOfHorizon(instance);
  if (sparse !== undefined) yield sparse;
}
