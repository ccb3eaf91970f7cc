import type { IndexedInstance } from '../../model/indexed.js';
import type { Capacity } from './capacity.js';

/** A load's place in the number of a backlog. */
export interface Digit {
  load: number;
  /** A higher count is as good as this one, since the rest can only be missed. */
  most: number;
  stride: number;
}

/**
 * Numbers the backlogs of a period: all the ways in which units of its open loads can be left. Each load is a digit.
 * Those from earlier periods are the low ones, so the first numbers are the backlogs before any load opens.
 */
export class Backlogs {
  readonly digits: Digit[] = [];
  readonly size: number = 1;
  private readonly byLoad: Digit[] = [];

  constructor(instance: IndexedInstance, capacity: Capacity, period: number) {
    const open = [...instance.loads.entries()].filter(([, load]) => load.earliest <= period && period <= load.latest);
    for (const [load, { count }] of open.sort(([, a], [, b]) => a.earliest - b.earliest)) {
      const most = Math.min(count, capacity.mostCarried(load, period));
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

  /** The backlog that this one becomes in the next period, before any load opens there. */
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
