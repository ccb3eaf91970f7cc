import type { SavedPolicy } from '../engines/adp/policy/saved-policy.js';
import type { TruckWorth } from '../engines/adp/policy/truck-worth.js';
import { keyOf } from '../model/formats/instance.js';
import { formatMoney } from '../model/money.js';
import { formatTable } from './text.js';

/** More would not fit across a terminal. */
const PERIODS_IN_A_TABLE = 10;

export function trainingFacts({ iterations, heldOut }: SavedPolicy): string {
  const latest = heldOut.at(-1);
  const passes = `${iterations} iteration${iterations === 1 ? '' : 's'}`;
  return latest === undefined ? passes : `${passes}, held-out profit ${formatMoney(latest)}`;
}

/** A row for each location and class, and a column for each period. */
export function worthTables(rows: readonly TruckWorth[]): string {
  const periods = [...new Set(rows.map(({ period }) => period))];
  const lines = new Map<string, string[]>();
  for (const { location, vehicleClass, value } of rows) {
    const key = keyOf(location, vehicleClass);
    const line = lines.get(key) ?? [location, vehicleClass];
    line.push(formatMoney(value));
    lines.set(key, line);
  }
  const tables = ['What one more truck would add by the end of the horizon, by the period in which it stands ready:'];
  for (let first = 0; first < periods.length; first += PERIODS_IN_A_TABLE) {
    const end = first + PERIODS_IN_A_TABLE;
    const cells = [...lines.values()].map((line) => [line[0], line[1], ...line.slice(2 + first, 2 + end)]);
    tables.push(formatTable(['location', 'class', ...periods.slice(first, end).map(String)], cells, 2));
  }
  return tables.join('\n\n');
}
