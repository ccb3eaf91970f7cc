import type { LoadPrice } from '../../model/formats/plan.js';
import type { IndexedInstance } from '../../model/indexed.js';
import type { Row } from '../../solvers/linear-model.js';
import type { Formulation } from './formulation.js';

/** Where a column leads if it leaves the network, and the load of one that carries none. */
export const NONE = -1;

/** The decimals to which `check` reads a plan's own prices, and the amounts of a tree. */
export const DECIMALS = { prices: 6, tree: 12 };

export function rounded(money: number, decimals: number): number {
  return Number(money.toFixed(decimals));
}

/** Money for each unit of these columns, which is paid to the truck if it is negative. */
export interface Toll {
  columns: readonly number[];
  money: number;
  /** The units whose tolls are handed back. */
  units: number;
}

/** A formulation seen as the network that it is: flow rows are nodes, and columns are arcs. */
export class Network {
  /** The flow rows, the latest first. */
  readonly nodes: number[];
  readonly offers: Row[];
  /** By flow row, the columns that leave it. The first waits. */
  readonly leaving: number[][] = [];
  readonly heads: Int32Array;
  readonly loads: Int32Array;
  /** By column, its objective with the penalty that it spares. */
  readonly gains: Float64Array;
  readonly added: number[] = [];
  /** By load, its column of missed units, and its row. */
  readonly missed: number[] = [];
  readonly demandRows: number[] = [];

  constructor(
    readonly instance: IndexedInstance,
    readonly formulation: Formulation,
  ) {
    const { model, meanings } = formulation;
    this.heads = new Int32Array(meanings.length).fill(NONE);
    this.loads = new Int32Array(meanings.length).fill(NONE);
    meanings.forEach(({ kind, subject }, column) => {
      if (kind === 'added') this.added.push(column);
      else if (kind === 'missed') this.missed[subject] = column;
      else if (kind === 'loaded' || kind === 'outsourced') this.loads[column] = subject;
    });
    this.gains = Float64Array.from(model.columns, ({ objective }, column) =>
      this.loads[column] === NONE ? objective : objective - model.columns[this.missed[this.loads[column]]].objective,
    );
    const nodes: number[] = [];
    model.rows.forEach(({ sense, columns, coefficients }, row) => {
      const last = meanings[columns[columns.length - 1]];
      if (last?.kind === 'missed') this.demandRows[last.subject] = row;
      else if (last !== undefined && sense === '=') {
        nodes.push(row);
        this.leaving[row] = [];
        columns.forEach((column, entry) => {
          if (coefficients[entry] < 0) this.heads[column] = row;
          else this.leaving[row].push(column);
        });
      }
    });
    const periodOf = (row: number): number => meanings[this.leaving[row][0]].period;
    this.nodes = nodes.sort((a, b) => periodOf(b) - periodOf(a));
    this.offers = model.rows.filter(({ sense }) => sense === '<=');
  }

  /** Each load's price in money, from a relaxation's duals. */
  pricesFrom(duals: ArrayLike<number>): number[] {
    const { rows, columns } = this.formulation.model;
    const reduced = Float64Array.from(columns, ({ objective }) => objective);
    rows.forEach((row, index) => {
      for (let entry = 0; entry < row.columns.length; entry++)
        reduced[row.columns[entry]] -= duals[index] * row.coefficients[entry];
    });
    return this.demandRows.map((row, load) => {
      // A column at its upper bound holds the whole load, so that bound's dual is a part of the price.
      const held = rows[row].columns.reduce((most, column) => Math.max(most, reduced[column]), 0);
      return rows[row].limit === 0 ? 0 : Math.max(0, duals[row] + held - columns[this.missed[load]].objective) / 100;
    });
  }

  /** The Lagrangian bound in cents, exactly, with prices and tolls read to this many decimals. */
  boundAt(prices: readonly number[], decimals: number, tolls: readonly Toll[] = []): number {
    const { rows, columns } = this.formulation.model;
    const perCent = 10n ** BigInt(decimals - 2);
    const exact = (money: number): bigint => (money === 0 ? 0n : BigInt(money.toFixed(decimals).replace('.', '')));
    const priced = prices.map(exact);
    let total = 0n;
    const charged = new Map<number, bigint>();
    for (const { columns: paying, money, units } of tolls) {
      const toll = exact(money);
      total += toll * BigInt(units);
      for (const column of paying) charged.set(column, toll + (charged.get(column) ?? 0n));
    }
    const values: bigint[] = new Array(rows.length);
    const worth = (column: number): bigint => {
      const [load, head] = [this.loads[column], this.heads[column]];
      const gain = BigInt(this.gains[column]) * perCent + (head === NONE ? 0n : values[head]);
      return load === NONE ? gain : gain - priced[load] - (charged.get(column) ?? 0n);
    };
    const best = (among: readonly number[], least: bigint): bigint => {
      let most = least;
      for (const column of among) {
        const value = worth(column);
        if (value > most) most = value;
      }
      return most;
    };

    for (const node of this.nodes) {
      values[node] = best(this.leaving[node], worth(this.leaving[node][0]));
      total += BigInt(rows[node].limit) * values[node];
    }
    for (const column of this.added) total += BigInt(columns[column].upper) * best([column], 0n);
    for (const offer of this.offers) total += BigInt(offer.limit) * best(offer.columns, 0n);
    this.missed.forEach((column, load) => {
      total += BigInt(rows[this.demandRows[load]].limit) * (priced[load] + BigInt(columns[column].objective) * perCent);
    });
    return Number(total / perCent - (total % perCent < 0n ? 1n : 0n));
  }

  /** Prices as a plan lists them. */
  named(prices: readonly number[]): LoadPrice[] {
    return this.instance.source.loads.flatMap(({ id }, load) =>
      prices[load] > 0 ? [{ load: id, price: prices[load] }] : [],
    );
  }
}
