import type { Instance, Load } from '../../model/formats/instance.js';
import {
  changeMoney,
  classMaps,
  countedRows,
  cutHorizon,
  type Edit,
  edited,
  NAME_KINDS,
  namesOf,
  omitEmptyFields,
  plainName,
  rename,
} from './edits.js';

/**
 * Every way to make an instance a step simpler, the boldest first. None adds anything, so shrinking ends.
 * A step may change nothing or give an invalid instance; the caller skips those.
 */
export function simplifications(instance: Instance): Edit[] {
  return [fewerRows, fewerNames, shorterHorizon, smallerNumbers, fewerTerms, plainerMoney, plainerNames].flatMap(
    (steps) => [...steps(instance)],
  );
}

function* fewerRows(instance: Instance): Iterable<Edit> {
  const tables = ['loads', 'thirdParty', 'fleet', 'lanes'] as const;
  yield (draft) => {
    for (const table of tables) draft[table]?.splice(0);
  };
  for (const table of tables) {
    const rows = instance[table]?.length ?? 0;
    if (table === 'lanes') yield dropIdleLanes;
    for (let size = rows; size >= 1; size = Math.floor(size / 2)) {
      for (let first = 0; first < rows; first += size) yield (draft) => draft[table]?.splice(first, size);
    }
  }
}

function dropIdleLanes(draft: Instance): void {
  draft.lanes = draft.lanes.filter(({ from, to }) => draft.loads.some((load) => load.from === from && load.to === to));
}

/** One location and one class always stay. */
function* fewerNames({ locations, vehicleClasses }: Instance): Iterable<Edit> {
  for (const name of locations.length > 1 ? locations : []) {
    const avoids = ({ from, to }: Pick<Load, 'from' | 'to'>): boolean => from !== name && to !== name;
    yield (draft) => {
      draft.locations = locations.filter((location) => location !== name);
      draft.lanes = draft.lanes.filter(avoids);
      draft.loads = draft.loads.filter(avoids);
      dropVehicles(draft, 'location', name);
    };
  }
  for (const name of vehicleClasses.length > 1 ? vehicleClasses : []) {
    yield (draft) => {
      draft.vehicleClasses = vehicleClasses.filter((vehicleClass) => vehicleClass !== name);
      for (const values of classMaps(draft)) delete values[name];
      dropVehicles(draft, 'vehicleClass', name);
    };
  }
}

function dropVehicles(draft: Instance, key: 'location' | 'vehicleClass', name: string): void {
  draft.fleet = draft.fleet.filter((row) => row[key] !== name);
  draft.thirdParty &&= draft.thirdParty.filter((row) => row[key] !== name);
}

function* shorterHorizon({ periods }: Instance): Iterable<Edit> {
  for (const kept of lower(periods, 1)) {
    yield cutHorizon(0, kept - 1);
    yield cutHorizon(periods - kept, periods - 1);
  }
}

/** Whole numbers below `value`, down to `least`. Large ones come down in large steps. */
function lower(value: number, least: number): number[] {
  const steps = [least, Math.floor((value + least) / 2), value - Math.ceil(value / 10)];
  return [...new Set(steps)].filter((step) => step >= least && step < value);
}

function* smallerNumbers(instance: Instance): Iterable<Edit> {
  for (const divisor of [Number.MAX_SAFE_INTEGER, 10, 2]) {
    yield (draft) => {
      for (const row of countedRows(draft)) row.count = Math.ceil(row.count / divisor);
    };
  }
  function* lowered<Key extends string>(
    rowsOf: (instance: Instance) => Record<Key, number>[],
    key: Key,
    least: number,
  ): Iterable<Edit> {
    for (const [index, row] of rowsOf(instance).entries()) {
      for (const value of lower(row[key], least))
        yield (draft) => Object.assign(rowsOf(draft)[index], { [key]: value });
    }
  }
  yield* lowered(countedRows, 'count', 1);
  yield* lowered(({ lanes }) => lanes, 'travelTime', 1);
  yield* lowered(({ fleet, thirdParty = [] }) => [...fleet, ...thirdParty], 'period', 0);
  yield* lowered(({ loads }) => loads, 'latest', 0);
  for (const [index, { earliest, latest, travelTime = 1 }] of instance.loads.entries()) {
    yield ({ loads }) => Object.assign(loads[index], { earliest: latest });
    for (const shorter of lower(travelTime, 1))
      yield ({ loads }) => Object.assign(loads[index], { travelTime: shorter });
    for (const sooner of lower(earliest, 0)) {
      yield ({ loads }) => Object.assign(loads[index], { earliest: sooner, latest: latest - earliest + sooner });
    }
  }
}

function* fewerTerms(instance: Instance): Iterable<Edit> {
  for (const [index, values] of classMaps(instance).entries()) {
    for (const name of Object.keys(values)) yield (draft) => delete classMaps(draft)[index][name];
  }
  for (const index of instance.loads.keys()) yield ({ loads }) => delete loads[index].travelTime;
  yield omitEmptyFields;
}

function leadingDigit(cents: number): number {
  const unit = 10 ** (String(Math.abs(cents)).length - 1);
  return Math.trunc(cents / unit) * unit;
}

function* plainerMoney(instance: Instance): Iterable<Edit> {
  const amounts: number[] = [];
  edited(
    instance,
    changeMoney((cents) => amounts.push(cents)),
  );
  const toOne = (cents: number): number => Math.sign(cents) * Math.min(Math.abs(cents), 100);
  const divided = (divisor: number) => (cents: number) =>
    Math.abs(cents) >= 100 * divisor ? Math.trunc(cents / divisor / 100) * 100 : cents;
  const steps = [() => 0, toOne, divided(1000), leadingDigit, divided(1), divided(2)];
  for (const step of steps) yield changeMoney(step);
  for (const target of amounts.keys()) {
    for (const step of steps) yield changeMoney((cents, index) => (index === target ? step(cents) : cents));
  }
}

function* plainerNames(instance: Instance): Iterable<Edit> {
  for (const kind of NAME_KINDS) {
    yield rename(kind, (index) => plainName(kind, index));
    for (const target of namesOf(instance, kind).keys()) {
      yield rename(kind, (index, old) => (index === target ? plainName(kind, index) : old));
    }
  }
  yield (draft) => Object.assign(draft, { name: 'counterexample' });
}
