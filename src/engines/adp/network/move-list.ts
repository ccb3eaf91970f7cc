import type { IndexedInstance } from '../../../model/indexed.js';
import type { IndexedMove } from '../../../model/plan-builder.js';

const KINDS: IndexedMove['kind'][] = ['loaded', 'empty', 'outsourced', 'added'];

/** Gathers moves, with one row for each subject, period and class. */
export class MoveList {
  private readonly rows = new Map<number, IndexedMove>();

  constructor(private readonly instance: IndexedInstance) {}

  get moves(): IndexedMove[] {
    return [...this.rows.values()];
  }

  add(kind: IndexedMove['kind'], subject: number, period: number, vehicleClass: number, count: number): void {
    const { periods, classes } = this.instance;
    const key = ((subject * periods + period) * classes + vehicleClass) * KINDS.length + KINDS.indexOf(kind);
    const row = this.rows.get(key);
    if (row) row.count += count;
    else this.rows.set(key, { kind, subject, period, vehicleClass, count });
  }
}
