// Only zod's types are imported, so that a plug-in's process need not load it.
import type { z } from 'zod';
import { InputError, type Problem, show } from '../errors.js';

const KINDS: Record<string, string> = {
  int: 'a whole number',
  number: 'a number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
  record: 'an object',
};

export function ruleOf(issue: z.core.$ZodRawIssue): string | undefined {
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
