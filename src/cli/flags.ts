import { z } from 'zod';
import { parseNumber } from '../harness/spec.js';
import { InputError } from '../model/errors.js';
import { validate } from '../model/fields.js';

// Flags arrive as text, because yargs would read "abc" as NaN and "" as 0.
interface Flag<T> {
  type: 'string';
  describe: string;
  requiresArg: true;
  coerce(value: unknown): T;
}

function flag<T>(describe: string, coerce: (value: unknown) => T): Flag<T> {
  return { type: 'string', describe, requiresArg: true, coerce };
}

function single(name: string, value: unknown): string {
  if (Array.isArray(value)) throw new InputError(`--${name} is given more than once`);
  if (value === '' || typeof value === 'boolean') throw new InputError(`--${name} needs a value`);
  return String(value);
}

export function textFlag(name: string, describe: string): Flag<string> {
  return flag(describe, (value) => single(name, value));
}

export function numberFlag(name: string, describe: string, rule: z.ZodType<number>): Flag<number> {
  return flag(describe, (value) => {
    const text = single(name, value);
    return validate(rule, parseNumber(text) ?? text, `--${name}`);
  });
}

/** A flag that may be repeated. A value given twice counts once. */
export function listFlag(name: string, describe: string): Flag<string[]> {
  return flag(describe, (value) => [...new Set([value].flat().map((entry) => single(name, entry)))]);
}

export const instanceArgument = { type: 'string', demandOption: true, describe: 'an instance' } as const;
export const seedFlag = {
  ...numberFlag(
    'seed',
    'seed of all randomness',
    z
      .int()
      .min(0)
      .max(2 ** 48),
  ),
  default: 1,
};
export const jsonFlag = { type: 'boolean', describe: 'print JSON instead of text' } as const;
export const timeLimitFlag = numberFlag(
  'time-limit',
  'hard limit in seconds for each run (default: 60 for ilp, none for the others)',
  z.number().positive(),
);
