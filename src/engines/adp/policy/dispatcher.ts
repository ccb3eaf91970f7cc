import type { Moves } from '../../../model/formats/plan.js';
import { nameMoves } from '../../../model/plan-builder.js';
import type { Policy, State } from '../../../model/uncertain/policy.js';
import { restoreModel, type SavedPolicy } from './saved-policy.js';
import { StateTable } from './table/state-table.js';
import type { ValueModel } from './value-model.js';

/** Decides a period from the table, or else with one flow for each stage. It learns and remembers nothing. */
export class Dispatcher implements Policy {
  private readonly model: ValueModel;
  private readonly table: StateTable | undefined;

  constructor(policy: SavedPolicy) {
    this.model = restoreModel(policy);
    this.table = policy.table && new StateTable(policy.instance, policy.table);
  }

  decide(state: State): Moves {
    const { model, table } = this;
    const moves = table?.decide(state);
    if (moves) return moves;
    model.enter(state);
    for (const stage of model.byPeriod[state.period]) model.decide(stage);
    return nameMoves(model.learner.instance, model.learner.moves());
  }
}
