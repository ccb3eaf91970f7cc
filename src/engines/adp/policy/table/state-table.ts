import type { UncertainInstance, Vehicles } from '../../../../model/formats/instance.js';
import { countArcs } from '../../../../model/formats/limits.js';
import type { Moves } from '../../../../model/formats/plan.js';
import { type IndexedMove, nameMoves } from '../../../../model/plan-builder.js';
import type { State } from '../../../../model/uncertain/policy.js';
import { knownFrom } from '../../../../model/uncertain/scenario.js';
import { Terms } from '../../terms.js';
import type { Leaving } from './additive-fit.js';
import { type Option, Options } from './options.js';
import { Halt, PeriodSearch } from './period-search.js';

/** For each period, the states that it was seen to leave, with their values. */
export type Table = Leaving[][];

const MOST = {
  /** Beyond these no state recurs, and a table is not tried. Offers are counted in each period. */
  trucks: 20,
  offers: 24,
  arcs: 5000,
  loads: 500,
  /** States, for one decision. Only one far from those of training needs more. */
  searched: 500_000,
};

const countOf = (rows: readonly Vehicles[]): number => rows.reduce((sum, { count }) => sum + count, 0);

export function suitsTable(instance: UncertainInstance): boolean {
  const { fleet, loads, thirdParty = [] } = instance;
  if (countOf(fleet) > MOST.trucks || loads.length > MOST.loads || countArcs(instance) > MOST.arcs) return false;
  // Its states and options know only of trucks, open loads and their listed rewards.
  const hasMore = instance.optionalFleet?.length || instance.endValue?.length;
  if (hasMore || loads.some((load) => knownFrom(load) < load.earliest)) return false;
  const offers = new Array<number>(instance.periods).fill(0);
  for (const { period, count } of thirdParty) offers[period] += count;
  return offers.every((count) => count <= MOST.offers);
}

/** Whether a table from a file could have been learned on this instance. */
export function isTableOf(instance: UncertainInstance, table: Table): boolean {
  if (!suitsTable(instance) || table.length !== instance.periods) return false;
  const { open, instance: indexed } = new Options(instance);
  return table.every((known, period) => {
    const isLater = (node: number): boolean => node >= indexed.node(period + 1, 0, 0) && node < indexed.nodes;
    return known.every(({ trucks, units }) => trucks.every(isLater) && units.length === open[period].length);
  });
}

/**
 * Decides from the values of whole states. A sum of functions of one count each cannot say that a truck and a load are
 * worth something only together, which with few trucks costs several percent. With so few, states recur.
 */
export class StateTable {
  private readonly options: Options;
  private readonly searches: PeriodSearch[];
  private allowance = 0;

  constructor(source: UncertainInstance, table: Table) {
    this.options = new Options(source);
    const onState = (): void => {
      if (--this.allowance < 0) throw new Halt();
    };
    this.searches = table.map(
      (known, period) => new PeriodSearch(this.options, period, known, { optimism: 0, onState }),
    );
  }

  /** Undefined for a fleet larger than the instance's, or a state with too many ways to go on. */
  decide({ period, trucks, loads }: State): Moves | undefined {
    if (countOf(trucks) > this.options.fleet.length) return undefined;
    const { source, instance } = this.options;
    const nodes = trucks
      .filter((row) => row.period < instance.periods)
      .flatMap((row) => new Array<number>(row.count).fill(instance.nodeOf(row)))
      .sort((a, b) => a - b);
    const left = source.loads.map(() => 0);
    for (const { load, count } of loads) left[source.loads.findIndex(({ id }) => id === load)] += count;
    const search = this.searches[period];
    search.forget();
    search.enter(nodes, left);
    const chosen = this.choose(search);
    if (chosen === undefined) return undefined;
    const counts = new Map<IndexedMove, number>();
    for (const { move } of chosen) if (move) counts.set(move, 1 + (counts.get(move) ?? 0));
    const moves = [...counts].map(([move, count]) => ({ ...move, count }));
    return nameMoves(instance, moves);
  }

  /** Runs the whole horizon on these counts. Returns cents earned. */
  pass(counts: readonly number[]): number {
    const left = [...counts];
    let earned = -new Terms(this.options.instance).penalties(counts);
    let trucks = this.options.fleet;
    this.allowance = Number.POSITIVE_INFINITY;
    for (const search of this.searches) {
      search.enter(trucks, left);
      for (const { gain } of search.decide()) earned += gain;
      trucks = search.leaving().trucks;
    }
    return earned;
  }

  private choose(search: PeriodSearch): Option[] | undefined {
    this.allowance = MOST.searched;
    try {
      return search.decide();
    } catch (error) {
      if (error instanceof Halt) return undefined;
      throw error;
    }
  }
}
