import { z } from 'zod';
import { readJson } from '../io/json.js';
import { InputError, messageOf } from '../model/errors.js';
import { fields, version } from '../model/formats/schema-parts.js';
import { validate } from '../model/formats/validate.js';
import type { Flag } from './flags.js';

const scalar = z.union([z.string(), z.number()], 'must be text or a number');
const flagValue = z.union([scalar, z.array(scalar).min(1)], 'must be text, a number or a list of them');

const spellingsOf = ({ name }: Flag): string[] => [
  ...new Set([name, name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())]),
];

/** The values of a config file, held to the same rules as the flags. */
export async function readConfig(path: string, flags: readonly Flag[]): Promise<Record<string, unknown>> {
  const shape = flags.flatMap((flag) =>
    spellingsOf(flag).map(
      (name) => [name, (flag.option.type === 'boolean' ? z.boolean() : flagValue).optional()] as const,
    ),
  );
  const schema = fields({ ...Object.fromEntries(shape), version: version(1).optional() });
  const config: Record<string, unknown> = validate(schema, await readJson(path), path);
  const values: Record<string, unknown> = {};
  for (const flag of flags) {
    const [name, twice] = spellingsOf(flag).filter((spelling) => config[spelling] !== undefined);
    if (twice !== undefined) throw new InputError(`${path}: ${name} and ${twice} are the same flag`);
    try {
      if (name !== undefined) values[flag.key] = flag.option.coerce?.(config[name]) ?? config[name];
    } catch (error) {
      throw new InputError(`${path}: ${messageOf(error)}`);
    }
  }
  return values;
}
