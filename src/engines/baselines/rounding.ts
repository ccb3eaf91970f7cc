import type { IndexedInstance } from '../../model/indexed.js';
import type { IndexedMove } from '../../model/plan-builder.js';
import { type Formulation, movesAt } from '../ilp/formulation.js';

const NOISE = 1e-6;

export function isWhole(value: number): boolean {
  return Math.abs(value - Math.round(value)) < NOISE;
}

/**
 * Whole moves for period 0 of a fractional plan: added trucks to the nearest, then the whole parts, and then one more
 * for each fraction, the largest first, while a truck and a load are left for it. No more is ever taken than there is.
 */
export function roundFirstPeriod(
  instance: IndexedInstance,
  formulation: Formulation,
  point: Float64Array,
): IndexedMove[] {
  const { meanings } = formulation;
  const [trucks, offers] = [instance.fleet.slice(), instance.offers.slice()];
  const units = instance.loads.map((load) => load.count);
  const made = [...meanings.keys()].filter(
    (column) => meanings[column].period === 0 && meanings[column].kind !== 'missed' && point[column] > NOISE,
  );
  const columns = made.filter((column) => meanings[column].kind !== 'added');
  const counts = new Float64Array(meanings.length);
  for (const column of made.filter((column) => meanings[column].kind === 'added')) {
    const { vehicleClass, location } = instance.optionalFleet[meanings[column].subject];
    counts[column] = Math.round(point[column]);
    trucks[instance.node(0, vehicleClass, location)] += counts[column];
  }
  const take = (column: number, wanted: number): void => {
    const { kind, subject, vehicleClass } = meanings[column];
    const carries = kind === 'loaded' || kind === 'outsourced';
    const from = kind === 'waiting' ? subject : (carries ? instance.loads : instance.lanes)[subject].from;
    const vehicles = kind === 'outsourced' ? offers : trucks;
    const node = instance.node(0, vehicleClass, from);
    const count = Math.min(wanted, vehicles[node], carries ? units[subject] : wanted);
    vehicles[node] -= count;
    if (carries) units[subject] -= count;
    counts[column] += count;
  };

  for (const column of columns) take(column, Math.floor(point[column] + NOISE));
  const fraction = (column: number): number => point[column] - counts[column];
  for (const column of columns.filter((column) => fraction(column) > NOISE).sort((a, b) => fraction(b) - fraction(a))) {
    const { kind, subject } = meanings[column];
    // An own truck must do something, but a third party is not hired for a load that mostly waits for a better chance.
    if (kind !== 'outsourced' || fraction(column) >= 0.5 || instance.loads[subject].latest === 0) take(column, 1);
  }
  return movesAt(formulation, counts);
}
