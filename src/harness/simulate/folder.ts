import { rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { writeJson } from '../../io/json.js';
import { InputError, show } from '../../model/errors.js';
import { keyOf } from '../../model/formats/instance.js';
import type { Scenario } from '../../model/uncertain/scenario.js';
import { writeRuns } from '../compare/grid.js';
import { sharedOptions } from '../compare/options.js';
import { type Manifest, type Provenance, readManifest, writeManifest } from '../store/manifest.js';
import { readResultCsv } from '../store/read-csv.js';
import { settings } from '../store/schemas.js';
import { shareOfRuns } from './cases.js';
import { HINDSIGHTS, rowSchema, type SimulationRow } from './rows.js';
import { type SimulationSummary, summariseSimulation } from './summary.js';

const SIMULATION_CSV = 'simulation.csv';
export const scenariosPath = (folder: string): string => join(folder, 'simulation/scenarios.json');

const optionsSchema = z.object({
  /** The instance's file, if there is just one. */
  path: z.string().optional(),
  /** The instance's name, or the files and families that several came from. */
  instance: z.string(),
  paths: z.array(z.string()).optional(),
  families: z.array(z.string()).optional(),
  /** Each family's options, with its defaults. */
  familyOptions: z.record(z.string(), settings).optional(),
  by: z.array(z.string()).optional(),
  /** Instances of each family. */
  count: z.int().min(1).optional(),
  /** Instances in all. */
  instances: z.int().min(1).optional(),
  engines: z.array(z.string()).min(1),
  /** For each instance. */
  scenarios: z.int().min(1),
  /** Absent when the scenarios were drawn from the seed. */
  scenarioFile: z.string().optional(),
  trainScenarioFile: z.string().optional(),
  hindsight: z.enum(HINDSIGHTS),
  bound: z.boolean().optional(),
  seed: z.int(),
  timeLimit: z.number().optional(),
  maxGap: z.number().optional(),
  jobs: z.int(),
  ...sharedOptions,
  /** Of a shard: a hash of the scenarios that came from files. */
  demand: z.string().optional(),
});
export type SimulationOptions = z.infer<typeof optionsSchema>;

export interface StoredSimulation extends SimulationSummary {
  manifest: Manifest<SimulationOptions>;
  rows: SimulationRow[];
}

/** `scenarios` are those of the only instance. With several, each scenario is still kept as an instance. */
export async function writeSimulation(
  folder: string,
  options: SimulationOptions,
  scenarios: readonly Scenario[] | undefined,
  rows: readonly SimulationRow[],
  origin?: Provenance,
): Promise<void> {
  const scenarioFile = scenariosPath(folder);
  await (scenarios ? writeJson(scenarioFile, scenarios) : rm(scenarioFile, { force: true }));
  await writeRuns(join(folder, SIMULATION_CSV), rowSchema.keyof().options, rows);
  // Last, since it is what calls the simulation finished.
  await writeManifest(folder, 'simulate', options, origin);
}

/** The last simulation that finished in a folder, with each policy's figures and the paired differences. */
export async function readSimulation(folder: string): Promise<StoredSimulation> {
  const manifest = await readManifest(folder, 'simulate', optionsSchema);
  const path = join(folder, SIMULATION_CSV);
  const { engines, shard, familyOptions = {} } = manifest.options;
  const share = shareOfRuns(manifest.options.instances ?? 1, manifest.options.scenarios, shard);
  const [instances, scenarios] = [share.instances.length, new Set(share.scenarios)];
  const rows = (await readResultCsv(path, rowSchema)).map(
    (row): SimulationRow => ({
      ...row,
      instanceHash: row.instanceHash || basename(row.instance, '.json'),
      ...(row.familySeed !== null && { options: familyOptions[row.group] }),
    }),
  );
  const [seen, names] = [new Set<string>(), new Set<string>()];
  rows.forEach(({ engine, instanceName, scenario }, index) => {
    const key = keyOf(engine, instanceName, scenario);
    names.add(instanceName);
    const fault = seen.has(key) ? 'is repeated' : 'is not one of those in simulate.json';
    if (seen.has(key) || !engines.includes(engine) || !scenarios.has(scenario) || names.size > instances) {
      throw new InputError(`${path}, row ${index + 2}: the run of ${show(engine)} on scenario ${scenario} ${fault}`);
    }
    seen.add(key);
  });
  const expected = engines.length * instances * scenarios.size;
  if (rows.length < expected) {
    throw new InputError(`${path}: the file holds ${rows.length} of ${expected} runs; run the simulation again`);
  }
  return { manifest, rows, ...summariseSimulation(rows) };
}
