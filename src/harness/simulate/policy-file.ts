import { Dispatcher } from '../../engines/adp/policy/dispatcher.js';
import { parseSavedPolicy, type SavedPolicy } from '../../engines/adp/policy/saved-policy.js';
import { transfer } from '../../engines/adp/policy/transfer.js';
import { readJson } from '../../io/json.js';
import type { Warn } from '../../io/read-options.js';
import { show } from '../../model/errors.js';
import type { UncertainInstance } from '../../model/formats/instance.js';
import type { Moves } from '../../model/formats/plan.js';
import { parseState, type State } from '../../model/uncertain/policy.js';

async function readSavedPolicy(path: string): Promise<SavedPolicy> {
  return parseSavedPolicy(await readJson(path), path);
}

/** Reads a policy file, and fits it to the instance. It warns unless it was trained on just that. */
export async function readPolicyFor(path: string, instance: UncertainInstance, warn?: Warn): Promise<SavedPolicy> {
  const saved = await readSavedPolicy(path);
  const { policy, differences } = transfer(saved, instance, path);
  if (differences.length > 0) {
    warn?.(`${path}: the policy was trained on ${show(saved.instance.name)}, with ${differences.join(' and ')}`);
  }
  return policy;
}

/** Reads a file from `haulbench train`. `decide` turns today's trucks and loads into today's moves. */
export async function readPolicy(path: string): Promise<{ decide(state: State): Moves }> {
  const policy = await readSavedPolicy(path);
  const dispatcher = new Dispatcher(policy);
  return { decide: (state) => dispatcher.decide(parseState(state, policy.instance, 'state')) };
}
