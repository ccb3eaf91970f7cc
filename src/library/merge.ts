import { existsSync } from 'node:fs';
import { readBaseline } from '../harness/compare/baseline.js';
import { type Findings, findingsOf } from '../harness/compare/findings.js';
import type { Gates } from '../harness/compare/gate.js';
import { COMPARISONS, joinComparedRows } from '../harness/compare/merge.js';
import {
  copyRuns,
  type Mergeable,
  type Part,
  readParts,
  requireSameFiles,
  type ShardOptions,
  type StoredRow,
  wholeOptions,
} from '../harness/compare/parts.js';
import { scenariosPath } from '../harness/simulate/folder.js';
import { joinSimulatedRows, SIMULATIONS } from '../harness/simulate/merge.js';
import { LAYOUTS } from '../harness/store/layout.js';
import { withRunStore } from '../harness/store/run-store.js';
import { readJson } from '../io/json.js';
import type { Warn } from '../io/read-options.js';
import { InputError } from '../model/errors.js';
import type { Scenario } from '../model/uncertain/scenario.js';
import { beginResults, finishResults, requireApart, withdrawVerdict } from './result-folder.js';
import { finishSimulation, readSimulationBaseline, type SimulateResult, simulateResultOf } from './simulate.js';

/** The shards of one whole, with their plans checked again, and its options with the gates that are given. */
async function gatherParts<Options extends ShardOptions, Row extends StoredRow>(
  kind: Mergeable<Options, Row>,
  folders: readonly string[],
  out: string,
  gates: Gates,
  warn: Warn,
): Promise<{ parts: Part<Options, Row>[]; options: Options }> {
  for (const folder of folders) await requireApart(out, folder, `the shard in ${folder}`);
  const reading = readParts(kind, folders);
  const [first] = await reading.catch(() => []); // a refusal waits until the old verdict is gone
  await requireApart(out, gates.baseline ?? first?.manifest.options.baseline, 'the --baseline');
  await withdrawVerdict(out, kind.command);

  const parts = await reading;
  requireSameFiles(parts);
  for (const part of parts) {
    if (!part.store)
      warn(`${part.folder} came without its stored runs, so its plans and files cannot be checked again`);
    part.rows = await kind.judgedAgain(part);
  }
  const given = Object.entries(gates).filter(([, value]) => value !== undefined);
  return { parts, options: { ...wholeOptions(parts), ...Object.fromEntries(given) } };
}

/** Makes one result folder of a comparison's shards, and judges it by their gates or by those that are given. */
export async function mergeShards(
  folders: readonly string[],
  out: string,
  gates: Gates,
  warn: Warn,
): Promise<Findings> {
  const { parts, options } = await gatherParts(COMPARISONS, folders, out, gates, warn);
  const baseline = options.baseline === undefined ? undefined : await readBaseline(options.baseline);
  const findings = findingsOf(joinComparedRows(parts), options, baseline);
  await withRunStore(out, async (store) => {
    await beginResults(store, options, findings.rows.length);
    for (const part of parts) await copyRuns(part, store);
    await finishResults(store, options, findings, parts[0].manifest);
  });
  return findings;
}

/** The same for a simulation's. */
export async function mergeSimulations(
  folders: readonly string[],
  out: string,
  gates: Gates,
  warn: Warn,
): Promise<SimulateResult> {
  if (gates.maxMeanGap !== undefined)
    throw new InputError("a simulation's --max-gap holds the mean; give that instead of --max-mean-gap");
  const { parts, options } = await gatherParts(SIMULATIONS, folders, out, gates, warn);
  const baseline = await readSimulationBaseline(options.baseline);
  const result = simulateResultOf({ ...options, demand: undefined }, joinSimulatedRows(parts), baseline);
  const path = scenariosPath(parts[0].folder);
  const scenarios = existsSync(path) ? ((await readJson(path)) as Scenario[]) : undefined;
  await withRunStore(
    out,
    async (store) => {
      for (const part of parts) await copyRuns(part, store);
      await finishSimulation(out, store, result, scenarios, parts[0].manifest);
    },
    LAYOUTS.simulate,
  );
  return result;
}
