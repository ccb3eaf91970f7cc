import type { ZodType } from 'zod';
import { InputError, show } from '../model/errors.js';
import { validate } from '../model/formats/validate.js';
import { didYouMean } from '../model/suggest.js';

/** `name:key=value,key=value`, taken apart. */
export interface Spec {
  text: string;
  kind: 'built-in' | 'module' | 'executable';
  /** A built-in's name, or a path. */
  name: string;
  options: Map<string, string>;
}

/** `./a`, `../a` and `/a`, with either slash, and `C:\a`. */
const PATH = /^(\.{0,2}|[a-z]:)[\\/]/i;
/** Inside quotes a quote is doubled. A backslash means nothing, so that Windows paths need no escapes. */
const PAIR = /([^=,]+)=(?:"((?:[^"]|"")*)"|'((?:[^']|'')*)'|([^,]+))(?:,|$)/y;

function parseOptions(list: string, text: string): Map<string, string> {
  const options = new Map<string, string>();
  for (let at = 0; at === 0 || list[at - 1] === ','; at = PAIR.lastIndex) {
    PAIR.lastIndex = at;
    const [, key, inDouble, inSingle, bare] = PAIR.exec(list) ?? [];
    if (key === undefined) {
      const [pair] = list.slice(at).split(',');
      const hint = at > 0 && /^[^=]+$/.test(pair) ? ', and a value that holds a comma key="a,b"' : '';
      throw new InputError(`${text}: the option ${show(pair)} must be written key=value${hint}`);
    }
    if (options.has(key)) throw new InputError(`${text}: the option ${show(key)} is repeated`);
    options.set(key, inDouble?.replaceAll('""', '"') ?? inSingle?.replaceAll("''", "'") ?? bare);
  }
  return options;
}

export function parseSpec(text: string): Spec {
  if (text.startsWith('exec:')) return { text, kind: 'executable', name: text.slice(5), options: new Map() };
  const kind = PATH.test(text) ? 'module' : 'built-in';
  // A path may hold colons of its own, so there the options start at the first ":key=".
  const colon = text.search(kind === 'module' ? /:[\w-]+=/ : /:/);
  if (colon < 0) return { text, kind, name: text, options: new Map() };
  return { text, kind, name: text.slice(0, colon), options: parseOptions(text.slice(colon + 1), text) };
}

/** The text that `parseSpec` reads back. */
export function formatSpec(name: string, options: ReadonlyMap<string, string>): string {
  const quoted = (value: string): string => (/^$|^["']|,/.test(value) ? `"${value.replaceAll('"', '""')}"` : value);
  const pairs = [...options].map(([key, value]) => `${key}=${quoted(value)}`);
  return pairs.length > 0 ? `${name}:${pairs.join(',')}` : name;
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
