import { z } from 'zod';
import { MOST_PROBLEMS, show } from '../errors.js';
import { fromCents, hasDecimals, MOST_CENTS, toCents } from '../money.js';
import { didYouMean } from '../suggest.js';
import { ruleOf } from './validate.js';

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

/** Compiled on first use. What the compiled parser refuses, zod parses again in the usual way, to say why. */
function quickParser<T>(schema: z.ZodType<T>): (input: unknown) => z.ZodSafeParseResult<T> {
  let compiled: z.ZodType<T> | undefined;
  return (input) => {
    compiled ??= z.compile(schema);
    return compiled.safeParse(input);
  };
}

/** Like `z.array`, which would spend gigabytes on complaints about a long list of faulty rows. */
export function listOf<Row>(row: z.ZodType<Row>): z.ZodType<Row[]> {
  const anything = z.unknown().meta({ type: 'array', items: jsonSchemaOf(row) });
  const parse = quickParser(row);
  return anything.transform((input, context) => {
    if (!Array.isArray(input)) {
      context.issues.push({ code: 'invalid_type', expected: 'array', input });
      return z.NEVER;
    }
    const rows: Row[] = [];
    for (let index = 0; index < input.length && context.issues.length < MOST_PROBLEMS; index++) {
      const parsed = parse(input[index]);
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
  const parse = quickParser(value);
  return anything.transform((input, context) => {
    if (typeof input !== 'object' || input === null || Array.isArray(input) || input instanceof Map) {
      context.issues.push({ code: 'invalid_type', expected: 'object', input });
      return z.NEVER;
    }
    const entries = Object.entries(input).map(([name, entry]): [string, number] => {
      const parsed = parse(entry);
      if (parsed.success) return [name, parsed.data];
      for (const { message } of value.safeParse(entry, { error: ruleOf }).error?.issues ?? []) {
        context.issues.push({ code: 'custom', path: [name], message, input: entry });
      }
      return [name, 0];
    });
    return Object.fromEntries(entries);
  });
}
