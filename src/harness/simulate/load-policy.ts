import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ENGINES } from '../../engines/index.js';
import type { PolicyEngine } from '../../model/engine.js';
import { InputError } from '../../model/errors.js';
import { loadEngine } from '../plugins.js';
import { parseSpec, readOptions } from '../spec.js';

function hasPolicy(engine: Partial<PolicyEngine> | undefined): engine is PolicyEngine {
  return typeof engine?.name === 'string' && typeof engine.policy === 'function';
}

/** A built-in engine or a module that supplies a policy, with its options. Such a module needs no `solve`. */
export async function loadPolicyEngine(text: string): Promise<{ engine: PolicyEngine; options: unknown }> {
  const spec = parseSpec(text);
  if (spec.kind === 'module') {
    // Whatever is wrong with a module, `loadEngine` says it below.
    const module = await import(pathToFileURL(resolve(spec.name)).href).catch(() => undefined);
    if (hasPolicy(module?.default))
      return { engine: module.default, options: readOptions(spec, module.default.options) };
  }
  const loaded = spec.kind === 'executable' ? undefined : await loadEngine(text);
  if (loaded && hasPolicy(loaded.engine)) return { engine: loaded.engine, options: loaded.options };
  const names = ENGINES.filter(hasPolicy).map(({ name }) => name);
  throw new InputError(
    `${text}: this engine has no policy for uncertain demand; choose from ${names.join(', ')}, or give a module with a policy method`,
  );
}
