import type { Tree } from '../../model/formats/plan.js';
import { groupBy } from '../../model/group-by.js';
import type { Relaxation } from '../../solvers/highs.js';
import type { Branching, Range } from '../../solvers/highs-warm.js';
import { DECIMALS, type Network, rounded, type Toll } from './network.js';
import type { Certificate, Standing } from './standing.js';

/** The solver's sums and values are exact within this. */
export const NOISE = 1e-4;

const SEARCH = {
  /** Both sides of this many branches are solved before one is chosen. */
  trials: 6,
  /** The fine for a sum that falls short starts at this multiple of the stakes, and grows by it as often as needed. */
  fineFactor: 16,
  mostFines: 4,
  /** In the tree, whose plan must stay small enough to read. */
  mostPrices: 1_000_000,
};

const WORK = {
  /** Starting a solve and reading its result cost as much as this many simplex iterations. */
  solve: 30,
  /** And no model is quicker than one with this many columns. */
  leastColumns: 500,
};

/** The units of a load that a class has carried by a period: the sum of these columns. */
interface Sum {
  columns: number[];
  row: number;
  /** What branching on it last gained. */
  score?: number;
}

interface Side {
  sum: Sum;
  atMost: number;
  isAbove: boolean;
}

/** A sum that a relaxation leaves fractional: its series up to and with this column. */
interface Fraction {
  series: number[];
  column: number;
  value: number;
}

interface Node {
  path: Side[];
  bound: number;
  prices: number[];
  charges: number[];
  fractions: Fraction[];
  value: number;
  children?: [Node, Node];
}

/** Best-first branch and bound, with strong branching. Every bound is exact, so the solver is only a guide. */
export class TreeSearch {
  /** The columns of each load and class, in order of time. */
  private readonly series: number[][];
  private readonly sums = new Map<number, Sum>();
  private readonly size: number;
  private solves = 0;
  private readonly fine: number;

  constructor(
    private readonly network: Network,
    private readonly solver: Branching,
    private readonly standing: Standing,
    private readonly budget: number,
    private readonly deadline: number,
  ) {
    const { model, meanings } = network.formulation;
    const loaded = [...meanings.keys()].filter((column) => meanings[column].kind === 'loaded');
    const series = groupBy(loaded, (column) => `${meanings[column].subject} ${meanings[column].vehicleClass}`);
    this.series = [...series.values()];
    this.size = model.columns.length;
    this.fine = SEARCH.fineFactor * network.gains.reduce((most, gain) => Math.max(most, Math.abs(gain)), 1);
  }

  run(): Certificate | undefined {
    const first = this.relax([]);
    if (first === null) return undefined;
    const root = this.nodeOf([], first);
    const open = [root];
    for (let leaves = 1; open.length > 0 && leaves * root.prices.length < SEARCH.mostPrices; ) {
      const node = open.pop() as Node;
      if (node.bound <= this.standing.value) continue;
      node.children = this.split(node);
      if (node.children === undefined) break;
      leaves++;
      for (const child of node.children)
        open.splice(open.findLastIndex(({ value }) => value <= child.value) + 1, 0, child);
    }
    return this.certificateOf(root);
  }

  /** The two sides of the most telling branch. Undefined if there is none, or no more work may be done. */
  private split({ path, fractions, value: parent }: Node): [Node, Node] | undefined {
    const gap = Math.max(1, parent - this.standing.value);
    const promise = ({ column, value }: Fraction): number =>
      (this.sums.get(column)?.score ?? 0.25) * (1 - Math.abs(2 * (value % 1) - 1));
    let best: { score: number; sides: [Side[], Relaxation][] } | undefined;
    for (const { series, column, value } of fractions
      .toSorted((a, b) => promise(b) - promise(a))
      .slice(0, SEARCH.trials)) {
      const sum = this.sumTo(series, column);
      const sides: [Side[], Relaxation][] = [];
      for (const isAbove of [false, true]) {
        const longer = [...path, { sum, atMost: Math.floor(value), isAbove }];
        const relaxation = this.relax(longer);
        if (relaxation === null) return undefined;
        sides.push([longer, relaxation]);
      }
      // The share of the gap that each side closes.
      const [below, above] = sides.map(([, side]) =>
        side.value < this.standing.value + 1 ? 1 : Math.max(NOISE, parent - side.value) / gap,
      );
      sum.score = below * above;
      if (best === undefined || sum.score > best.score) best = { score: sum.score, sides };
      if (sum.score === 1) break;
    }
    return best && [this.nodeOf(...best.sides[0]), this.nodeOf(...best.sides[1])];
  }

  private sumTo(series: readonly number[], last: number): Sum {
    const known = this.sums.get(last);
    if (known) return known;
    const columns = series.filter((column) => column <= last);
    const sum = { columns, row: this.solver.addSum(columns) };
    this.sums.set(last, sum);
    return sum;
  }

  private relax(path: readonly Side[]): Relaxation | null {
    const ranges = new Map<number, Range>();
    for (const { sum, atMost, isAbove } of path) {
      const [least, most] = ranges.get(sum.row) ?? [0, Number.POSITIVE_INFINITY];
      ranges.set(sum.row, isAbove ? [atMost + 1, most] : [least, atMost]);
    }
    for (let [fine, tries] = [this.fine, 1]; ; fine *= SEARCH.fineFactor, tries++) {
      const left =
        this.budget / Math.max(this.size, WORK.leastColumns) - this.solver.iterations - WORK.solve * ++this.solves;
      const relaxation = left > 0 && Date.now() < this.deadline ? this.solver.solve(ranges, fine, left) : null;
      if (relaxation === null || relaxation.value < this.standing.value + 1) return relaxation;
      const { point } = relaxation;
      const fallsShort = point.subarray(this.size).some((units) => units > NOISE);
      if (fallsShort && tries < SEARCH.mostFines) continue;
      if (point.every(isWhole)) this.standing.offer(this.network.formulation, point.subarray(0, this.size));
      return fallsShort ? null : relaxation;
    }
  }

  private nodeOf(path: Side[], { value, point, duals }: Relaxation): Node {
    const { network } = this;
    const { columns } = network.formulation.model;
    const exactPrices = network.demandRows.map(
      (row, load) =>
        (Math.max(0, duals[row] - columns[network.missed[load]].objective) / 100) *
        Number(network.instance.loads[load].count > 0),
    );
    // Of several branches on one sum, the last on each side is the tightest.
    const exactCharges = path.map(({ sum, isAbove }, depth) => {
      const isTightest = path.findLastIndex((side) => side.sum === sum && side.isAbove === isAbove) === depth;
      return isTightest ? Math.max(0, isAbove ? -duals[sum.row] : duals[sum.row]) / 100 : 0;
    });
    const leafTo = (decimals: number): Pick<Node, 'prices' | 'charges' | 'bound'> => {
      const [prices, charges] = [exactPrices, exactCharges].map((amounts) =>
        amounts.map((money) => rounded(money, decimals)),
      );
      const tolls = path.map(
        ({ sum, atMost, isAbove }, depth): Toll => ({
          columns: sum.columns,
          money: isAbove ? -charges[depth] : charges[depth],
          units: atMost + Number(isAbove),
        }),
      );
      return { prices, charges, bound: network.boundAt(prices, DECIMALS.tree, tolls) };
    };
    const short = leafTo(DECIMALS.prices);
    const leaf = short.bound <= Math.max(this.standing.value, value + NOISE) ? short : leafTo(DECIMALS.tree);
    return { path, value, fractions: leaf.bound > this.standing.value ? this.fractionsAt(point) : [], ...leaf };
  }

  private fractionsAt(point: Float64Array): Fraction[] {
    const { meanings } = this.network.formulation;
    const fractions: Fraction[] = [];
    for (const series of this.series) {
      let [carried, before] = [0, 0];
      series.forEach((column, at) => {
        carried += point[column];
        if (meanings[series[at + 1]]?.period === meanings[column].period) return;
        if (carried > before + NOISE && !isWhole(carried)) fractions.push({ series, column, value: carried });
        before = carried;
      });
    }
    return fractions;
  }

  /** Branches that do not help to prove the tree's bound are left out. */
  private certificateOf(root: Node): Certificate {
    const { instance, formulation } = this.network;
    const { loads, vehicleClasses } = instance.source;
    const tree: Tree = [];
    const bound = provedBy(root);
    for (const stack = [root]; stack.length > 0; ) {
      const { children, prices, charges, bound: own } = stack.pop() as Node;
      if (children === undefined || own <= bound) {
        tree.push({ prices: this.network.named(prices), charges });
        continue;
      }
      const { sum, atMost } = children[0].path.at(-1) as Side;
      const { subject, vehicleClass, period } = formulation.meanings[sum.columns[sum.columns.length - 1]];
      tree.push({ load: loads[subject].id, vehicleClass: vehicleClasses[vehicleClass], period, atMost });
      stack.push(children[1], children[0]);
    }
    return { bound, tree };
  }
}

/** The highest bound among the leaves. */
function provedBy(root: Node): number {
  let bound = Number.NEGATIVE_INFINITY;
  for (const stack = [root]; stack.length > 0; ) {
    const node = stack.pop() as Node;
    if (node.children) stack.push(...node.children);
    else bound = Math.max(bound, node.bound);
  }
  return bound;
}

function isWhole(value: number): boolean {
  return Math.abs(value - Math.round(value)) < NOISE;
}
