import type { ByClass, UncertainInstance, UncertainLoad } from './instance.js';

/** What a field holds. A `cost` is money that is never negative, a `measure` any number that is not, and a `time` a date. */
export type Kind =
  | 'text'
  | 'location'
  | 'vehicleClass'
  | 'period'
  | 'duration'
  | 'count'
  | 'mean'
  | 'money'
  | 'cost'
  | 'measure'
  | 'time';

/** How often a plan can earn or pay an amount, which bounds its totals. */
export type Paid = 'for-carrying' | 'per-unit' | 'per-unit-period' | 'per-truck' | 'per-truck-period';

export interface Field {
  kind: Kind;
  /** It holds an amount for each vehicle class. */
  byClass?: true;
  optional?: true;
  paid?: Paid;
  /** What leaving it out means: a number, or another field's value. Spelling that out changes no hash. */
  otherwise?: number | keyof UncertainLoad;
  /** A period of a load that may not come after this one. */
  atMost?: 'earliest' | 'latest';
  /** Its column is read only beside this one, since tables have long had such a heading for notes. */
  beside?: keyof UncertainLoad;
  /** No engine reads it, so it changes no hash. */
  label?: true;
}

export interface List {
  fields: Record<string, Field>;
  optional?: true;
  /** Two rows may not agree in all of these. */
  distinctBy?: readonly string[];
  /** A row in which this field is 0 is as good as no row, and changes no hash. */
  idleWithout?: string;
  /** No engine reads it, so it changes no hash. */
  label?: true;
}

export type ListName = {
  [Key in keyof UncertainInstance]-?: NonNullable<UncertainInstance[Key]> extends object[] ? Key : never;
}[keyof UncertainInstance];

type Optional<Value> = undefined extends Value ? { optional: true } : { optional?: never };
type FieldsOf<Row> = { [Key in keyof Required<Row>]: Field & Optional<Row[Key]> };
type Lists = {
  [Name in ListName]: List &
    Optional<UncertainInstance[Name]> & { fields: FieldsOf<NonNullable<UncertainInstance[Name]>[number]> };
};

const [text, location, vehicleClass, period, count] = (
  ['text', 'location', 'vehicleClass', 'period', 'count'] as const
).map((kind) => ({ kind }));
const vehicles = { location, period, vehicleClass, count };
const reward = { kind: 'money', byClass: true, optional: true, paid: 'for-carrying' } as const;
const label = (kind: Kind) => ({ kind, optional: true, label: true }) as const;
const orderLabels = { distance: label('measure'), price: label('money'), ready: label('time') };

/**
 * Every list of an instance, and every field of its rows. The schema, its rules and limits, hashes, tables and
 * `verify`'s edits all follow from it, and a field that is missing here fails to compile.
 */
const EVERY_LIST: Lists = {
  lanes: {
    fields: {
      from: location,
      to: location,
      travelTime: { kind: 'duration' },
      emptyCost: { kind: 'cost', byClass: true, optional: true, paid: 'per-truck-period' },
      distance: label('measure'),
    },
  },
  fleet: { fields: vehicles },
  optionalFleet: {
    optional: true,
    fields: { ...vehicles, cost: { kind: 'cost', paid: 'per-unit' } },
    distinctBy: ['location', 'period', 'vehicleClass'],
    idleWithout: 'count',
  },
  endValue: {
    optional: true,
    fields: { location, vehicleClass, value: { kind: 'money', paid: 'per-truck' } },
    distinctBy: ['location', 'vehicleClass'],
    idleWithout: 'value',
  },
  thirdParty: { optional: true, fields: vehicles },
  loads: {
    fields: {
      id: text,
      from: location,
      to: location,
      travelTime: { kind: 'duration', optional: true },
      earliest: period,
      latest: period,
      count: { kind: 'count', optional: true },
      mean: { kind: 'mean', optional: true },
      knownAt: { kind: 'period', optional: true, otherwise: 'earliest', atMost: 'earliest', beside: 'mean' },
      ownReward: reward,
      thirdPartyReward: reward,
      due: { kind: 'period', optional: true, otherwise: 'earliest', atMost: 'latest', beside: 'lateCost' },
      lateCost: { kind: 'cost', optional: true, otherwise: 0, paid: 'per-unit-period' },
      penalty: { kind: 'cost', paid: 'per-unit' },
      ...orderLabels,
      deadline: label('time'),
      minutes: label('measure'),
      lateAnyway: label('cost'),
    },
  },
  truckLabels: {
    optional: true,
    label: true,
    fields: {
      id: label('text'),
      ...vehicles,
      count: label('count'),
      equipment: label('text'),
      home: label('text'),
      free: label('time'),
    },
  },
  fixedLoads: {
    optional: true,
    label: true,
    fields: { id: text, truck: text, from: text, to: text, ...orderLabels, delivered: label('time') },
  },
};

export const LISTS: Record<ListName, List> = EVERY_LIST;
export const LIST_NAMES = Object.keys(LISTS) as ListName[];

/** What an instance holds beside its lists, and whether that is a part of the problem that it poses. */
export const POSES_PROBLEM: Record<Exclude<keyof UncertainInstance, ListName>, boolean> = {
  $schema: false,
  version: false,
  name: false,
  periods: true,
  calendar: false,
  locations: true,
  vehicleClasses: true,
  holdCost: true,
  road: false,
};

/** A row of any list, as code that follows the table sees it. */
export type AnyRow = Record<string, string | number | ByClass | undefined>;

export function rowsOf(instance: Partial<Pick<UncertainInstance, ListName>>, list: ListName): AnyRow[] {
  return (instance[list] ?? []) as unknown as AnyRow[];
}

export function fieldsOf(list: ListName, test: (field: Field) => unknown = () => true): [name: string, Field][] {
  return Object.entries(LISTS[list].fields).filter(([, field]) => test(field));
}

export function isName({ kind }: Field): boolean {
  return kind === 'text' || kind === 'location' || kind === 'vehicleClass';
}

export function isMoney({ kind }: Field): boolean {
  return kind === 'money' || kind === 'cost';
}

/** Visits every value that the lists hold in a field that passes the test, row by row. */
export function eachValue(
  instance: Partial<Pick<UncertainInstance, ListName>>,
  test: (field: Field) => unknown,
  visit: (row: AnyRow, name: string, field: Field) => void,
): void {
  for (const list of LIST_NAMES) {
    const fields = fieldsOf(list, test);
    for (const row of fields.length > 0 ? rowsOf(instance, list) : []) {
      for (const [name, field] of fields) if (row[name] !== undefined) visit(row, name, field);
    }
  }
}
