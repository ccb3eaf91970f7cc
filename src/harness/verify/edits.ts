import type { ByClass, Instance } from '../../model/formats/instance.js';
import { fromCents, toCents } from '../../model/money.js';

/** A change made in place, to a copy. */
export type Edit = (draft: Instance) => void;

export function edited(instance: Instance, ...edits: Edit[]): Instance {
  // Through JSON, so that no two rows of the copy share an object.
  const draft: Instance = JSON.parse(JSON.stringify(instance));
  for (const edit of edits) edit(draft);
  return draft;
}

/** Every map from classes to money. */
export function classMaps({ holdCost, lanes, loads }: Instance): ByClass[] {
  const rewards = loads.flatMap((load) => [load.ownReward, load.thirdPartyReward]);
  return [holdCost, ...lanes.map((lane) => lane.emptyCost), ...rewards].filter((values) => values !== undefined);
}

export function countedRows({ loads, fleet, thirdParty = [] }: Instance): { count: number }[] {
  return [...loads, ...fleet, ...thirdParty];
}

/** Changes every amount of money. `index` counts the amounts, in a fixed order. */
export function changeMoney(change: (cents: number, index: number) => number): Edit {
  return (draft) => {
    let index = 0;
    const changed = (money: number): number => fromCents(change(toCents(money), index++));
    for (const values of classMaps(draft)) for (const name of Object.keys(values)) values[name] = changed(values[name]);
    for (const load of draft.loads) load.penalty = changed(load.penalty);
  };
}

export const NAME_KINDS = ['location', 'vehicleClass', 'load'] as const;
export type NameKind = (typeof NAME_KINDS)[number];

export function namesOf(instance: Instance, kind: NameKind): string[] {
  if (kind === 'load') return instance.loads.map((load) => load.id);
  return kind === 'location' ? instance.locations : instance.vehicleClasses;
}

/** A, B, C for locations, S, T, U for classes and L1, L2, L3 for loads. */
export function plainName(kind: NameKind, index: number): string {
  const letters = { location: 'ABCDEFGH', vehicleClass: 'STUVW', load: '' }[kind];
  return letters[index] ?? `${letters[0] ?? 'L'}${index + 1}`;
}

/** Gives the things of one kind new names, wherever they are mentioned. */
export function rename(kind: NameKind, nameFor: (index: number, old: string) => string): Edit {
  return (draft) => {
    const names = new Map(namesOf(draft, kind).map((old, index) => [old, nameFor(index, old)]));
    const renamed = (old: string): string => names.get(old) ?? old;
    if (kind === 'load') {
      for (const load of draft.loads) load.id = renamed(load.id);
      return;
    }
    for (const row of [...draft.fleet, ...(draft.thirdParty ?? [])]) row[kind] = renamed(row[kind]);
    if (kind === 'location') {
      draft.locations = draft.locations.map(renamed);
      for (const trip of [...draft.lanes, ...draft.loads]) [trip.from, trip.to] = [trip.from, trip.to].map(renamed);
      return;
    }
    draft.vehicleClasses = draft.vehicleClasses.map(renamed);
    // Built anew, since assigning to `__proto__` would not add a key.
    const rekeyed = (values: ByClass | undefined): ByClass | undefined =>
      values && Object.fromEntries(Object.entries(values).map(([name, money]) => [renamed(name), money]));
    if (draft.holdCost) draft.holdCost = rekeyed(draft.holdCost);
    for (const lane of draft.lanes) if (lane.emptyCost) lane.emptyCost = rekeyed(lane.emptyCost);
    for (const load of draft.loads) {
      for (const key of ['ownReward', 'thirdPartyReward'] as const) if (load[key]) load[key] = rekeyed(load[key]);
    }
  };
}

/** Leaves out every optional field that says nothing. */
export function omitEmptyFields(draft: Instance): void {
  const omit = <Row>(row: Row, key: keyof Row): void => {
    if (Object.keys(row[key] ?? {}).length === 0) delete row[key];
  };
  omit(draft, 'holdCost');
  omit(draft, 'thirdParty');
  for (const lane of draft.lanes) omit(lane, 'emptyCost');
  for (const load of draft.loads) {
    omit(load, 'ownReward');
    omit(load, 'thirdPartyReward');
  }
}

/** Splits every period into `ticks`. A tick of waiting costs what a period did, so all other money grows to match. */
export function finerClock(ticks: number): Edit {
  return (draft) => {
    const holdCost = structuredClone(draft.holdCost);
    changeMoney((cents) => ticks * cents)(draft);
    if (holdCost) draft.holdCost = holdCost;
    draft.periods *= ticks;
    for (const row of [...draft.fleet, ...(draft.thirdParty ?? [])]) row.period *= ticks;
    for (const trip of [...draft.lanes, ...draft.loads]) if (trip.travelTime) trip.travelTime *= ticks;
    for (const load of draft.loads)
      [load.earliest, load.latest] = [ticks * load.earliest, ticks * (load.latest + 1) - 1];
  };
}

/** Moves the horizon to periods `first..last`, and pulls whatever lay outside to its nearest edge. */
export function cutHorizon(first: number, last: number): Edit {
  return (draft) => {
    const moved = (period: number): number => Math.max(0, Math.min(period, last) - first);
    draft.periods = last - first + 1;
    for (const row of [...draft.fleet, ...(draft.thirdParty ?? [])]) row.period = moved(row.period);
    for (const load of draft.loads) [load.earliest, load.latest] = [load.earliest, load.latest].map(moved);
  };
}
