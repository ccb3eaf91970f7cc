import { formulate } from '../../engines/ilp/formulation.js';
import { ledgerOf } from '../../model/checker/ledger.js';
import { ITEMS, type Item } from '../../model/checker/terms.js';
import { keyOf } from '../../model/formats/instance.js';
import { Lanes } from '../../model/formats/lanes.js';
import { countArcs } from '../../model/formats/limits.js';
import { IndexedInstance } from '../../model/indexed.js';
import { toCents } from '../../model/money.js';
import { solveRelaxation } from '../../solvers/highs.js';
import { countedRows, edited, NAME_KINDS, namesOf } from './edits.js';
import { BRUTE_FORCE } from './referee.js';
import { widenWindows } from './relations.js';
import type { Trial } from './trial.js';

/** The relaxation is solved on the main thread, so only where it is quick. */
const MOST_RELAXED_ARCS = 20_000;

async function windowBinds(trial: Trial): Promise<boolean> {
  const optimum = await trial.optimum();
  const wider = optimum && (await trial.setting.referee.optimum(edited(trial.instance, widenWindows)));
  return optimum !== null && wider !== null && wider.value > optimum.value;
}

async function relaxationIsFractional(trial: Trial): Promise<boolean> {
  const optimum = await trial.optimum();
  if (optimum === null || countArcs(trial.instance) > MOST_RELAXED_ARCS) return false;
  const { model } = formulate(new IndexedInstance(trial.instance));
  const relaxation = solveRelaxation(model, { deadline: Number.POSITIVE_INFINITY }, 'simplex');
  return relaxation !== null && relaxation.value > toCents(optimum.value) + 0.1;
}

/** Whether an empty move leaves from where and when another arrives. */
function chainsEmptyLegs({ instance, plan }: Trial): boolean {
  const lanes = new Lanes(instance.lanes);
  const moves = plan?.empty ?? [];
  const arrivals = new Set(
    moves.map((move) => keyOf(move.to, move.period + lanes.travelTime(move), move.vehicleClass)),
  );
  return moves.some(({ from, period, vehicleClass }) => arrivals.has(keyOf(from, period, vehicleClass)));
}

function hasMoneyIn(item: Item): (trial: Trial) => boolean {
  return ({ instance, plan }) => plan !== undefined && ledgerOf(instance, plan).some(({ amounts }) => amounts[item]);
}

export const SITUATIONS: Record<string, (trial: Trial) => boolean | Promise<boolean>> = {
  'a binding window': windowBinds,
  'a fractional relaxation': relaxationIsFractional,
  'a brute-force optimum': async (trial) => (await trial.optimum())?.provedBy === BRUTE_FORCE,
  'a class that cannot carry a load': ({ instance: { loads, vehicleClasses } }) =>
    loads.some(({ ownReward = {} }) => Object.keys(ownReward).length < vehicleClasses.length),
  'awkward names': ({ instance }) =>
    NAME_KINDS.some((kind) => namesOf(instance, kind).some((name) => !/^[A-Z]\d*$/.test(name))),
  'an own truck loaded': ({ plan }) => Boolean(plan?.loaded.length),
  'an empty move': ({ plan }) => Boolean(plan?.empty.length),
  'two empty legs in a row': chainsEmptyLegs,
  'a load with its own travel time': ({ instance }) => instance.loads.some((load) => load.travelTime !== undefined),
  ...Object.fromEntries(
    Object.entries(ITEMS).flatMap(([item, { field, label }]) => (field ? [[label, hasMoneyIn(item as Item)]] : [])),
  ),
  'a count of 10,000 or more': ({ instance }) => countedRows(instance).some(({ count }) => count >= 10_000),
  'a used third party': ({ plan }) => Boolean(plan?.outsourced.length),
  'a missed load': ({ plan }) => Boolean(plan?.missed.length),
  'prices for the bound': ({ plan }) => plan?.prices !== undefined,
  'a run stopped by the clock': ({ answer }) => answer.run.timedOut,
  'a declined instance': ({ answer }) => answer.run.status === 'skipped',
};
