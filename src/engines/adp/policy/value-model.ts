import type { UncertainInstance } from '../../../model/formats/instance.js';
import { IndexedInstance, numbering } from '../../../model/indexed.js';
import type { State } from '../../../model/uncertain/policy.js';
import type { Learning } from '../cave/estimators.js';
import type { ValuedStage } from '../cave/stage-flow.js';
import { StagedLearner, type Teacher } from '../cave/staged-learner.js';
import { stagesOf } from '../stages.js';
import { type SampleLesson, ShiftedValue } from './shifted-value.js';
import { knownLoads, nearestLocations, Outlook, Signals } from './signals.js';

/** A function heeds at most so many locations, and fewer if all the weights would not fit. */
const WEIGHTS = { neighbours: 10, usual: 2_000_000, most: 10_000_000 };

/** A stage whose functions follow the state. */
export interface ShiftedStage {
  stage: ValuedStage;
  signals: Signals;
  outlooks: Outlook[];
  values: ShiftedValue[];
}

/** The stages of `adp` under uncertain demand, with all that they have learned. */
export class ValueModel {
  readonly learner: StagedLearner;
  readonly stages: ShiftedStage[];
  readonly byPeriod: ShiftedStage[][];
  private readonly numberOfLoad: (id: string) => number;
  private readonly shiftedOf = new Map<number, ShiftedValue>();
  /** The first of the functions that stages take turns with, which keeps them in the processor's cache. */
  private readonly scratch: number;

  constructor(
    readonly source: UncertainInstance,
    learning?: Learning,
  ) {
    // Any load may turn up, and stages leave out those whose count is 0.
    const instance = new IndexedInstance({ ...source, loads: source.loads.map((load) => ({ ...load, count: 1 })) });
    this.learner = new StagedLearner(instance, stagesOf(instance), learning);
    const open = knownLoads(instance);
    const { stages, functions } = this.learner;
    this.scratch = functions.add(
      stages.reduce((most, stage) => Math.max(most, stage.destinations + stage.jobs.length), 0),
    );
    const signals = stages.map((stage) => new Signals(instance, stage, open[stage.period]));
    const near = nearestLocations(instance, neighboursThatFit(this.learner, signals));
    this.stages = stages.map((stage, index) => this.shifted(stage, signals[index], near));
    this.byPeriod = Array.from({ length: instance.periods }, () => []);
    for (const shifted of this.stages) this.byPeriod[shifted.stage.period].push(shifted);
    this.numberOfLoad = numbering(source.loads.map(({ id }) => id));
  }

  /** Runs the whole horizon on these counts, learning if given a lesson. Returns cents earned. */
  pass(counts: readonly number[], lesson?: SampleLesson): number {
    const { instance, state } = this.learner;
    state.trucks.set(instance.fleet);
    state.remaining.set(counts);
    this.learner.clearMoves();
    const teacher: Teacher | undefined =
      lesson && ((pupil, count, fewer, more) => this.shiftedOf.get(pupil)?.learn(count, fewer, more, lesson));
    let earned = -this.learner.terms.penalties(counts);
    for (const stage of this.stages) earned += this.decide(stage, teacher, lesson?.drift);
    return earned;
  }

  /** Takes up a valid state. Nothing is left of any earlier one. */
  enter({ trucks, loads, announced = [] }: State): void {
    const { instance, state } = this.learner;
    state.trucks.fill(0);
    state.remaining.fill(0);
    this.learner.clearMoves();
    for (const row of trucks) if (row.period < instance.periods) state.trucks[instance.nodeOf(row)] += row.count;
    for (const { load, count } of [...loads, ...announced]) state.remaining[this.numberOfLoad(load)] += count;
  }

  decide({ stage, signals, outlooks, values }: ShiftedStage, teacher?: Teacher, drift = 0): number {
    const { state } = this.learner;
    const isLearning = teacher !== undefined;
    signals.read(state, drift);
    for (const outlook of outlooks) outlook.refresh(isLearning);
    for (const value of values) value.refresh(state.remaining, isLearning);
    return this.learner.decide(stage, teacher);
  }

  private shifted(stage: ValuedStage, signals: Signals, near: number[][]): ShiftedStage {
    const outlooks = new Map<number, Outlook>();
    const values: ShiftedValue[] = [];
    const shift = (base: number, shifted: number, location: number, load?: number): void => {
      const outlook = outlooks.get(location) ?? new Outlook(signals, location, near[location]);
      outlooks.set(location, outlook);
      const value = new ShiftedValue(this.learner.functions, this.learner.estimator, base, shifted, outlook, load);
      values.push(value);
      this.shiftedOf.set(base, value);
    };
    const { all } = this.learner.truckValues.destinations;
    const { jobs, destinations, firstJob } = stage;
    const [firstTruckValue, firstJobValue] = [this.scratch, this.scratch + destinations];
    for (let at = 0; at < destinations; at++) shift(stage.firstTruckValue + at, firstTruckValue + at, all[at].location);
    jobs.forEach(({ from, load }, job) => {
      if (!this.learner.jobs.isLast[firstJob + job]) shift(stage.firstJobValue + job, firstJobValue + job, from, load);
    });
    return { stage: { ...stage, firstTruckValue, firstJobValue }, signals, outlooks: [...outlooks.values()], values };
  }
}

function neighboursThatFit({ instance, stages, jobs: table }: StagedLearner, signals: readonly Signals[]): number {
  const weightsForOne = stages.reduce((sum, { destinations, jobs, firstJob }, index) => {
    const functions = destinations + jobs.filter((_, job) => !table.isLast[firstJob + job]).length;
    return sum + (functions * signals[index].surprise.length) / instance.locations;
  }, 0);
  if (!(weightsForOne <= WEIGHTS.most)) return 0;
  return Math.max(1, Math.min(WEIGHTS.neighbours, Math.floor(WEIGHTS.usual / weightsForOne)));
}
