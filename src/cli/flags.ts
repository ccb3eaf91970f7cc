// A flag is declared as a rule with a description. It may be left out, unless the rule is `nonoptional`.
import type { Options, PositionalOptions } from 'yargs';
import { z } from 'zod';
import { text } from '../library/rules.js';
import { InputError } from '../model/errors.js';
import { validate } from '../model/formats/validate.js';
import { parseNumber } from '../sandbox/spec.js';

export type Rules = Record<string, z.ZodType>;

type Certain<R extends Rules> = {
  [Key in keyof R]: R[Key] extends z.ZodDefault | z.ZodNonOptional ? Key : never;
}[keyof R];
export type ValuesOf<R extends Rules> = { [Key in keyof R]?: z.output<R[Key]> } & {
  [Key in Certain<R>]: z.output<R[Key]>;
};

export interface Flag {
  /** The option's name in the library. */
  key: string;
  /** As it is typed, without the dashes. */
  name: string;
  /** Held back from yargs, or it would look typed and override a config file. */
  usual: unknown;
  option: Options;
  positional: PositionalOptions;
}

/** Each use of these flags names one. */
const SINGULAR: Record<string, string> = { engines: 'engine', families: 'family', policies: 'policy' };

function flagOf(key: string, given: z.ZodType): Flag {
  const name = SINGULAR[key] ?? key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  const demandOption = given instanceof z.ZodNonOptional;
  const usual = given instanceof z.ZodDefault ? given.def.defaultValue : undefined;
  const rule = given instanceof z.ZodDefault || demandOption ? (given.unwrap() as z.ZodType) : given;
  const isList = (rule instanceof z.ZodPipe ? rule.in : rule) instanceof z.ZodArray;

  const single = (value: unknown): string => {
    if (Array.isArray(value)) throw new InputError(`--${name} is given more than once`);
    if (value === '' || typeof value === 'boolean') throw new InputError(`--${name} needs a value`);
    return String(value);
  };
  const read = (value: unknown): unknown => {
    if (isList) return [...new Set([value].flat().map(single))];
    return rule instanceof z.ZodNumber ? (parseNumber(single(value)) ?? single(value)) : single(value);
  };
  const coerce = (value: unknown): unknown => validate(rule, read(value), `--${name}`);

  const help = { describe: rule.description, demandOption, defaultDescription: JSON.stringify(usual) };
  // Numbers arrive as text, because yargs would read "abc" as NaN and "" as 0.
  const option: Options =
    rule instanceof z.ZodBoolean
      ? { ...help, type: 'boolean' }
      : { ...help, type: 'string', requiresArg: true, coerce };
  return { key, name, usual, option, positional: { ...help, type: 'string', array: isList } };
}

export function flagsOf(rules: Rules = {}): Flag[] {
  return Object.entries(rules).map(([key, rule]) => flagOf(key, rule));
}

export const needed = (help: string): z.ZodNonOptional<z.ZodString> => text.describe(help).nonoptional();

export const instanceArgument = needed(
  'a JSON file, a folder of CSV tables, an .xlsx workbook or an MDVSP .inp or .inp.gz file',
);
export const instancesArgument = z.array(text).describe('instances, or folders of them');
export const jsonFlag = z.boolean().describe('print JSON instead of text');

/** Keeps a password out of the process list. It is read late, so that `--help` cannot print it as a default. */
export const queueFromEnvironment = (): string | undefined => process.env.HAULBENCH_QUEUE || undefined;
