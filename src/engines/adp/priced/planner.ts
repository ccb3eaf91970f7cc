import type { IndexedMove } from '../../../model/plan-builder.js';

/** A new plan from the prices. */
export interface DiveTask {
  /** Steps that are re-priced before each decision, where the dive goes step by step. */
  lookahead: number;
  /** Scales the re-pricing. With more of it, prices can be colder and still settle. */
  care: number;
  polish: boolean;
}

/** A plan to anneal, and for how many moves a load. */
export interface AnnealingTask {
  moves: readonly IndexedMove[];
  effort: number;
}

/** One attempt at a plan, as plain data. Its result depends on nothing else, so any thread may make it. */
export type Order<Task = DiveTask | AnnealingTask> = Task & {
  /** The first dive follows the prices closely, and each later one rounds in another order. */
  number: number;
  /** Whether the gap is so wide that the prices are a poor guide. */
  isLoose: boolean;
};

/** A plan on the way through an attempt: first the dive's, and then the polish's. */
export interface Stage {
  objective: number;
  moves(): readonly IndexedMove[];
  /** Arcs looked at since the stage before, or other work that takes as long. */
  work: number;
}

/** Makes one attempt, stage by stage. */
export type Attempt = (order: Order) => Iterable<Stage>;

/** Load prices, and the dives that round them. */
export interface Planner {
  /** The gap, in percent, above which it pays to anneal the best plan at the end. */
  readonly annealsAbove: number;
  /** The dives that are worth their time, given the best plan's gap. */
  passesFor(gap: number): number;
  /** Cools until the bound is within this share of the relaxation, or as far as the plan warrants, and offers it. */
  tighten(deadline: number, share?: number): void;
  dive(order: Order<DiveTask>): Iterable<Stage>;
}
