import { z } from 'zod';
import { InputError, show } from '../errors.js';
import { isIsoTime, LONGEST_PERIOD_MINUTES } from './calendar.js';
import { type Field, fieldsOf, type Kind, LIST_NAMES, LISTS, type ListName } from './fields.js';
import { type Instance, isCertain, type UncertainInstance } from './instance.js';
import { brokenRules } from './instance-rules.js';
import { exceededLimits, LIMITS, overlongLists } from './limits.js';
import { byName, cost, fields, listOf, money, version, whole } from './schema-parts.js';
import { validate } from './validate.js';

const name = z.string();
const time = z.string().refine(isIsoTime, 'must be a wall-clock time such as "2026-05-01T00:00"');
const measure = z.number().min(0).max(1e15);
const SCHEMAS: Record<Kind, z.ZodType<string> | z.ZodType<number>> = {
  text: name,
  location: name,
  vehicleClass: name,
  period: whole,
  duration: z.int().min(1),
  count: whole.max(LIMITS.count),
  mean: z.number().min(0).max(LIMITS.count),
  money,
  cost,
  measure,
  time,
};

function schemaOf({ kind, byClass, optional }: Field): z.ZodType {
  const schema = byClass ? byName(SCHEMAS[kind] as z.ZodType<number>) : SCHEMAS[kind];
  return optional ? schema.optional() : schema;
}

function listSchema(list: ListName): z.ZodType {
  const rows = listOf(fields(Object.fromEntries(fieldsOf(list).map(([key, field]) => [key, schemaOf(field)]))));
  return LISTS[list].optional ? rows.optional() : rows;
}

const { lanes, ...otherLists } = Object.fromEntries(LIST_NAMES.map((list) => [list, listSchema(list)]));
const calendar = fields({
  start: time,
  periodMinutes: z.int().min(1).max(LONGEST_PERIOD_MINUTES),
});
const road = fields({
  unit: z.enum(['km', 'mi']),
  speed: measure.positive(),
  driveMinutes: measure.positive(),
  restMinutes: measure,
  handlingMinutes: measure,
}).partial();

const shape: Record<Exclude<keyof UncertainInstance, ListName> | 'lanes', z.ZodType> = {
  $schema: z.string().optional(),
  version: version(1),
  name,
  periods: z.int().min(1).max(LIMITS.periods),
  calendar: calendar.optional(),
  locations: listOf(name),
  vehicleClasses: listOf(name),
  lanes,
  holdCost: byName(cost).optional(),
  ...otherLists,
  road: road.optional(),
};
const instanceSchema = fields(shape) as unknown as z.ZodType<UncertainInstance>;

/** The shape of an instance, for editors and other tools. The rules that span several fields are not in it. */
export function instanceJsonSchema(): object {
  return { title: 'haulbench instance', ...z.toJSONSchema(instanceSchema, { io: 'input', target: 'draft-7' }) };
}

/** Validates an instance whose demand may be uncertain. `source` names it in error messages. */
export function parseUncertainInstance(value: unknown, source: string): UncertainInstance {
  const overlong = overlongLists(value);
  if (overlong.length > 0) throw InputError.of(source, overlong);
  const instance = validate(instanceSchema, value, source);
  for (const problemsOf of [brokenRules, exceededLimits]) {
    const problems = problemsOf(instance);
    if (problems.length > 0) throw InputError.of(source, problems);
  }
  return instance;
}

export function requireCertain(instance: UncertainInstance, source: string): Instance {
  if (isCertain(instance)) return instance;
  const index = instance.loads.findIndex((load) => load.count === undefined);
  const message = `${show(instance.loads[index].mean)} makes demand uncertain; use "haulbench simulate" for this instance`;
  throw InputError.of(source, [{ path: ['loads', index, 'mean'], message }]);
}

/** Validates an instance with known demand, and returns a copy with its money rounded to cents. */
export function parseInstance(value: unknown, source = 'instance'): Instance {
  return requireCertain(parseUncertainInstance(value, source), source);
}
