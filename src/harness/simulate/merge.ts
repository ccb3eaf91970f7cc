import { join } from 'node:path';
import { readBytes } from '../../io/files.js';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/formats/instance.js';
import { parseInstance } from '../../model/formats/instance-schema.js';
import { groupBy } from '../../model/group-by.js';
import { type Mergeable, type Part, storedOutcome } from '../compare/parts.js';
import { collected } from '../compare/shard.js';
import { checkOutcomeAside } from '../run/check-aside.js';
import { hashOf } from '../store/hash.js';
import { readSimulation, type SimulationOptions } from './folder.js';
import { nameOfRun, type SimulationRow } from './rows.js';
import { judge } from './simulate.js';

type SimulationPart = Part<SimulationOptions, SimulationRow>;

async function readScenario(path: string, instanceHash: string): Promise<Instance> {
  const text = Buffer.from(await readBytes(path)).toString();
  if (hashOf(text) !== instanceHash) throw new InputError(`${path}: the file has been changed`);
  return parseInstance(JSON.parse(text), path);
}

async function judgedAgain({ folder, manifest, rows, store }: SimulationPart): Promise<SimulationRow[]> {
  if (store === undefined) return rows;
  const { seed, instances = 1 } = manifest.options;
  const judged = new Map<SimulationRow, SimulationRow>();
  for (const [instanceHash, own] of groupBy(rows, (row) => row.instanceHash)) {
    const instance = await readScenario(store.layout.instancePath(store.root, instanceHash), instanceHash);
    for (const row of own) {
      const name = nameOfRun(row, instances);
      const played = await storedOutcome(store, row, name);
      const result = await checkOutcomeAside({ instance, engine: row.engine, seed, timeLimit: null }, played);
      const { plan: _, message = row.message, ...figures } = judge(instance, result, played, row.hindsight);
      if (figures.objective !== row.objective) {
        const fault = `the plan of ${name} is no longer the plan that was checked`;
        throw new InputError(`${join(folder, row.plan)}: ${fault}; run the shard again`);
      }
      judged.set(row, { ...row, ...figures, message });
    }
  }
  return rows.map((row) => judged.get(row) as SimulationRow);
}

export const SIMULATIONS: Mergeable<SimulationOptions, SimulationRow> = {
  command: 'simulate',
  read: readSimulation,
  termsOf: ({ scenarios, hindsight, bound, demand }) => ({
    '--scenarios': scenarios,
    '--hindsight': hindsight,
    '--bound': bound,
    'the files of scenarios': demand,
  }),
  judgedAgain,
};

/** In the order of a simulation in one piece, whether instances or scenarios were dealt. */
export function joinSimulatedRows(parts: readonly SimulationPart[]): SimulationRow[] {
  const { engines } = parts[0].manifest.options;
  const names = collected(parts.map(({ rows }) => [...new Set(rows.map((row) => row.instanceName))]));
  const places = new Map([...new Set(names)].map((name, at) => [name, at]));
  const placeOf = (row: SimulationRow): number => places.get(row.instanceName) ?? 0;
  return parts
    .flatMap(({ rows }) => rows)
    .sort(
      (a, b) =>
        engines.indexOf(a.engine) - engines.indexOf(b.engine) || placeOf(a) - placeOf(b) || a.scenario - b.scenario,
    );
}
