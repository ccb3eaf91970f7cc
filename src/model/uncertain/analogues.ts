import type { UncertainInstance } from '../formats/instance.js';
import { createRandom, type Random, shuffled } from '../random.js';
import { countsIn, drawCounts, knownFrom, type Purpose, type Scenario } from './scenario.js';

const VALIDATION = {
  /** The work of a period grows with the scenarios that are kept, times those that are left out in turn. */
  mostKept: 2000,
  mostLeftOut: 32,
  fewestNearest: 4,
  /** Periods with new loads that a choice is judged on. */
  periodsAhead: 4,
  /** A smaller group must foretell them better by this share, or it may only be lucky. */
  leastImprovement: 0.01,
  /** What a period's differences count for a period later: a level lasts, and a burst does not. */
  memories: [1, 0.4],
};
/** A draw leaves its scenario in every second period if there are few, and half as often if there are this many. */
const ENOUGH_SCENARIOS = 100;

/** How many of the nearest scenarios to take, and by which of the memories. */
interface Choice {
  size: number;
  memory: number;
}

/**
 * Finds the given scenarios that most resemble the demand so far: a forecast by nearest neighbours. How many are taken
 * is settled by leave-one-out validation, so where the past says nothing about what follows, all are.
 */
export class Analogues {
  /** A count for every load, in order. */
  readonly scenarios: number[][];
  /** Loads that have a mean, by the period in which they become known. Periods without any are left out. */
  private readonly revealed: Map<number, number[]>;
  private readonly choices = new Map<number, Choice>();

  constructor(instance: UncertainInstance, scenarios: readonly Scenario[], random: Random) {
    const kept = shuffled(scenarios, random).slice(0, VALIDATION.mostKept);
    this.scenarios = kept.map((scenario) => countsIn(instance, scenario));
    const byPeriod = Array.from({ length: instance.periods }, (): number[] => []);
    instance.loads.forEach((terms, load) => {
      if (terms.count === undefined) byPeriod[knownFrom(terms)].push(load);
    });
    this.revealed = new Map([...byPeriod.entries()].filter(([, loads]) => loads.length > 0));
    const leftOut = this.scenarios.slice(0, VALIDATION.mostLeftOut).map(() => new Likeness(this.scenarios));
    const groups = [...this.revealed.values()];
    [...this.revealed].forEach(([period, loads], at) => {
      for (const [scenario, likeness] of leftOut.entries()) likeness.add(loads, this.scenarios[scenario]);
      this.choices.set(period, this.bestChoice(leftOut, groups.slice(at + 1, at + 1 + VALIDATION.periodsAhead).flat()));
    });
  }

  /** Follows one demand. Told each period's new counts, it gives the nearest scenarios, if they may have changed. */
  follow(): (period: number, counts: ArrayLike<number>) => number[][] | undefined {
    const likeness = new Likeness(this.scenarios);
    return (period, counts) => {
      const [loads, choice] = [this.revealed.get(period), this.choices.get(period)];
      if (loads === undefined || choice === undefined) return undefined;
      likeness.add(loads, counts);
      if (choice.size === this.scenarios.length) return this.scenarios;
      const nearest = likeness.nearestFirst(choice.memory).slice(0, choice.size);
      return nearest.sort((a, b) => a - b).map((scenario) => this.scenarios[scenario]);
    };
  }

  /** A block bootstrap: a scenario that now and then goes on as one of its analogues, so that none is learned by rote. */
  draw(random: Random): number[] {
    const nearestAfter = this.follow();
    const chanceToLeave = 0.5 / (1 + this.scenarios.length / ENOUGH_SCENARIOS);
    let followed = random.pick(this.scenarios);
    const counts = [...followed];
    for (const [period, loads] of this.revealed) {
      for (const load of loads) counts[load] = followed[load];
      const nearest = nearestAfter(period, counts) ?? this.scenarios;
      if (random() < chanceToLeave) followed = random.pick(nearest);
    }
    return counts;
  }

  /** Of all the others, a half of them, a quarter and so on, the group whose mean best foretells these loads. */
  private bestChoice(leftOut: readonly Likeness[], toCome: readonly number[]): Choice {
    const { scenarios } = this;
    let best = { size: scenarios.length, memory: 0, error: Number.NaN };
    for (const memory of VALIDATION.memories.keys()) {
      const errors = new Map<number, number>();
      for (let size = scenarios.length - 1; size >= VALIDATION.fewestNearest; size >>= 1) errors.set(size, 0);
      leftOut.forEach((likeness, own) => {
        const misses = new Float64Array(toCome.length);
        const others = likeness.nearestFirst(memory).filter((scenario) => scenario !== own);
        others.forEach((other, rank) => {
          for (let at = 0; at < misses.length; at++)
            misses[at] += scenarios[other][toCome[at]] - scenarios[own][toCome[at]];
          const before = errors.get(rank + 1);
          if (before === undefined) return;
          const error = misses.reduce((sum, miss) => sum + (miss / (rank + 1)) ** 2, before);
          errors.set(rank + 1, error);
        });
      });
      if (memory === 0) best.error = errors.get(scenarios.length - 1) ?? 0;
      for (const [size, error] of errors) {
        if (error < (1 - VALIDATION.leastImprovement) * best.error) best = { size, memory, error };
      }
    }
    return best;
  }
}

/** How far a demand has been from each scenario. A shared level hides in single counts, so their total counts too. */
class Likeness {
  private readonly squares: Float64Array[];
  private readonly totals: Float64Array[];

  constructor(private readonly scenarios: readonly number[][]) {
    this.squares = VALIDATION.memories.map(() => new Float64Array(scenarios.length));
    this.totals = VALIDATION.memories.map(() => new Float64Array(scenarios.length));
  }

  add(loads: readonly number[], counts: ArrayLike<number>): void {
    const { squares, totals } = this;
    this.scenarios.forEach((other, scenario) => {
      let square = 0;
      let total = 0;
      for (const load of loads) {
        square += (other[load] - counts[load]) ** 2;
        total += other[load] - counts[load];
      }
      VALIDATION.memories.forEach((kept, memory) => {
        squares[memory][scenario] = kept ** 2 * squares[memory][scenario] + square;
        totals[memory][scenario] = kept * totals[memory][scenario] + total;
      });
    });
  }

  nearestFirst(memory: number): number[] {
    const distances = this.squares[memory].map((square, scenario) => square + this.totals[memory][scenario] ** 2);
    return [...distances.keys()].sort((a, b) => distances[a] - distances[b]);
  }
}

/** What a policy is trained on: Poisson counts, unless it has scenarios. */
export interface Demand {
  instance: UncertainInstance;
  seed: number;
  scenarios?: readonly Scenario[];
}

/** A count for every load, in order. It depends on the purpose and the number alone. */
export function samplerOf({ instance, seed, scenarios }: Demand): (purpose: Purpose, number: number) => number[] {
  if (scenarios === undefined) return (purpose, number) => drawCounts(instance, seed, purpose, number);
  const analogues = new Analogues(instance, scenarios, createRandom(seed, 'analogues'));
  return (purpose, number) => analogues.draw(createRandom(seed, 'demand', purpose, number));
}
