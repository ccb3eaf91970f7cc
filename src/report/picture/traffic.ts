import type { Action, Entry } from '../../model/checker/ledger.js';
import { DAY, formatTime, isDaily, MINUTE, timeOf } from '../../model/formats/calendar.js';
import type { Instance } from '../../model/formats/instance.js';
import { GREY } from '../charts/palette.js';

/**
 * Trucks or truckloads of all classes that do the same thing at the same time. Places are indexes of locations. A missed
 * load stays at its origin, in the last period of its window.
 */
export interface Arc {
  kind: Action;
  from: number;
  to: number;
  leaves: number;
  arrives: number;
  count: number;
}

export function arcKey({ kind, from, to, leaves, arrives }: Arc): string {
  return `${kind} ${from} ${to} ${leaves} ${arrives}`;
}

export function arcsOf({ locations }: Instance, ledger: readonly Entry[]): Arc[] {
  const places = new Map(locations.map((location, place) => [location, place]));
  const arcs = new Map<string, Arc>();
  for (const { action: kind, period: leaves, arrival: arrives, count, ...ends } of ledger) {
    const [from, to] = [ends.from, kind === 'missed' ? ends.from : ends.to].map((name) => places.get(name) as number);
    const arc = { kind, from, to, leaves, arrives, count };
    arcs.set(arcKey(arc), { ...arc, count: count + (arcs.get(arcKey(arc))?.count ?? 0) });
  }
  return [...arcs.values()];
}

/** Whether it is a row of a plan that moves trucks or loads, and not what follows from those. */
export const isTraffic = ({ kind }: Arc): boolean => kind !== 'waiting' && kind !== 'end' && kind !== 'added';

export function totalOf(arcs: readonly Arc[], kind: Action): number {
  return arcs.reduce((sum, arc) => sum + (arc.kind === kind ? arc.count : 0), 0);
}

/** The trucks on arcs of one kind, by period. */
export function levelsOf(periods: number, arcs: readonly Arc[], kind: Action): number[] {
  const level = new Array<number>(periods + 1).fill(0);
  for (const { leaves, arrives, count } of arcs.filter((arc) => arc.kind === kind)) {
    level[leaves] += count;
    level[Math.min(arrives, periods)] -= count;
  }
  for (let period = 1; period < periods; period++) level[period] += level[period - 1];
  return level.slice(0, periods);
}

export const HORIZON_KEY = { label: 'end of the horizon', colour: GREY, dash: [4, 3] };

const ROUND_MINUTES = [5, 15, 30, 60, 120, 180, 360, 720, ...[1, 2, 4, 7, 14, 28, 91, 364].map((days) => days * 1440)];

const ticksOf = (periods: number, step: number): number[] =>
  Array.from({ length: Math.floor(periods / step) + 1 }, (_, tick) => tick * step);

/** What turns an axis of periods into one of dates, if the instance has a calendar. */
function dateTicks({ calendar, periods }: Instance, ticks: number, remark: string) {
  if (calendar === undefined) return {};
  const { periodMinutes } = calendar;
  const least = Math.ceil(periods / ticks);
  const round = ROUND_MINUTES.map((minutes) => minutes / periodMinutes);
  const step = round.find((step) => Number.isInteger(step) && step >= least) ?? least;
  const [start, length] = [timeOf(calendar, 0), periodMinutes * MINUTE];
  const areMidnights = isDaily(calendar) || (start % DAY === 0 && (step * length) % DAY === 0);
  const labelIn = (format: string): string => `utcFormat(${start} + datum.value * ${length}, '${format}')`;
  const day = labelIn(periods * length > 300 * DAY ? '%-d %b %Y' : '%-d %b');
  return {
    title: `from ${formatTime(start)}${remark}`,
    values: ticksOf(periods, step),
    labelExpr: areMidnights ? day : `[${labelIn('%H:%M')}, ${day}]`,
  };
}

/**
 * The horizontal axis of time. `ticks` is how many dates fit on it, and twice as many numbers do. With `bareBeyond`,
 * what lies past the horizon is not to scale, and gets no numbers.
 */
export function periodAxis(instance: Instance, { ticks = 6, grid = false, remark = '', bareBeyond = false } = {}) {
  const tickCount = Math.min(instance.periods, instance.periods < 100 ? 2 * ticks : ticks);
  const axis = { title: `period${remark}`, format: ',d', tickMinStep: 1, tickCount, grid };
  const step = Math.ceil(instance.periods / tickCount);
  const within = bareBeyond && { values: ticksOf(instance.periods, step) };
  return { type: 'quantitative', axis: { ...axis, ...within, ...dateTicks(instance, ticks, remark) } } as const;
}
