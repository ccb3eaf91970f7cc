import { readStart, startOption } from '../../engines/start.js';
import type { Instance } from '../../model/formats/instance.js';
import { optionFields, parseSpec } from '../../sandbox/spec.js';
import { checkPlanAside } from './check-aside.js';

/** The plan file that a built-in engine is told to start from. */
export async function startOf(engine: string): Promise<string | undefined> {
  const { kind, name, options } = parseSpec(engine);
  const path = options.get('start');
  if (kind !== 'built-in' || path === undefined) return undefined;
  const { ENGINES } = await import('../../engines/index.js');
  const schema = ENGINES.find((known) => known.name === name)?.options;
  return optionFields(schema)?.start === startOption ? path : undefined;
}

/** A start that does not fit is the user's fault, so it is refused here and not left to fail the engine. */
export async function requireValidStart(engine: string, instance: Instance): Promise<void> {
  const path = await startOf(engine);
  if (path !== undefined) await readStart(path, instance, checkPlanAside);
}
