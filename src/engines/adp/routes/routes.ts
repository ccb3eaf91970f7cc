import type { IndexedMove } from '../../../model/plan-builder.js';
import { MoveList } from '../network/move-list.js';
import type { RouteTerms, Source } from './route-terms.js';

/** A load on a route, with the empty run that leads to it. Routes with a common past share their visits. */
interface Visit {
  load: number;
  period: number;
  run: number;
  before: Visit | undefined;
}

/** Trucks that make the same moves. A plan is a list of them that holds every truck of every source. */
export interface Convoy {
  source: Source;
  count: number;
  last: Visit | undefined;
  /** Where and when the trucks are free after that. */
  place: number;
  freeAt: number;
  /** What one of them has earned by then. */
  earned: number;
}

/** The plan in which nothing is carried. */
export function idleConvoys({ sources }: RouteTerms): Convoy[] {
  return sources.map((source) => starting(source, source.count));
}

export function starting(source: Source, count: number): Convoy {
  return { source, count, last: undefined, place: source.place, freeAt: source.period, earned: source.entry };
}

/** Takes some trucks from a convoy, and returns them once they have carried a load. An offer makes no run. */
export function sendOn(terms: RouteTerms, from: Convoy, count: number, load: number, period: number, run = -1): Convoy {
  const { source } = from;
  from.count -= count;
  const own = source.kind === 'offer' ? undefined : terms.of(source.vehicleClass);
  return {
    source,
    count,
    last: { load, period, run, before: from.last },
    place: terms.destination[load],
    freeAt: own ? period + terms.duration[load] : Number.POSITIVE_INFINITY,
    earned: from.earned + (own ? own.runs.gain[run] + own.gain(load, period) : offerGain(source, load)),
  };
}

export function offerGain({ jobs }: Source, load: number): number {
  return jobs.find((job) => job.load === load)?.gain ?? Number.NEGATIVE_INFINITY;
}

/** What one truck earns in all, if it carries nothing more. */
export function finalValue(terms: RouteTerms, { source, last, place, freeAt, earned }: Convoy): number {
  if (last === undefined) return terms.idle(source);
  return source.kind === 'offer' ? earned : earned + terms.of(source.vehicleClass).endings.value(place, freeAt);
}

export function objectiveOf(terms: RouteTerms, plan: readonly Convoy[]): number {
  return plan.reduce((sum, convoy) => sum + convoy.count * finalValue(terms, convoy), terms.base);
}

export function visitsOf({ last }: Convoy): Visit[] {
  const visits: Visit[] = [];
  for (let visit = last; visit; visit = visit.before) visits.push(visit);
  return visits.reverse();
}

/** The units of each load that a plan misses. */
export function unitsLeft({ instance }: RouteTerms, plan: readonly Convoy[]): Float64Array {
  const left = new Float64Array(instance.loads.map(({ count }) => count));
  for (const { last, count } of plan) for (let visit = last; visit; visit = visit.before) left[visit.load] -= count;
  return left;
}

export function movesOf(terms: RouteTerms, plan: readonly Convoy[]): IndexedMove[] {
  const list = new MoveList(terms.instance);
  for (const convoy of plan) {
    const { source, count, last } = convoy;
    const { kind, vehicleClass } = source;
    if (count === 0 || (last === undefined && kind !== 'fleet' && terms.idle(source) === 0)) continue;
    if (kind === 'optional') list.add('added', source.row, source.period, vehicleClass, count);
    if (kind === 'offer') {
      if (last) list.add('outsourced', last.load, last.period, vehicleClass, count);
      continue;
    }
    const { runs, endings } = terms.of(vehicleClass);
    for (let visit = last; visit; visit = visit.before) {
      const { load, period, run, before } = visit;
      list.add('loaded', load, period, vehicleClass, count);
      // The run starts as soon as the truck is free.
      let leaves = (before ? before.period + terms.duration[before.load] : source.period) + runs.time[run];
      for (let leg = runs.legs[run]; leg; leg = leg.before) {
        leaves -= terms.instance.lanes[leg.lane].travelTime;
        list.add('empty', leg.lane, leaves, vehicleClass, count);
      }
    }
    for (const { lane, period } of endings.legs(convoy.place, convoy.freeAt)) {
      list.add('empty', lane, period, vehicleClass, count);
    }
  }
  return list.moves;
}

/**
 * A valid plan's moves as routes, which earn at least as much if the terms are exact. A move goes to the truck that
 * came last, so those that stand idle are idle for as long as can be.
 */
export function convoysOf(terms: RouteTerms, moves: readonly IndexedMove[]): Convoy[] {
  const { instance } = terms;
  const plan: Convoy[] = [];
  /** By class and place, in the order in which the moves bring them there. */
  const stands = new Map<number, { convoy: Convoy; since: number }[]>();
  const arrive = (convoy: Convoy, place: number, since: number): void => {
    const key = instance.node(0, convoy.source.vehicleClass, place);
    const stand = stands.get(key) ?? [];
    stands.set(key, stand);
    let at = stand.length;
    while (at > 0 && stand[at - 1].since > since) at--;
    stand.splice(at, 0, { convoy, since });
  };
  const offers = new Map<number, Convoy>();
  const optional = new Map<number, Convoy>();
  for (const convoy of idleConvoys(terms)) {
    const { kind, period, vehicleClass, place, row } = convoy.source;
    if (kind === 'fleet') arrive(convoy, place, period);
    else plan.push(convoy);
    if (kind === 'offer') offers.set(instance.node(period, vehicleClass, place), convoy);
    if (kind === 'optional') optional.set(row, convoy);
  }
  for (const { kind, subject, count } of moves) {
    const waiting = kind === 'added' ? optional.get(subject) : undefined;
    if (waiting === undefined) continue;
    waiting.count -= count;
    arrive(starting(waiting.source, count), waiting.place, waiting.freeAt);
  }

  for (const { kind, subject, period, vehicleClass, count } of [...moves].sort((a, b) => a.period - b.period)) {
    if (kind === 'added') continue;
    const { from, to, travelTime } = (kind === 'empty' ? instance.lanes : instance.loads)[subject];
    if (kind === 'outsourced') {
      const offer = offers.get(instance.node(period, vehicleClass, from));
      if (offer && offerGain(offer.source, subject) > 0) plan.push(sendOn(terms, offer, count, subject, period));
      continue;
    }
    const stand = stands.get(instance.node(0, vehicleClass, from)) ?? [];
    for (let at = stand.length - 1, wanted = count; at >= 0 && wanted > 0; at--) {
      const { convoy, since } = stand[at];
      if (since > period) continue;
      const trucks = Math.min(wanted, convoy.count);
      const { runs } = terms.of(vehicleClass);
      const run = kind === 'empty' ? -1 : runs.within(convoy.place, terms.originOf[subject], period - convoy.freeAt);
      const leaving = run < 0 ? { ...convoy, count: trucks } : sendOn(terms, convoy, trucks, subject, period, run);
      if (run < 0) convoy.count -= trucks;
      if (convoy.count === 0) stand.splice(at, 1);
      wanted -= trucks;
      arrive(leaving, to, period + travelTime);
    }
  }
  for (const stand of stands.values()) for (const { convoy } of stand) plan.push(convoy);
  return plan.filter(({ count }) => count > 0);
}

/** For each load, those of these trucks that are on offer for it. */
export function byJob<Trucks>(all: Iterable<Trucks>, sourceOf: (trucks: Trucks) => Source): Map<number, Trucks[]> {
  const groups = new Map<number, Trucks[]>();
  for (const trucks of all) for (const { load } of sourceOf(trucks).jobs) addTo(groups, load, trucks);
  return groups;
}

export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}
