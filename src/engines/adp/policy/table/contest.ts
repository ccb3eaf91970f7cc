import { drawCounts } from '../../../../model/uncertain/scenario.js';
import type { ValueModel } from '../value-model.js';
import type { StateTable } from './state-table.js';

const SCENARIOS = 400;

/**
 * Whether the flows earn more than the table on held-out scenarios, by over a standard error. A table that has met too
 * few of its states can be far worse than they are. False when the time runs out first.
 */
export function isOutdone(table: StateTable, flows: ValueModel, seed: number, deadline: number): boolean {
  let [sum, squares] = [0, 0];
  for (let number = 0; number < SCENARIOS; number++) {
    if (Date.now() >= deadline) return false;
    const counts = drawCounts(flows.source, seed, 'held-out', number);
    const lead = flows.pass(counts) - table.pass(counts);
    sum += lead;
    squares += lead ** 2;
  }
  return sum > Math.sqrt(Math.max(0, squares - sum ** 2 / SCENARIOS));
}
