import { NoPlanError } from '../../model/engine.js';
import type { IndexedInstance } from '../../model/indexed.js';
import { ConcaveFunction } from './concave.js';
import type { Stage } from './stages.js';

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

  /** Those that a truck leaving in this period reaches before the horizon ends. */
  within(period: number): Destination[] {
    return this.all.filter(({ lead }) => period + lead < this.instance.periods);
  }
}

/** What trucks are worth: a function for each deciding period, class and destination, of the trucks bound there. */
export class TruckValues {
  readonly destinations: Destinations;
  private readonly functions: ConcaveFunction[][];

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
    this.functions = Array.from({ length: periods * classes }, (_, index) =>
      this.destinations.within(Math.floor(index / classes)).map(() => new ConcaveFunction()),
    );
  }

  /** One function for each destination within the horizon. */
  at(period: number, vehicleClass: number): ConcaveFunction[] {
    return this.functions[period * this.instance.classes + vehicleClass];
  }

  /** The function that learns from the trucks standing at a location: last period's value of sending them there. */
  pupilAtLocation(period: number, vehicleClass: number, location: number): ConcaveFunction | undefined {
    return period > 0 ? this.at(period - 1, vehicleClass)[location] : undefined;
  }

  /** The function that learns from a destination: that of the latest earlier period that saw it ("next duals"). */
  pupilAtDestination(period: number, vehicleClass: number, destination: number): ConcaveFunction | undefined {
    const { all, further } = this.destinations;
    if (further[destination] < 0) return undefined;
    const earlier = period + all[destination].lead - all[further[destination]].lead;
    return earlier >= 0 ? this.at(earlier, vehicleClass)[further[destination]] : undefined;
  }
}

/** What the units of a load that a stage leaves are worth to later stages. */
export interface JobValue {
  /** Undefined at the load's last chance, after which it is worth nothing. */
  deferred: ConcaveFunction | undefined;
  /** The `deferred` function of the load's previous chance, which learns from this one. */
  pupil: ConcaveFunction | undefined;
}

/** A value for each job of each stage. */
export function createJobValues(stages: readonly Stage[]): JobValue[][] {
  const latest = new Map<number, JobValue>();
  return stages.map(({ jobs }) =>
    jobs.map(({ load }) => {
      const previous = latest.get(load);
      if (previous) previous.deferred = new ConcaveFunction();
      const value: JobValue = { deferred: undefined, pupil: previous?.deferred };
      latest.set(load, value);
      return value;
    }),
  );
}
