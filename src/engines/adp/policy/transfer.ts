import { InputError, show } from '../../../model/errors.js';
import { keyOf, type UncertainInstance } from '../../../model/formats/instance.js';
import { IndexedInstance } from '../../../model/indexed.js';
import { knownFrom, meanForecast } from '../../../model/uncertain/scenario.js';
import { restoreModel, type SavedPolicy, saveStages, versioned } from './saved-policy.js';
import { type ShiftedStage, ValueModel } from './value-model.js';

/** The most passes that training on another instance counts for. More would leave the steps too small to adapt. */
const MOST_HEAD_START = 250;

/** A policy for an instance, and in words how that differs from the one that it was trained on. */
interface Transferred {
  policy: SavedPolicy;
  differences: string[];
}

/** Fits a policy to an instance with other trucks, other means or another order of rows. Any other change is refused. */
export function transfer(saved: SavedPolicy, given: UncertainInstance, source: string): Transferred {
  const instance = inOrderOf(saved.instance, given);
  const [before, after] = [aspectsOf(saved.instance), aspectsOf(instance)];
  const changed = (group: 'fixed' | 'free'): string[] =>
    Object.keys(after[group]).filter((key) => !isSame(before[group][key], after[group][key]));
  const [misfit] = changed('fixed');
  if (misfit !== undefined) {
    const cause = `it was trained on ${show(saved.instance.name)}, whose ${misfit} differ`;
    throw new InputError(
      `${source}: the policy does not fit ${show(given.name)}: ${cause}; train one for this instance`,
    );
  }
  const free = changed('free');
  const isReordered = !isSame(ordersOf(saved.instance), ordersOf(given));
  const differences = [...free.map((aspect) => `other ${aspect}`), ...(isReordered ? ['another order of rows'] : [])];
  if (free.length === 0) return { policy: saved, differences };
  const model = new ValueModel(instance);
  copyValues(restoreModel(saved), model);
  const scenarios = free.includes('means') ? undefined : saved.scenarios;
  return { policy: restarted({ ...saved, instance, stages: saveStages(model), scenarios }), differences };
}

/** The values as a start for other training. Its passes and checks are counted afresh, and a table is dropped. */
export function restarted({ table: _, ...policy }: SavedPolicy): SavedPolicy {
  const headStart = Math.min(MOST_HEAD_START, policy.iterations + (policy.headStart ?? 0));
  return versioned({ ...policy, iterations: 0, heldOut: [], headStart });
}

function isSame(one: unknown, other: unknown): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}

/** The keys of the lists whose order numbers a policy's values. */
function ordersOf({ locations, vehicleClasses, lanes, loads }: UncertainInstance) {
  return {
    locations,
    vehicleClasses,
    lanes: lanes.map(({ from, to }) => keyOf(from, to)),
    loads: loads.map(({ id }) => id),
  };
}

function inOrderOf(model: UncertainInstance, instance: UncertainInstance): UncertainInstance {
  const [wanted, given] = [ordersOf(model), ordersOf(instance)];
  const sorted = <Row>(list: keyof typeof wanted, rows: readonly Row[]): Row[] => {
    const ranks = new Map(wanted[list].map((key, rank) => [key, rank]));
    const rankOf = (at: number): number => ranks.get(given[list][at]) ?? ranks.size;
    return [...rows.keys()].sort((a, b) => rankOf(a) - rankOf(b)).map((at) => rows[at]);
  };
  return {
    ...instance,
    locations: sorted('locations', instance.locations),
    vehicleClasses: sorted('vehicleClasses', instance.vehicleClasses),
    lanes: sorted('lanes', instance.lanes),
    loads: sorted('loads', instance.loads),
  };
}

/** What a policy depends on. The instance's name and labels, and the form that it was stored in, do not matter. */
function aspectsOf(instance: UncertainInstance): Record<'fixed' | 'free', Record<string, unknown>> {
  const indexed = new IndexedInstance(meanForecast(instance));
  const { source: _, periods, lanes, loads, holdCost, endValue, fleet, offers, optionalFleet, ...others } = indexed;
  return {
    fixed: {
      periods,
      locations: instance.locations,
      'vehicle classes': instance.vehicleClasses,
      lanes,
      'hold costs': holdCost,
      'end values': endValue,
      loads: instance.loads.map((terms, load) => [terms.id, knownFrom(terms), { ...loads[load], count: 0 }]),
      terms: others,
    },
    free: {
      trucks: fleet,
      'optional trucks': optionalFleet.map((row) => JSON.stringify(row)).sort(),
      'third-party offers': offers,
      means: instance.loads.map(({ count, mean }) => [count, mean]),
    },
  };
}

/** Offers decide which stages and jobs there are, so values are matched by what they are of. The rest start at 0. */
function copyValues(from: ValueModel, to: ValueModel): void {
  const nameOf = ({ stage }: ShiftedStage): string => keyOf(stage.period, stage.vehicleClass, Number(stage.own));
  const sources = new Map(from.stages.map((stage) => [nameOf(stage), stage]));
  for (const target of to.stages) {
    const source = sources.get(nameOf(target));
    if (source === undefined) continue;
    target.signals.mean.set(source.signals.mean);
    target.signals.variance.set(source.signals.variance);
    const ofLoads = new Map(source.values.map((value) => [value.load, value]));
    target.values.forEach(({ load, base, weights }, at) => {
      const value = load === undefined ? source.values[at] : ofLoads.get(load);
      if (value === undefined) return;
      to.learner.functions.assign(base, ...from.learner.functions.toLists(value.base));
      if (value.weights.length === weights.length) weights.set(value.weights);
    });
  }
}
