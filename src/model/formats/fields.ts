import { z } from 'zod';
import { InputError, MOST_PROBLEMS, type Problem, show } from '../errors.js';
import { fromCents, hasDecimals, MOST_CENTS, toCents } from '../money.js';
import { didYouMean } from '../suggest.js';

export const whole = z.int().min(0);

export const money = z
  .number()
  .min(-fromCents(MOST_CENTS), { abort: true })
  .max(fromCents(MOST_CENTS), { abort: true })
  .refine((value) => hasDecimals(value, 2), { error: 'must have at most two decimals', abort: true })
  .overwrite((value) => fromCents(toCents(value)));

export const cost = money.min(0);

export function version<const V extends number>(current: V, older: readonly V[] = []): z.ZodLiteral<V> {
  return z.literal([...older, current], {
    error: ({ input }) =>
      typeof input === 'number' && input > current
        ? `is newer than this haulbench, which reads version ${current}; upgrade haulbench`
        : `must be ${[...older, current].join(' or ')}`,
  });
}

/** An object that refuses unknown keys and suggests the key that was meant. */
export function fields<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const hint = (key: string): string => `unknown key ${show(key)}${didYouMean(key, Object.keys(shape))}`;
  return z.strictObject(shape, {
    error: (issue) => (issue.code === 'unrecognized_keys' ? issue.keys.slice(0, 5).map(hint).join(', ') : undefined),
  });
}

function jsonSchemaOf(schema: z.ZodType): object {
  const { $schema, ...rest } = z.toJSONSchema(schema, { io: 'input' });
  return rest;
}

/** Like `z.array`, which would spend gigabytes on complaints about a long list of faulty rows. */
export function listOf<Row>(row: z.ZodType<Row>): z.ZodType<Row[]> {
  const anything = z.unknown().meta({ type: 'array', items: jsonSchemaOf(row) });
  return anything.transform((input, context) => {
    if (!Array.isArray(input)) {
      context.issues.push({ code: 'invalid_type', expected: 'array', input });
      return z.NEVER;
    }
    const rows: Row[] = [];
    for (let index = 0; index < input.length && context.issues.length < MOST_PROBLEMS; index++) {
      const parsed = row.safeParse(input[index]);
      if (parsed.success) rows.push(parsed.data);
      else {
        for (const issue of row.safeParse(input[index], { error: ruleOf, reportInput: true }).error?.issues ?? []) {
          context.issues.push({ ...issue, path: [index, ...issue.path] } as z.core.$ZodRawIssue);
        }
      }
    }
    return rows;
  });
}

/** Numbers keyed by the user's names. `z.record` would silently drop the name `__proto__`. */
export function byName(value: z.ZodType<number>): z.ZodType<Record<string, number>> {
  const anything = z.unknown().meta({ type: 'object', additionalProperties: jsonSchemaOf(value) });
  return anything.transform((input, context) => {
    if (typeof input !== 'object' || input === null || Array.isArray(input) || input instanceof Map) {
      context.issues.push({ code: 'invalid_type', expected: 'object', input });
      return z.NEVER;
    }
    const entries = Object.entries(input).map(([name, entry]): [string, number] => {
      const parsed = value.safeParse(entry);
      if (parsed.success) return [name, parsed.data];
      for (const { message } of value.safeParse(entry, { error: ruleOf }).error?.issues ?? []) {
        context.issues.push({ code: 'custom', path: [name], message, input: entry });
      }
      return [name, 0];
    });
    return Object.fromEntries(entries);
  });
}

const KINDS: Record<string, string> = {
  int: 'a whole number',
  number: 'a number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
  record: 'an object',
};

function ruleOf(issue: z.core.$ZodRawIssue): string | undefined {
  const sized = issue.origin === 'array' || issue.origin === 'string';
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${KINDS[issue.expected] ?? issue.expected}`;
    case 'too_small':
      if (sized) return issue.minimum === 1 ? 'must not be empty' : undefined;
      if (issue.inclusive === false) return `must be more than ${issue.minimum}`;
      return issue.minimum === 0 ? 'must not be negative' : `must be at least ${issue.minimum}`;
    case 'too_big':
      if (sized) return undefined;
      return `must be ${issue.inclusive === false ? 'less than' : 'at most'} ${issue.maximum}`;
    case 'invalid_value':
      return `must be one of ${issue.values.map(show).join(', ')}`;
    default:
      return undefined;
  }
}

function problemOf({ code, path, message, input }: z.core.$ZodIssue): Problem {
  if (code === 'unrecognized_keys') return { path, message };
  if (input === undefined) return { path, message: `is missing; it ${message}` };
  return { path, message: `${show(input)} ${message}` };
}

/** Parses a value, or throws an error that gives each problem's path, offending value and rule. */
export function validate<T>(schema: z.ZodType<T>, value: unknown, source: string): T {
  const parsed = schema.safeParse(value, { error: ruleOf, reportInput: true });
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues.map(problemOf);
  // The other complaints about a newer format are noise.
  const newer = problems.filter(({ path, message }) => path[0] === 'version' && message.includes('is newer'));
  throw InputError.of(source, newer.length > 0 ? newer : problems);
}
