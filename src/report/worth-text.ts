import type { TruckWorth } from '../engines/adp/policy/truck-worth.js';
import type { Differences, Worth } from '../harness/worth.js';
import { keyOf } from '../model/formats/instance.js';
import { groupBy } from '../model/group-by.js';
import { formatMoney } from '../model/money.js';
import { formatTable, joined } from './text.js';

/** More would not fit across a terminal. */
const PERIODS_IN_A_TABLE = { figures: 10, brackets: 5 };

type Figure = Pick<Worth, 'value'> & Partial<Worth>;

const isBracket = ({ low, high }: Figure): boolean => low !== high;

function cellOf({ value, low = value, high = value }: Figure): string {
  if (low === high) return formatMoney(value);
  return high === null ? `${formatMoney(low)} or more` : `[${formatMoney(low)}, ${formatMoney(high)}]`;
}

/** A row for each location and class, and a column for each period. */
export function worthTables(rows: readonly (TruckWorth & Figure)[]): string {
  const periods = [...new Set(rows.map(({ period }) => period))];
  const places = [...groupBy(rows, (row) => keyOf(row.location, row.vehicleClass)).values()];
  const width = PERIODS_IN_A_TABLE[rows.some(isBracket) ? 'brackets' : 'figures'];
  const tables = ['What one more truck would add by the end of the horizon, by the period in which it stands ready:'];
  for (let first = 0; first < periods.length; first += width) {
    const end = first + width;
    const cells = places.map((own) => [own[0].location, own[0].vehicleClass, ...own.slice(first, end).map(cellOf)]);
    tables.push(formatTable(['location', 'class', ...periods.slice(first, end).map(String)], cells, 2));
  }
  return tables.join('\n\n');
}

export function differencesText({ engine, objective, values, loads }: Differences): string {
  const all = [...values, ...loads];
  const onWord = all.filter(({ proof }) => proof === 'solver').length;
  const notes = [
    `Each figure comes from solving again with ${engine}. As it is, the instance has a plan worth ${formatMoney(objective)}.`,
    all.some(isBracket) && 'A range holds the true value where the optima were not proved.',
    onWord > 0 && `${onWord} of ${all.length} rest on the solver's word, and not on a checked bound.`,
  ];
  const loadLines = loads.map((row) => [row.load, cellOf(row)]);
  return joined(
    '\n\n',
    values.length > 0 && worthTables(values),
    loads.length > 0 && `What one more unit of a load would add:\n\n${formatTable(['load', 'value'], loadLines)}`,
    joined('\n', ...notes),
  );
}
