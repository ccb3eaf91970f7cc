import { createRandom } from '../../../../model/random.js';
import { drawCounts } from '../../../../model/uncertain/scenario.js';
import type { ValueModel } from '../value-model.js';
import type { Leaving } from './additive-fit.js';
import type { Option, Options } from './options.js';
import { Halt, PeriodSearch } from './period-search.js';
import type { StateTable, Table } from './state-table.js';

const ROUNDS = {
  /** The forward passes of each. Early rounds are short, since their policy is poor. */
  passes: [250, 250, 250, 250, 500, 500, 1000, 1000, 2000, 4000],
  /** The chance that a vehicle strays from its best option. */
  straying: { first: 0.5, later: 0.2 },
  /** A first round that searches more states shows that they seldom recur. A later one that does is the last. */
  states: { first: 400_000, later: 1_200_000 },
  /** Draws the passes to states that are not yet in the table. Without it, one whose guess is too low stays out. */
  optimism: 2,
  /** Counts that are together less likely than this are taken as one. */
  rare: 3e-4,
  statesBetweenClocks: 4096,
};

/**
 * Approximate value iteration on whole states. Each round runs the policy forwards on sampled demand to find the states
 * that matter, and then values them backwards. Undefined if states seldom recur, or the time runs out.
 */
export function learnTable(options: Options, seed: number, deadline: number): Table | undefined {
  let table: Table | undefined;
  try {
    for (const round of ROUNDS.passes.keys()) {
      let states = round === 0 ? ROUNDS.states.first : ROUNDS.states.later;
      const onState = (): void => {
        if (--states < 0 || (states % ROUNDS.statesBetweenClocks === 0 && Date.now() >= deadline)) throw new Halt();
      };
      const met = explore(options, table ?? options.open.map(() => []), seed, round, onState);
      table = evaluate(options, met, onState);
    }
  } catch (error) {
    if (!(error instanceof Halt)) throw error;
  }
  return Date.now() < deadline ? table : undefined;
}

/** The table's states, and those that a round of passes meets. */
function explore(options: Options, table: Table, seed: number, round: number, onState: () => void): Table {
  const searches = table.map(
    (known, period) => new PeriodSearch(options, period, known, { optimism: ROUNDS.optimism, onState }),
  );
  const met = table.map((known, period) => new Map(known.map((leaving) => [searches[period].keyOf(leaving), leaving])));
  const random = createRandom(seed, 'straying', round);
  const chance = round === 0 ? ROUNDS.straying.first : ROUNDS.straying.later;
  const stray = (open: Option[]): Option | undefined => (random() < chance ? random.pick(open) : undefined);
  const first = ROUNDS.passes.slice(0, round).reduce((sum, passes) => sum + passes, 0);
  for (let pass = first; pass < first + ROUNDS.passes[round]; pass++) {
    const left = drawCounts(options.source, seed, 'training', pass);
    let trucks = options.fleet;
    for (let period = 0; period < table.length - 1; period++) {
      const search = searches[period];
      search.enter(trucks, left);
      search.decide(stray);
      const leaving = search.leaving();
      met[period].set(search.keyOf(leaving), leaving);
      trucks = leaving.trucks;
    }
  }
  return met.map((states) => [...states.values()]);
}

/** From the last period to the first, each state gets the mean over the next demand of the best that can then be done. */
function evaluate(options: Options, met: Table, onState: () => void): Table {
  const table: Table = met.map(() => []);
  for (let period = met.length - 1; period > 0; period--) {
    const left = options.source.loads.map(({ count = 0 }) => count);
    const search = new PeriodSearch(options, period, table[period], { optimism: 0, onState });
    const opening = options.open[period].flatMap((load, slot) => {
      const { earliest, mean } = options.source.loads[load];
      return earliest === period && mean !== undefined ? [{ load, slot, mean }] : [];
    });
    const expected = (first: number, weight: number): number => {
      if (first === opening.length) return search.best();
      const { load, slot, mean } = opening[first];
      let sum = 0;
      for (let units = 0, rest = 1, chance = Math.exp(-mean); ; chance *= mean / ++units) {
        if (units === search.roomFor(slot) || weight * (rest - chance) < ROUNDS.rare) {
          left[load] = Math.max(units, Math.round(mean));
          return sum + rest * expected(first + 1, weight * rest);
        }
        left[load] = units;
        sum += chance * expected(first + 1, weight * chance);
        rest -= chance;
      }
    };
    table[period - 1] = met[period - 1].map(({ trucks, units }): Leaving => {
      for (const [slot, load] of options.open[period - 1].entries()) left[load] = units[slot];
      search.enter(trucks, left);
      return { trucks, units, value: Math.round(expected(0, 1)) };
    });
  }
  return table;
}

const CONTEST_SCENARIOS = 400;

/**
 * Whether the flows earn more than the table on held-out scenarios, by over a standard error. A table that has met too
 * few of its states can be far worse than they are. False when the time runs out first.
 */
export function isOutdone(table: StateTable, flows: ValueModel, seed: number, deadline: number): boolean {
  let [sum, squares] = [0, 0];
  for (let number = 0; number < CONTEST_SCENARIOS; number++) {
    if (Date.now() >= deadline) return false;
    const counts = drawCounts(flows.source, seed, 'held-out', number);
    const lead = flows.pass(counts) - table.pass(counts);
    sum += lead;
    squares += lead ** 2;
  }
  return sum > Math.sqrt(Math.max(0, squares - sum ** 2 / CONTEST_SCENARIOS));
}
