import type { Moves } from '../../../model/formats/plan.js';
import { nameMoves } from '../../../model/plan-builder.js';
import type { Policy, State } from '../../../model/uncertain/policy.js';
import { restoreModel, type SavedPolicy } from './saved-policy.js';
import type { ValueModel } from './value-model.js';

/** Decides a period from learned values, with one flow for each stage. It learns nothing, and remembers nothing. */
export class Dispatcher implements Policy {
  private readonly model: ValueModel;

  constructor(policy: SavedPolicy) {
    this.model = restoreModel(policy);
  }

  decide(state: State): Moves {
    const { model } = this;
    model.enter(state);
    for (const stage of model.byPeriod[state.period]) model.decide(stage);
    return nameMoves(model.learner.instance, model.learner.moves());
  }
}
