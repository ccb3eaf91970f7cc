import type { ZodType } from 'zod';
import { InputError, show } from '../model/errors.js';
import { validate } from '../model/formats/fields.js';
import { didYouMean } from '../model/suggest.js';

/** `name:key=value,key=value`, taken apart. */
export interface Spec {
  text: string;
  kind: 'built-in' | 'module' | 'executable';
  /** A built-in's name, or a path. */
  name: string;
  options: Map<string, string>;
}

export function parseSpec(text: string): Spec {
  if (text.startsWith('exec:')) return { text, kind: 'executable', name: text.slice(5), options: new Map() };
  const kind = /^\.{0,2}\//.test(text) ? 'module' : 'built-in';
  // A path may hold colons of its own, so there the options start at the first ":key=".
  const colon = text.search(kind === 'module' ? /:[\w-]+=/ : /:/);
  const options = new Map<string, string>();
  for (const pair of colon < 0 ? [] : text.slice(colon + 1).split(',')) {
    const [, key, value] = /^([^=]+)=(.+)$/s.exec(pair) ?? [];
    if (key === undefined) throw new InputError(`${text}: the option ${show(pair)} must be written key=value`);
    if (options.has(key)) throw new InputError(`${text}: the option ${show(key)} is repeated`);
    options.set(key, value);
  }
  return { text, kind, name: colon < 0 ? text : text.slice(0, colon), options };
}

/** Tests the shape, not the class, because a plug-in may bring its own copy of zod. */
export function optionFields(schema: ZodType | undefined): Record<string, ZodType> | undefined {
  return schema === undefined ? {} : (schema as { shape?: Record<string, ZodType> }).shape;
}

export function parseNumber(text: string): number | undefined {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : undefined;
}

/** Text stays text where the option takes text; otherwise it is the number or truth value that it spells. */
function typed(text: string, field: ZodType | undefined): unknown {
  if (field?.safeParse(text).data === text) return text;
  return text === 'true' || text === 'false' ? text === 'true' : (parseNumber(text) ?? text);
}

/** A spec's options, validated by its owner's schema and completed with the defaults. */
export function readOptions<Options>(spec: Spec, schema: ZodType<Options> | undefined): Options {
  const fields = optionFields(schema);
  for (const key of spec.options.keys()) {
    if (fields === undefined || Object.hasOwn(fields, key)) continue;
    const known = Object.keys(fields);
    const choice = known.length > 0 ? `its options are ${known.join(', ')}` : 'it takes no options';
    throw new InputError(`${spec.text}: unknown option ${show(key)}${didYouMean(key, known)}; ${choice}`);
  }
  const values = Object.fromEntries([...spec.options].map(([key, text]) => [key, typed(text, fields?.[key])]));
  return schema === undefined ? ({} as Options) : validate(schema, values, spec.text);
}
