import { IndexedInstance } from '../../../model/indexed.js';
import { fromCents } from '../../../model/money.js';
import { type Demand, samplerOf } from '../../../model/uncertain/analogues.js';
import { meanForecast } from '../../../model/uncertain/scenario.js';
import type { Learning } from '../cave/estimators.js';
import { likelyFleet } from '../cave/schedules.js';
import { periodSize } from '../stages.js';
import { restoreModel, type SavedPolicy, saveStages, versioned } from './saved-policy.js';
import type { SampleLesson } from './shifted-value.js';
import { isOutdone, learnTable } from './table/learn-table.js';
import { Options } from './table/options.js';
import { StateTable, suitsTable } from './table/state-table.js';
import { ValueModel } from './value-model.js';

const CHECKS = {
  passesBetween: 250,
  scenarios: 30,
  /** Late enough that a time limit which strikes during the table's training leaves the flows worth having. */
  withTable: 2,
  /** By default, as many as look at so many arcs for each period, within limits. */
  usual: { arcs: 1_500_000, least: 2, most: 16 },
};
const LESSONS = {
  /** Over this many passes the CAVE step narrows, and the weights' rate and the signals' drift halve. */
  earlyPasses: 300,
  rate: 0.025,
  drift: 0.01,
  /** The step of pass n is a / (2a + n). */
  harmonic: 20,
};

/** A fresh start, or a policy to go on from. */
export type Start = Demand | SavedPolicy;

export interface Budget extends Learning {
  /** Passes in all, those before a resumption included. */
  iterations?: number;
  /** Stop once this many checks in a row have not beaten the best held-out profit. */
  patience?: number;
  deadline: number;
  /** False learns no table, even where states recur. It would hide `stepSize` and `values`, so they turn it off too. */
  table?: boolean;
}

export interface Trained {
  policy: SavedPolicy;
  stopped: 'iterations' | 'held-out' | 'time-limit';
}

/** Lessons depend on the pass alone, never on the budget, so that a resumed run equals an unbroken one. */
function lessonsFor({ source, learner: { instance } }: ValueModel): (pass: number) => SampleLesson {
  const trucks = likelyFleet(new IndexedInstance(meanForecast(source)));
  const crowd = trucks / Math.max(1, instance.locations * instance.classes);
  const widest = Math.max(1, crowd / 2);
  // Counts scatter by about their root, and a step much narrower than that would leave most slopes untaught.
  const narrowest = Math.max(1, Math.sqrt(crowd) / 4);
  return (pass) => {
    const fading = LESSONS.earlyPasses / (LESSONS.earlyPasses + pass);
    return {
      step: LESSONS.harmonic / (2 * LESSONS.harmonic + pass),
      width: Math.round(narrowest * (widest / narrowest) ** Math.max(0, 1 - pass / LESSONS.earlyPasses)),
      rate: LESSONS.rate * fading,
      drift: Math.max(1 / (pass + 1), LESSONS.drift * fading),
    };
  };
}

function usualPasses({ learner }: ValueModel): number {
  const { arcs, least, most } = CHECKS.usual;
  const checks = Math.round(arcs / periodSize(learner.instance) / CHECKS.passesBetween);
  return CHECKS.passesBetween * Math.max(least, Math.min(most, checks));
}

/** Undefined when the time runs out first. */
function heldOutProfit(
  policy: ValueModel | StateTable,
  draw: ReturnType<typeof samplerOf>,
  deadline: number,
): number | undefined {
  let cents = 0;
  for (let number = 0; number < CHECKS.scenarios; number++) {
    if (Date.now() >= deadline) return undefined;
    cents += policy.pass(draw('held-out', number));
  }
  return fromCents(Math.round(cents / CHECKS.scenarios));
}

function checksSinceBest(heldOut: readonly number[]): number {
  const best = heldOut.reduce((best, profit, check) => (profit > heldOut[best] ? check : best), 0);
  return heldOut.length - 1 - best;
}

/** CAVE on sampled demand, and at one check a table. `onStep` is offered the policy so far after every pass and check. */
export function trainPolicy(start: Start, budget: Budget, onStep?: (save: () => SavedPolicy) => void): Trained {
  const { instance, seed, scenarios } = start;
  const draw = samplerOf(start);
  const { deadline, patience = Number.POSITIVE_INFINITY } = budget;
  const saved = 'stages' in start ? start : undefined;
  const model = saved ? restoreModel(saved) : new ValueModel(instance, budget);
  const headStart = saved?.headStart ?? 0;
  const heldOut = [...(saved?.heldOut ?? [])];
  let iterations = saved?.iterations ?? 0;
  const most = budget.iterations ?? (budget.patience === undefined ? usualPasses(model) : Number.POSITIVE_INFINITY);
  const lesson = lessonsFor(model);
  let table = saved?.table;
  const triesTable = budget.table ?? (budget.stepSize === undefined && (budget.values ?? 'concave') === 'concave');
  const save = (): SavedPolicy => {
    const facts = { engine: 'adp' as const, seed, iterations, heldOut: [...heldOut], instance };
    return versioned({ ...facts, stages: saveStages(model), table, scenarios, headStart });
  };
  const check = (): void => {
    if (heldOut.length + 1 === CHECKS.withTable && triesTable && !scenarios && suitsTable(instance)) {
      table ??= learnTable(new Options(instance), seed, deadline);
    }
    // The flows improve ever more slowly, so they challenge the table at checks 2, 4, 8 and so on.
    const isContest = Number.isInteger(Math.log2(heldOut.length + 1));
    if (table && isContest && isOutdone(new StateTable(instance, table), model, seed, deadline)) table = undefined;
    const profit = heldOutProfit(table ? new StateTable(instance, table) : model, draw, deadline);
    if (profit !== undefined) heldOut.push(profit);
  };

  while (Date.now() < deadline) {
    if (iterations >= (heldOut.length + 1) * CHECKS.passesBetween) check();
    else if (checksSinceBest(heldOut) >= patience) return { policy: save(), stopped: 'held-out' };
    else if (iterations >= most) return { policy: save(), stopped: 'iterations' };
    else model.pass(draw('training', iterations), lesson(headStart + iterations++));
    onStep?.(save);
  }
  return { policy: save(), stopped: 'time-limit' };
}
