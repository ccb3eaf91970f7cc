import type { Model } from 'highs';
import { NoPlanError } from '../../model/engine.js';
import { highsSolver, modelData, reachesOptimum, withModel } from '../../solvers/highs.js';
import { type Entry, LinearModel } from '../../solvers/linear-model.js';
import { type Formulation, isIdle, type Meaning } from '../ilp/formulation.js';

/** HiGHS's tolerances are absolute, and suit an objective whose coefficients reach about this. */
const LARGEST_COEFFICIENT = 1000;
/** In trucks. Among counts of millions, the solver's arithmetic is no finer. */
const NOISE = 1e-4;
const STATUS = { lower: 0, basic: 1 };

/** A window's model, whose loads differ from future to future. */
interface SampledWindow extends Formulation {
  /** The units of one of the window's loads in each future. */
  countsOf(load: number): readonly number[];
  /** Names a column alike in every window that has it. */
  nameOf(meaning: Meaning): string;
}

/** A row or a column of the extensive form: which of the window's it copies, and for which future, if not for all. */
interface Copy {
  name: string;
  future?: number;
}

/** The window's columns of period 0 once, which are `shared` and come first, and the rest for each future. */
interface ExtensiveForm {
  model: LinearModel;
  shared: number[];
  columns: Copy[];
  rows: Copy[];
}

/** Solves one two-stage stochastic program after another, each from the basis of the one before. */
export class TwoStageSolver {
  /** For each name, its status in each future. */
  private statuses = new Map<string, number[]>();

  constructor(
    private readonly futures: number,
    private readonly deadline: number,
  ) {}

  /** Whole columns of period 0 with the best mean over the futures; the rest are 0. Undefined when the time is up. */
  solve(window: SampledWindow): Float64Array | undefined {
    const form = joinFutures(window, this.futures);
    const point = new Float64Array(window.meanings.length);
    if (form.shared.length === 0) return point;
    const unit = form.model.largestObjective() / LARGEST_COEFFICIENT;
    // A little late, so that whenever the solver gives up, our clock agrees that the time is up.
    const limits = { deadline: this.deadline + 20 };
    const counts = withModel(modelData(form.model, unit), limits, (model) => {
      this.recall(model, form);
      const kinds = form.shared.map((column) => window.meanings[column].kind);
      const counts = this.dive(model, form.model, kinds);
      if (counts) this.remember(model, form);
      return counts;
    });
    for (const [at, count] of counts?.entries() ?? []) point[form.shared[at]] = count;
    return counts && point;
  }

  /** Diving: keeps the whole parts of the shared columns, rounds the largest fraction, and solves again. */
  private dive(model: Model, linear: LinearModel, kinds: readonly Meaning['kind'][]): number[] | undefined {
    const upper = kinds.map((_, column) => linear.columns[column].upper);
    while (reachesOptimum(model)) {
      const counts = [...model.getSolution().colValue.subarray(0, kinds.length)];
      const lower = counts.map((count) => Math.floor(count + NOISE));
      const fractionOf = (column: number): number => counts[column] - lower[column];
      const fractional = [...kinds.keys()].filter((column) => fractionOf(column) > NOISE);
      if (fractional.length === 0) return lower;
      // The fleet's size is settled first, or a move that is rounded up would force a truck to be added.
      const added = fractional.filter((column) => kinds[column] === 'added');
      const [chosen] = (added.length > 0 ? added : fractional).sort((a, b) => fractionOf(b) - fractionOf(a));
      // An own truck must do something, but one that is mostly not hired or added stays away.
      const isOptional = kinds[chosen] === 'outsourced' || kinds[chosen] === 'added';
      if (isOptional && fractionOf(chosen) < 0.5) upper[chosen] = lower[chosen];
      else lower[chosen]++;
      for (const [column, least] of lower.entries()) model.changeColBounds(column, least, upper[column]);
    }
    if (Date.now() >= this.deadline) return undefined;
    throw new Error('highs could not solve a feasible relaxation');
  }

  /** HiGHS completes or trims what is not quite a basis. */
  private recall(model: Model, { columns, rows }: ExtensiveForm): void {
    if (this.statuses.size === 0) return;
    const statusesOf = (copies: Copy[], otherwise: number): Int32Array =>
      Int32Array.from(copies, ({ name, future = 0 }) => this.statuses.get(name)?.[future] ?? otherwise);
    model.setBasis({ colStatus: statusesOf(columns, STATUS.lower), rowStatus: statusesOf(rows, STATUS.basic) });
  }

  private remember(model: Model, { columns, rows }: ExtensiveForm): void {
    const { colStatus, rowStatus } = model.getBasis();
    this.statuses = new Map();
    const note = ({ name, future = 0 }: Copy, status: number): void => {
      const statuses = this.statuses.get(name) ?? [];
      statuses[future] = status;
      this.statuses.set(name, statuses);
    };
    for (const [column, copy] of columns.entries()) note(copy, colStatus[column]);
    for (const [row, copy] of rows.entries()) note(copy, rowStatus[row]);
  }
}

function joinFutures(window: SampledWindow, futures: number): ExtensiveForm {
  const { model: one, meanings } = window;
  const entries = one.columns.map((): Entry[] => []);
  one.rows.forEach(({ columns, coefficients }, row) => {
    for (const [at, column] of columns.entries()) entries[column].push([row, coefficients[at]]);
  });
  const useful = usefulColumns(window, entries);
  if (useful.length * futures > highsSolver.mostColumns) {
    const size = `${useful.length * futures} columns`;
    throw new NoPlanError('skipped', `a model of ${size} is too large; use fewer scenarios or a shorter lookahead`);
  }
  const isShared = (column: number): boolean => meanings[column].period === 0 && meanings[column].kind !== 'missed';
  const later = useful.filter((column) => !isShared(column));
  const names = meanings.map(window.nameOf);
  const demands = new Map<number, readonly number[]>();
  const rowNames = one.rows.map(({ columns }) => `offers for ${names[columns.at(-1) ?? 0]}`);
  meanings.forEach((meaning, column) => {
    if (!isIdle(meaning)) return;
    const [[row]] = entries[column].filter(([, value]) => value > 0);
    rowNames[row] = `row of ${names[column]}`;
    if (meaning.kind === 'missed') demands.set(row, window.countsOf(meaning.subject));
  });

  const form: ExtensiveForm = { model: new LinearModel(), shared: useful.filter(isShared), columns: [], rows: [] };
  const isCopied = new Set(later.flatMap((column) => entries[column].map(([row]) => row)));
  const copies: number[][] = [];
  const copiesOf = (row: number): number[] => {
    copies[row] ??= Array.from({ length: isCopied.has(row) ? futures : 1 }, (_, future) => {
      form.rows.push({ name: rowNames[row], future });
      return form.model.addRow(one.rows[row].sense, demands.get(row)?.[future] ?? one.rows[row].limit);
    });
    return copies[row];
  };
  for (const column of form.shared) {
    const { objective, upper } = one.columns[column];
    const inAll = entries[column].flatMap(([row, value]) => copiesOf(row).map((copy): Entry => [copy, value]));
    form.model.addColumn(futures * objective, upper, inAll);
    form.columns.push({ name: names[column] });
  }
  for (let future = 0; future < futures; future++) {
    for (const column of later) {
      if (entries[column].some(([row]) => demands.get(row)?.[future] === 0)) continue;
      const inOne = entries[column].map(([row, value]): Entry => [copiesOf(row)[future], value]);
      form.model.addColumn(one.columns[column].objective, one.columns[column].upper, inOne);
      form.columns.push({ name: names[column], future });
    }
  }
  return form;
}

/** Without moves from where no truck can be, and with only the best way to leave the window without a load. */
function usefulColumns({ model, meanings }: Formulation, entries: readonly Entry[][]): number[] {
  const isReached = model.rows.map(({ limit }) => limit > 0);
  const bestExits = new Map<number, number>();
  const useful: number[] = [];
  const turnOf = (column: number): number => meanings[column].period - (meanings[column].kind === 'added' ? 0.5 : 0);
  for (const column of [...meanings.keys()].sort((a, b) => turnOf(a) - turnOf(b))) {
    if (entries[column].some(([row, value]) => value > 0 && !isReached[row])) continue;
    for (const [row] of entries[column]) isReached[row] = true;
    const { kind } = meanings[column];
    if (entries[column].length > 1 || (kind !== 'empty' && kind !== 'waiting')) {
      useful.push(column);
      continue;
    }
    const [[row]] = entries[column];
    const best = model.columns[bestExits.get(row) ?? -1];
    if (best === undefined || model.columns[column].objective > best.objective) bestExits.set(row, column);
  }
  return [...useful, ...bestExits.values()];
}
