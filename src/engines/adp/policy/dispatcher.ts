import { IndexedInstance } from '../../../model/indexed.js';
import type { UncertainInstance } from '../../../model/instance.js';
import type { Moves } from '../../../model/plan.js';
import { nameMoves } from '../../../model/plan-builder.js';
import type { Policy, State } from '../../../model/policy.js';
import { drawCounts } from '../../../model/scenario.js';
import { StagedLearner } from '../cave/staged-learner.js';
import type { ConcaveFunction } from '../concave.js';
import { stagesOf } from '../stages.js';

export type Slopes = [starts: number[], slopes: number[]][];

function learnerFor(source: UncertainInstance): StagedLearner {
  // Any load may turn up, and stages leave out those whose count is 0.
  const instance = new IndexedInstance({ ...source, loads: source.loads.map((load) => ({ ...load, count: 1 })) });
  return new StagedLearner(instance, stagesOf(instance));
}

function functionsOf({ stages }: StagedLearner): ConcaveFunction[] {
  return stages.flatMap((stage) => [...stage.truckValues, ...stage.jobValues.flatMap((job) => job.deferred ?? [])]);
}

/** CAVE on sampled demand. */
export function learn(source: UncertainInstance, seed: number, passes: number): Slopes {
  const learner = learnerFor(source);
  for (let pass = 0; pass < passes; pass++) {
    learner.state.trucks.set(learner.instance.fleet);
    learner.state.remaining.set(drawCounts(source, seed, 'training', pass));
    learner.decide(learner.stages, { step: 20 / (40 + pass), width: 1, spread: 1 });
  }
  return functionsOf(learner).map(({ starts, slopes, pieces }) => [starts.slice(0, pieces), slopes.slice(0, pieces)]);
}

/** Decides a period from learned value functions. */
export class Dispatcher implements Policy {
  private readonly learner: StagedLearner;
  private readonly loads: Map<string, number>;

  constructor(source: UncertainInstance, slopes: Slopes) {
    this.learner = learnerFor(source);
    for (const [index, concave] of functionsOf(this.learner).entries()) concave.assign(...slopes[index]);
    this.loads = new Map(source.loads.map(({ id }, load) => [id, load]));
  }

  decide({ period, trucks, loads }: State): Moves {
    const { instance, state, stages } = this.learner;
    const { locations, vehicleClasses } = instance.source;
    state.trucks.fill(0);
    state.remaining.fill(0);
    for (const row of trucks) {
      const node = instance.node(row.period, vehicleClasses.indexOf(row.vehicleClass), locations.indexOf(row.location));
      state.trucks[node] += row.count;
    }
    for (const { load, count } of loads) state.remaining[this.loads.get(load) ?? -1] += count;
    this.learner.decide(stages.filter((stage) => stage.period === period));
    return nameMoves(instance, this.learner.moves());
  }
}
