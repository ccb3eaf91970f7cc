import type { IndexedInstance } from '../../model/indexed.js';

/** The lanes on which one class may run empty, and those that are worth running one after another. */
export class EmptyLegs {
  /** For each location, its lanes by their destinations. */
  private readonly leaving: Map<number, number>[];
  private readonly sequels = new Map<number, number[]>();

  constructor(
    private readonly instance: IndexedInstance,
    private readonly vehicleClass: number,
  ) {
    this.leaving = Array.from({ length: instance.locations }, () => new Map());
    instance.lanes.forEach(({ from, to, emptyCost }, lane) => {
      if (emptyCost[vehicleClass] !== undefined) this.leaving[from].set(to, lane);
    });
  }

  from(location: number): number[] {
    return [...this.leaving[location].values()];
  }

  /** Two legs in a row can beat the direct lane: by rounding, or because driving is cheaper than waiting. */
  after(first: number): number[] {
    const sequels =
      this.sequels.get(first) ??
      this.from(this.instance.lanes[first].to).filter((second) => !this.hasShortcut(first, second));
    this.sequels.set(first, sequels);
    return sequels;
  }

  /** Whether a direct lane, or staying put, is no slower and no dearer, with the waiting that it adds. */
  private hasShortcut(first: number, second: number): boolean {
    const { lanes, holdCost } = this.instance;
    const [from, to] = [lanes[first].from, lanes[second].to];
    const direct = this.leaving[from].get(to);
    if (direct === undefined && from !== to) return false;
    const timeOf = (lane?: number): number => (lane === undefined ? 0 : lanes[lane].travelTime);
    const costOf = (lane?: number): number =>
      lane === undefined ? 0 : (lanes[lane].emptyCost[this.vehicleClass] ?? 0);
    const timeSaved = timeOf(first) + timeOf(second) - timeOf(direct);
    return timeSaved >= 0 && costOf(direct) + timeSaved * holdCost[this.vehicleClass] <= costOf(first) + costOf(second);
  }
}
