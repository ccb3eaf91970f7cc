import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import type { ZodType } from 'zod';
import { ENGINES } from '../engines/index.js';
import { FAMILIES } from '../families/index.js';
import { emitWarning } from '../io/read-options.js';
import type { Engine } from '../model/engine.js';
import { InputError, messageOf, show } from '../model/errors.js';
import type { Family } from '../model/family.js';
import type { UncertainInstance } from '../model/formats/instance.js';
import { parseUncertainInstance } from '../model/formats/instance-schema.js';
import { createRandom } from '../model/random.js';
import { didYouMean } from '../model/suggest.js';
import { parseSpec, readOptions, type Spec } from './spec.js';

interface Plugin {
  name: string;
  options?: ZodType;
}

function builtIn<P extends Plugin>({ name }: Spec, kind: string, known: readonly P[]): P {
  const found = known.find((plugin) => plugin.name === name);
  if (found) return found;
  const names = known.map((plugin) => plugin.name);
  const choice = `choose from ${names.join(', ')}, or give a path that starts with ./`;
  throw new InputError(`unknown ${kind} ${show(name)}${didYouMean(name, names)}; ${choice}`);
}

async function imported<P extends Plugin>({ name: path }: Spec, kind: string, methods: string[]): Promise<P> {
  if (!existsSync(path)) throw new InputError(`${path}: cannot load the ${kind}: no such file`);
  const module: { default?: Record<string, unknown> } = await import(pathToFileURL(resolve(path)).href).catch(
    (error: unknown) => {
      throw new InputError(`${path}: cannot load the ${kind}: ${messageOf(error)}`);
    },
  );
  const plugin = module.default;
  if (typeof plugin?.name !== 'string' || !methods.some((method) => typeof plugin[method] === 'function')) {
    throw new InputError(`${path}: the default export must be an object with a name and a ${methods[0]} method`);
  }
  if (plugin.options !== undefined && typeof (plugin.options as ZodType | null)?.safeParse !== 'function') {
    throw new InputError(`${path}: options must be a zod schema`);
  }
  return plugin as unknown as P;
}

/** A built-in engine or a module by path, with its options. Outside code runs on the calling thread. */
export async function loadEngine(text: string): Promise<{ engine: Engine; options: unknown }> {
  const spec = parseSpec(text);
  const engine =
    spec.kind === 'module' ? await imported<Engine>(spec, 'engine', ['solve']) : builtIn(spec, 'engine', ENGINES);
  return { engine, options: readOptions(spec, engine.options) };
}

/** A function from a seed to a validated instance of the family. */
export async function loadFamily(text: string, warn = emitWarning): Promise<(seed: number) => UncertainInstance> {
  const spec = parseSpec(text);
  const family =
    spec.kind === 'module' ? await imported<Family>(spec, 'family', ['generate']) : builtIn(spec, 'family', FAMILIES);
  const options = readOptions(spec, family.options);
  const generate = (seed: number): UncertainInstance => {
    const source = `${text} (seed ${seed})`;
    let generated: unknown;
    try {
      generated = family.generate({ options, seed, random: createRandom(seed, 'family') });
    } catch (error) {
      throw new InputError(`${source}: ${error instanceof InputError ? '' : 'the family failed: '}${messageOf(error)}`);
    }
    if (generated instanceof Promise) {
      generated.catch(() => undefined);
      throw new InputError(
        `${source}: generate must return an instance, not a promise; await data at the module's top`,
      );
    }
    return parseUncertainInstance(generated, source);
  };

  // Every replay command relies on the seed, so an outside family's first instance is drawn twice.
  let isTrusted = spec.kind !== 'module';
  return (seed) => {
    const instance = generate(seed);
    if (!isTrusted && !isDeepStrictEqual(instance, generate(seed))) {
      warn(`${text}: one seed gave two instances, so no run can be replayed; draw from "random" alone`);
    }
    isTrusted = true;
    return instance;
  };
}
