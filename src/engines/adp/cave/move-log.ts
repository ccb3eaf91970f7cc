import type { IndexedMove } from '../../../model/plan-builder.js';
import type { Stage } from '../stages.js';

/** The moves of one pass. Entries are reused, since nearly every pass is thrown away. */
export class MoveLog {
  private readonly entries: IndexedMove[] = [];
  private size = 0;

  clear(): void {
    this.size = 0;
  }

  add({ period, vehicleClass }: Stage, kind: IndexedMove['kind'], subject: number, count: number): void {
    if (this.size === this.entries.length) this.entries.push({ kind, subject, period, vehicleClass, count });
    const entry = this.entries[this.size++];
    entry.kind = kind;
    entry.subject = subject;
    entry.period = period;
    entry.vehicleClass = vehicleClass;
    entry.count = count;
  }

  moves(): IndexedMove[] {
    return this.entries.slice(0, this.size).map((entry) => ({ ...entry }));
  }
}
