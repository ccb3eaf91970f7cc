import type { UncertainInstance } from '../../model/formats/instance.js';
import type { IndexedInstance } from '../../model/indexed.js';
import { knownFrom } from '../../model/uncertain/scenario.js';

/** A load's place in the number of a backlog. */
export interface Digit {
  load: number;
  /** A higher count is as good as this one, since the rest can only be missed. */
  most: number;
  stride: number;
}

/**
 * Numbers the backlogs of a period: all the ways in which units of its open and announced loads can be left. Each load is a digit.
 * Those from earlier periods are the low ones, so the first numbers are the backlogs before any new count is known.
 */
export class Backlogs {
  readonly digits: Digit[] = [];
  readonly size: number = 1;
  private readonly byLoad: Digit[] = [];

  constructor({ loads }: UncertainInstance, capacity: Capacity, period: number) {
    const known = [...loads.entries()].filter(([, load]) => knownFrom(load) <= period && period <= load.latest);
    // A scenario may give an uncertain load any count, even if its mean is 0.
    for (const [load, { count = Number.POSITIVE_INFINITY, earliest }] of known.sort(
      ([, a], [, b]) => knownFrom(a) - knownFrom(b),
    )) {
      const most = Math.min(count, capacity.mostCarried(load, Math.max(period, earliest)));
      this.byLoad[load] = { load, most, stride: this.size };
      this.digits.push(this.byLoad[load]);
      this.size *= most + 1;
    }
  }

  digitOf(load: number | undefined): Digit | undefined {
    return load === undefined ? undefined : this.byLoad[load];
  }

  numberOf(unitsOf: (load: number) => number): number {
    return this.digits.reduce((sum, { load, most, stride }) => sum + stride * Math.min(most, unitsOf(load)), 0);
  }

  /** The backlog that this one becomes in the next period, before any new count is known there. */
  leadsTo(backlog: number, next: Backlogs): number {
    return next.numberOf((load) => {
      const digit = this.byLoad[load];
      return digit === undefined ? 0 : unitsIn(backlog, digit);
    });
  }
}

export function unitsIn(backlog: number, { most, stride }: Digit): number {
  return Math.floor(backlog / stride) % (most + 1);
}

/** What the vehicles could carry of one load, if they did nothing else. A count beyond that only adds penalties. */
export class Capacity {
  /** No truck gets from one location to another in fewer periods. */
  private readonly times: number[][];
  private readonly trucks: { period: number; vehicleClass: number; location: number; count: number }[];

  constructor(private readonly instance: IndexedInstance) {
    const { locations, vehicleClasses, fleet, optionalFleet = [] } = instance.source;
    const places = [...locations.keys()];
    const times = places.map((from) => places.map((to): number => (from === to ? 0 : Number.POSITIVE_INFINITY)));
    for (const { from, to, travelTime } of [...instance.lanes, ...instance.loads]) {
      times[from][to] = Math.min(times[from][to], travelTime);
    }
    for (const via of places) {
      for (const row of times) for (const to of places) row[to] = Math.min(row[to], row[via] + times[via][to]);
    }
    this.times = times;
    this.trucks = [...fleet, ...optionalFleet]
      .filter(({ count }) => count > 0)
      .map((row) => ({
        ...row,
        vehicleClass: vehicleClasses.indexOf(row.vehicleClass),
        location: locations.indexOf(row.location),
      }));
  }

  /** No more units of the load than this can leave from this period on. */
  mostCarried(load: number, period: number): number {
    const { instance, times } = this;
    const { from, to, travelTime, latest, ownReward, thirdPartyReward } = instance.loads[load];
    const roundTrip = travelTime + times[to][from];
    let most = 0;
    for (const truck of this.trucks) {
      const first = Math.max(period, truck.period + times[truck.location][from]);
      if (first > latest || ownReward[truck.vehicleClass] === undefined) continue;
      most += truck.count * (1 + Math.floor((latest - first) / roundTrip));
    }
    thirdPartyReward.forEach((reward, vehicleClass) => {
      if (reward === undefined) return;
      for (let at = period; at <= latest; at++) most += instance.offers[instance.node(at, vehicleClass, from)];
    });
    return most;
  }
}
