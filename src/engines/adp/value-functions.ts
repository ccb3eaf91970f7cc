import { NONE } from '../../flow/residual-network.js';
import { NoPlanError } from '../../model/engine.js';
import type { IndexedInstance } from '../../model/indexed.js';
import { ConcaveFunctions } from './concave.js';

const MOST_FUNCTIONS = 5_000_000;

/** A place where a decision can put a truck: a location, `lead` periods from now. */
export interface Destination {
  location: number;
  lead: number;
}

/** The destinations that some lane, some load or waiting leads to. They are the same in every period. */
export class Destinations {
  /** By lead, so that those within the horizon come first. The first of them are the locations, one period on. */
  readonly all: Destination[];
  /** For each destination, the next further one at its location, or -1. */
  readonly further: number[];
  private readonly numbers = new Map<number, number>();

  constructor(private readonly instance: IndexedInstance) {
    const { locations, lanes, loads } = instance;
    const keys = new Set(Array.from({ length: locations }, (_, location) => locations + location));
    for (const { travelTime, to } of [...lanes, ...loads]) keys.add(travelTime * locations + to);
    this.all = [...keys]
      .sort((a, b) => a - b)
      .map((key, number) => {
        this.numbers.set(key, number);
        return { location: key % locations, lead: Math.floor(key / locations) };
      });
    const seen = new Array<number>(locations).fill(-1);
    this.further = new Array<number>(this.all.length);
    for (let number = this.all.length - 1; number >= 0; number--) {
      this.further[number] = seen[this.all[number].location];
      seen[this.all[number].location] = number;
    }
  }

  numberOf({ to, travelTime }: { to: number; travelTime: number }): number {
    return this.numbers.get(travelTime * this.instance.locations + to) ?? -1;
  }

  /** How many of them a truck that leaves in this period reaches before the horizon ends. */
  within(period: number): number {
    return this.all.findLastIndex(({ lead }) => period + lead < this.instance.periods) + 1;
  }
}

/** What trucks are worth: a function for each deciding period, class and destination, of the trucks bound there. */
export class TruckValues {
  readonly destinations: Destinations;
  readonly functions = new ConcaveFunctions();
  private readonly firsts: Int32Array;

  constructor(private readonly instance: IndexedInstance) {
    const { periods, classes } = instance;
    this.destinations = new Destinations(instance);
    const needed = periods * classes * this.destinations.all.length;
    if (needed > MOST_FUNCTIONS) {
      throw new NoPlanError(
        'skipped',
        `${needed} value functions are too many (at most ${MOST_FUNCTIONS}); use adp-priced`,
      );
    }
    const counts = Int32Array.from({ length: periods * classes }, (_, index) =>
      this.destinations.within(Math.floor(index / classes)),
    );
    this.firsts = counts.map((count) => this.functions.add(count));
  }

  /** The function of destination 0. Those of the others within the horizon follow it. */
  firstAt(period: number, vehicleClass: number): number {
    return this.firsts[period * this.instance.classes + vehicleClass];
  }

  /** The function that learns from the trucks standing at a location: last period's value of sending them there. Or NONE. */
  pupilAtLocation(period: number, vehicleClass: number, location: number): number {
    return period > 0 ? this.firstAt(period - 1, vehicleClass) + location : NONE;
  }

  /** The function that learns from a destination: that of the latest earlier period that saw it ("next duals"). Or NONE. */
  pupilAtDestination(period: number, vehicleClass: number, destination: number): number {
    const { all, further } = this.destinations;
    if (further[destination] < 0) return NONE;
    const earlier = period + all[destination].lead - all[further[destination]].lead;
    return earlier >= 0 ? this.firstAt(earlier, vehicleClass) + further[destination] : NONE;
  }
}
