import { show } from '../../../model/errors.js';
import { counted, firstFew } from '../../../model/wording.js';
import type { Warn } from '../../read-options.js';
import { currencyIn } from '../../tables/numbers.js';
import { textOf } from './cells.js';
import type { ExportTable } from './export-table.js';
import type { OrderField } from './headings.js';
import type { Order } from './orders.js';

type OrderTable = ExportTable<OrderField>;

const CANCELLED = /^\s*(cancell?ed|cancelad[oa]|anulad[oa]|void(ed)?)\s*$/i;
/** Such as 1042, TRK-204 or ABC1D23. */
const PLATE = /^(?=(\D*\d){3})[A-Z]{0,4}[- #]?\d[\dA-Z-]*$/;

function* currencies(table: OrderTable, orders: readonly Order[]): Generator<string> {
  const firstRows = new Map<string, number>();
  for (const { row } of orders) {
    for (const cell of table.cells(row, 'price')) {
      const sign = typeof cell === 'number' ? undefined : currencyIn(String(cell));
      if (sign !== undefined && !firstRows.has(sign)) firstRows.set(sign, row.number);
    }
  }
  const signs = [...firstRows].map(([sign, row]) => `${sign} in row ${row}`);
  if (signs.length > 1) yield `the prices have several currencies, and none is converted: ${firstFew(signs)}`;
}

function* plates(table: OrderTable, orders: readonly Order[]): Generator<string> {
  if (table.wanted.isNamed('class')) return;
  const names = [...new Set(orders.map(({ row }) => textOf(table.cells(row, 'class')[0])))].filter(Boolean);
  if (names.length < 2 || !names.every((name) => PLATE.test(name))) return;
  const column = `${show(table.headingOf('class'))} is read as the class`;
  yield `${column}, but ${firstFew(names.map(show))} look like single vehicles; "--column class=" ignores it`;
}

function* cancellations(table: OrderTable, orders: readonly Order[]): Generator<string> {
  for (const column of table.unusedColumns()) {
    const rows = orders.flatMap(({ row }) => (CANCELLED.test(String(row.cells[column])) ? row.number : []));
    if (rows.length === 0) continue;
    const cancelled = `${show(table.headings[column])} calls ${counted(rows.length, 'order')} cancelled`;
    yield `${cancelled}, but every row is a load: rows ${firstFew(rows)}`;
  }
}

/** Columns that can be read, but may not mean what they are taken to. */
export function warnOfOddColumns(table: OrderTable, orders: readonly Order[], warn: Warn): void {
  for (const find of [currencies, plates, cancellations]) {
    for (const doubt of find(table, orders)) warn(`${table.source}: ${doubt}`);
  }
}
