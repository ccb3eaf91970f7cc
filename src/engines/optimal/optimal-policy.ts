import type { UncertainInstance } from '../../model/formats/instance.js';
import type { Moves } from '../../model/formats/plan.js';
import { type IndexedMove, nameMoves } from '../../model/plan-builder.js';
import type { Policy, State } from '../../model/uncertain/policy.js';
import { unitsIn } from './backlogs.js';
import { type Values, valuesOf } from './induction.js';
import { StateSpace } from './state-space.js';
import { after, nameOf, type Position } from './vehicles.js';

/** The best way to finish a period: its vehicles' moves, and the expected gains from them to the end. */
interface Finish {
  value: number;
  moves: IndexedMove[];
}

/** The best possible policy, from the values that `induce` found. Amounts are cents. */
export class OptimalPolicy implements Policy {
  readonly space: StateSpace;

  constructor(
    source: UncertainInstance,
    private readonly values: readonly Values[],
  ) {
    this.space = new StateSpace(source);
  }

  /** Its expected gains: its expected profit, had every load's penalty been paid beforehand. */
  get expectedGains(): number {
    const [start] = this.values[0].values();
    return start[0];
  }

  get expectedProfit(): number {
    const { source, terms } = this.space;
    const penalties = source.loads.map(({ count, mean = 0 }, load) => (count ?? mean) * terms.penalty(load));
    return penalties.reduce((left, penalty) => left - penalty, this.expectedGains);
  }

  decide(state: State): Moves {
    const counts = new Map<IndexedMove, number>();
    for (const move of this.best(state).moves) counts.set(move, (counts.get(move) ?? 0) + 1);
    const moves = [...counts].map(([move, count]) => ({ ...move, count }));
    return nameMoves(this.space.instance, moves);
  }

  /** How much the counts that became known in this period raised the best expected gains. Under any policy its mean is 0. */
  luck(state: State): number {
    const before = valuesOf(nameOf(this.trucksIn(state)), this.values[state.period]);
    return this.best(state).value - before[this.backlogIn(state) % before.length];
  }

  private best(state: State): Finish {
    const { period } = state;
    const { vehicles, backlogs } = this.space;
    const found = new Map<string, Finish>();
    const finish = (position: Position, backlog: number): Finish => {
      if (!vehicles.isDue(position, period)) {
        const later = valuesOf(nameOf(position), this.values[period + 1]);
        return { value: later[backlogs[period].leadsTo(backlog, backlogs[period + 1])], moves: [] };
      }
      const name = `${nameOf(position)} ${backlog}`;
      let best = found.get(name);
      if (best) return best;
      best = { value: Number.NEGATIVE_INFINITY, moves: [] };
      for (const choice of vehicles.choicesOf(position[0])) {
        const taken = backlogs[period].digitOf(choice.load);
        if (taken && unitsIn(backlog, taken) === 0) continue;
        const { value, moves } = finish(after(position, choice), backlog - (taken?.stride ?? 0));
        if (choice.gain + value <= best.value) continue;
        best = { value: choice.gain + value, moves: choice.move ? [choice.move, ...moves] : moves };
      }
      found.set(name, best);
      return best;
    };
    return finish(this.space.withOffers(this.trucksIn(state), period), this.backlogIn(state));
  }

  private trucksIn({ trucks }: State): Position {
    return this.space.positionOf(trucks.map((row) => [this.space.instance.nodeOf(row), row.count]));
  }

  private backlogIn({ period, loads, announced = [] }: State): number {
    const left = new Map([...loads, ...announced].map(({ load, count }) => [load, count]));
    return this.space.backlogs[period].numberOf((load) => left.get(this.space.source.loads[load].id) ?? 0);
  }
}
