import { show } from '../../../model/errors.js';
import { firstFew } from '../../../model/wording.js';
import type { Row } from '../../tables/grid.js';
import { textOf } from './cells.js';
import { isAmong } from './headings.js';
import type { OrderTable } from './qualifiers.js';
import { headingKey } from './words.js';

/** An order. All but its row are its terms. */
interface Listed {
  row: Row;
  id: string;
}

/**
 * A row repeats another if they have one id and the same terms, also where the ids are not used. Without any id, equal
 * rows may be so many loads, and are only warned of.
 */
export function withoutRepeats<Order extends Listed>(orders: Order[], table: OrderTable): Order[] {
  const isId = (column: number): boolean => isAmong(headingKey(table.headings[column]), table.wanted.rules.id.headings);
  const columns = table.has('id') ? table.columnsOf('id') : table.unusedColumns().filter(isId);
  const termsOf = ({ row, ...terms }: Order): string => JSON.stringify(terms);
  const firsts = new Map<string, Order[]>();
  const [repeats, twins] = [new Map<Order, string>(), new Map<Order, string>()];
  for (const order of orders) {
    const id = columns
      .map((column) => textOf(order.row.cells[column]))
      .join('\n')
      .trim();
    const key = id || `\n${order.row.cells.join('\n')}`;
    const earlier = firsts.get(key);
    // An id that heads very many different orders is no id.
    const same = id ? earlier?.slice(-100).find((other) => termsOf(other) === termsOf(order)) : earlier?.[0];
    if (same) (id ? repeats : twins).set(order, `row ${order.row.number} repeats row ${same.row.number}`);
    else if (earlier) earlier.push(order);
    else firsts.set(key, [order]);
  }
  const warn = (found: Map<Order, string>, doubt: string): void => {
    if (found.size > 0) table.warn(`${doubt}: ${firstFew([...found.values()], 3)}`);
  };
  table.tally('repeat', repeats.size);
  warn(repeats, 'an order that is listed again, with its id and terms, counts once');
  warn(twins, 'rows that are equal in every cell are each a load, since no id tells');
  return orders.filter((order) => !repeats.has(order));
}

/** A row without an id takes its number, unless that is another row's id. */
export function withIds<Order extends Listed>(orders: Order[], table: OrderTable): Order[] {
  const advice = 'if both are loads, "--column id=" numbers the rows instead';
  const owners = new Map<string, Row>();
  for (const { id, row } of orders.filter(({ id }) => id !== '')) {
    const owner = owners.get(id);
    if (owner === undefined) owners.set(id, row);
    else table.refuse(row, 'id', `${show(id)} is also in row ${owner.number}, on other terms; ${advice}`);
  }
  for (const order of orders.filter(({ id }) => id === '')) {
    order.id = String(order.row.number);
    while (owners.has(order.id)) order.id = `row ${order.id}`;
  }
  return orders.filter(({ row }) => !table.badRows.has(row));
}
