import { inspect, isDeepStrictEqual } from 'node:util';
import { emitWarning, type Warn } from '../io/read-options.js';
import { InputError, messageOf } from '../model/errors.js';
import type { UncertainInstance } from '../model/formats/instance.js';
import { parseUncertainInstance } from '../model/formats/instance-schema.js';
import { createRandom } from '../model/random.js';
import { loadFamily } from './plugins.js';
import { Pool } from './pool.js';
import { parseSpec, type Settings } from './spec.js';

/** From a seed to a validated instance. Any fault of the family is an `InputError` that names it. */
export type Draw = (seed: number) => Promise<UncertainInstance>;

/** In the calling process. */
export async function drawHere({ spec, seed }: { spec: string; seed: number }): Promise<UncertainInstance> {
  const { family, options } = await loadFamily(spec);
  const source = `${spec} (seed ${seed})`;
  let generated: unknown;
  try {
    generated = family.generate({ options, seed, random: createRandom(seed, 'family') });
  } catch (error) {
    throw new InputError(`${source}: ${error instanceof InputError ? '' : 'the family failed: '}${messageOf(error)}`);
  }
  if (generated instanceof Promise) {
    generated.catch(() => undefined);
    throw new InputError(`${source}: generate must return an instance, not a promise; await data at the module's top`);
  }
  return parseUncertainInstance(generated, source);
}

/** A family's options with their defaults, each as one cell of a table. */
export async function optionsHere(spec: string): Promise<Settings> {
  const { options } = await loadFamily(spec);
  const isPlain = (value: unknown): boolean =>
    typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
  const set = Object.entries(options ?? {}).filter(([, value]) => value !== undefined && value !== null);
  const textOf = (value: unknown): string => inspect(value, { breakLength: Number.POSITIVE_INFINITY });
  return Object.fromEntries(set.map(([name, value]) => [name, isPlain(value) ? value : textOf(value)]));
}

/** Calls a function of this file in the process of the family `spec`. `source` starts the message of a crash. */
async function callFamily<T>(pool: Pool, spec: string, source: string, name: string, input: unknown): Promise<T> {
  const ending = await pool.call<T>({ module: 'sandbox/family.js', name, input, timeLimit: null, owner: spec });
  if (ending.status === 'done') return ending.value;
  const { status, message } = ending;
  throw new InputError(status === 'refused' ? message : `${source}: the family failed: ${message}`);
}

function drawIn(pool: Pool, spec: string, warn: Warn): Draw {
  const draw: Draw = (seed) => callFamily(pool, spec, `${spec} (seed ${seed})`, 'drawHere', { spec, seed });
  // Every replay command relies on the seed, so the first instance is drawn twice.
  let isTrusted = false;
  return async (seed) => {
    const instance = await draw(seed);
    if (!isTrusted && !isDeepStrictEqual(instance, await draw(seed))) {
      warn(`${spec}: one seed gave two instances, so no run can be replayed; draw from "random" alone`);
    }
    isTrusted = true;
    return instance;
  };
}

/** An outside family lives in a process of its own for as long as `use` runs. */
export async function withFamily<T>(
  spec: string,
  warn: Warn | undefined,
  use: (draw: Draw, options: () => Promise<Settings>) => Promise<T>,
): Promise<T> {
  if (parseSpec(spec).kind !== 'module')
    return use(
      (seed) => drawHere({ spec, seed }),
      () => optionsHere(spec),
    );
  const pool = new Pool();
  try {
    return await use(drawIn(pool, spec, warn ?? emitWarning), () => callFamily(pool, spec, spec, 'optionsHere', spec));
  } finally {
    await pool.close();
  }
}

export function drawInstance(spec: string, seed: number, warn?: Warn): Promise<UncertainInstance> {
  return withFamily(spec, warn, (draw) => draw(seed));
}
