import type { Instance, Load } from '../../model/formats/instance.js';
import { Lanes, type Route } from '../../model/formats/lanes.js';
import type { LoadedMove, Plan } from '../../model/formats/plan.js';

export type Kind = 'loaded' | 'empty' | 'outsourced' | 'missed';

/**
 * Trucks or truckloads of all classes that do the same thing at the same time. Places are indexes of locations. A missed
 * load stays at its origin, in the last period of its window.
 */
export interface Arc {
  kind: Kind;
  from: number;
  to: number;
  leaves: number;
  arrives: number;
  count: number;
}

export function arcKey({ kind, from, to, leaves, arrives }: Arc): string {
  return `${kind} ${from} ${to} ${leaves} ${arrives}`;
}

/** The arcs of a valid plan. */
export function arcsOf(instance: Instance, plan: Plan): Arc[] {
  const places = new Map(instance.locations.map((location, place) => [location, place]));
  const lanes = new Lanes(instance.lanes);
  const loads = new Map(instance.loads.map((load) => [load.id, load]));
  const arcs = new Map<string, Arc>();
  const add = (kind: Kind, route: Route, leaves: number, count: number): void => {
    const { from, to } = route;
    const arrives = kind === 'missed' ? leaves : leaves + lanes.travelTime(route);
    const arc = { kind, from: places.get(from) as number, to: places.get(to) as number, leaves, arrives, count };
    arcs.set(arcKey(arc), { ...arc, count: count + (arcs.get(arcKey(arc))?.count ?? 0) });
  };
  const carry = (kind: Kind, { load, period, count }: LoadedMove): void => {
    add(kind, loads.get(load) as Load, period, count);
  };
  for (const move of plan.loaded) carry('loaded', move);
  for (const move of plan.outsourced) carry('outsourced', move);
  for (const move of plan.empty) add('empty', move, move.period, move.count);
  for (const { load, count } of plan.missed) {
    const { from, latest } = loads.get(load) as Load;
    add('missed', { from, to: from }, latest, count);
  }
  return [...arcs.values()];
}

export function totalOf(arcs: readonly Arc[], kind: Kind): number {
  return arcs.reduce((sum, arc) => sum + (arc.kind === kind ? arc.count : 0), 0);
}

/** The sum in each period of changes that last from their own period on. */
function levels(periods: number, changes: readonly (readonly [period: number, change: number])[]): number[] {
  const level = new Array<number>(periods).fill(0);
  for (const [period, change] of changes) if (period < periods) level[period] += change;
  for (let period = 1; period < periods; period++) level[period] += level[period - 1];
  return level;
}

/** Own trucks that wait at a place, by period. */
export function waitingAt({ periods, fleet, locations }: Instance, arcs: readonly Arc[], place: number): number[] {
  const own = arcs.filter(({ kind }) => kind === 'loaded' || kind === 'empty');
  return levels(periods, [
    ...fleet.filter((row) => row.location === locations[place]).map((row) => [row.period, row.count] as const),
    ...own.filter((arc) => arc.from === place).map((arc) => [arc.leaves, -arc.count] as const),
    ...own.filter((arc) => arc.to === place).map((arc) => [arc.arrives, arc.count] as const),
  ]);
}

/** What the own trucks are doing, by period. */
export function fleetUse(instance: Instance, arcs: readonly Arc[]): Record<'loaded' | 'empty' | 'waiting', number[]> {
  const onTheRoad = (kind: Kind): number[] =>
    levels(
      instance.periods,
      arcs
        .filter((arc) => arc.kind === kind)
        .flatMap(({ leaves, arrives, count }) => [[leaves, count] as const, [arrives, -count] as const]),
    );
  const [loaded, empty] = [onTheRoad('loaded'), onTheRoad('empty')];
  const fleet = levels(
    instance.periods,
    instance.fleet.map((row) => [row.period, row.count]),
  );
  return { loaded, empty, waiting: fleet.map((trucks, period) => trucks - loaded[period] - empty[period]) };
}
