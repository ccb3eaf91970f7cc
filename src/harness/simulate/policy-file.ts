import { Dispatcher } from '../../engines/adp/policy/dispatcher.js';
import { parseSavedPolicy, type SavedPolicy } from '../../engines/adp/policy/saved-policy.js';
import { MOST_FILE_BYTES, writeAtomically } from '../../io/files.js';
import { formatJson, readJson } from '../../io/json.js';
import { InputError, show } from '../../model/errors.js';
import type { UncertainInstance } from '../../model/formats/instance.js';
import type { Moves } from '../../model/formats/plan.js';
import { IndexedInstance } from '../../model/indexed.js';
import { parseState, type State } from '../../model/uncertain/policy.js';
import { meanForecast } from '../../model/uncertain/scenario.js';

export async function readSavedPolicy(path: string): Promise<SavedPolicy> {
  return parseSavedPolicy(await readJson(path), path);
}

export async function writeSavedPolicy(path: string, policy: SavedPolicy): Promise<void> {
  const bytes = Buffer.from(formatJson(policy));
  if (bytes.length > MOST_FILE_BYTES) {
    throw new InputError(`${path}: the policy is too large to be read back; use fewer periods, lanes or loads`);
  }
  await writeAtomically(path, bytes);
}

/** What a policy depends on. The instance's name, and the form that it was stored in, do not matter. */
function aspectsOf(source: UncertainInstance): Record<string, unknown> {
  const { lanes, loads, holdCost, fleet, offers } = new IndexedInstance(meanForecast(source));
  return {
    periods: source.periods,
    locations: source.locations,
    'vehicle classes': source.vehicleClasses,
    lanes,
    'hold costs': holdCost,
    'own trucks': [...fleet],
    'third-party offers': [...offers],
    loads: source.loads.map(({ id, count }, load) => [id, count === undefined, loads[load]]),
  };
}

/** Reads a policy file, and refuses it unless it was trained on this instance. */
export async function readPolicyFor(path: string, instance: UncertainInstance): Promise<SavedPolicy> {
  const policy = await readSavedPolicy(path);
  const [trained, given] = [aspectsOf(policy.instance), aspectsOf(instance)];
  const differing = Object.keys(given).find((key) => JSON.stringify(trained[key]) !== JSON.stringify(given[key]));
  if (differing === undefined) return policy;
  const cause = `it was trained on ${show(policy.instance.name)}, whose ${differing} differ`;
  throw new InputError(
    `${path}: the policy does not fit ${show(instance.name)}: ${cause}; train one for this instance`,
  );
}

/** Reads a file from `haulbench train`. `decide` turns today's trucks and loads into today's moves. */
export async function readPolicy(path: string): Promise<{ decide(state: State): Moves }> {
  const policy = await readSavedPolicy(path);
  const dispatcher = new Dispatcher(policy);
  return { decide: (state) => dispatcher.decide(parseState(state, policy.instance, 'state')) };
}
