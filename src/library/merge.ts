import { readBaseline } from '../harness/compare/baseline.js';
import { type Findings, findingsOf } from '../harness/compare/findings.js';
import type { Gates } from '../harness/compare/gate.js';
import {
  checkPlansAgain,
  copyRuns,
  hasStore,
  joinParts,
  readParts,
  requireSameModules,
} from '../harness/compare/merge.js';
import { withRunStore } from '../harness/store/run-store.js';
import type { Warn } from '../io/read-options.js';
import { requireApart } from './compare-options.js';
import { beginResults, finishResults } from './result-folder.js';

/** Makes one result folder of a comparison's shards, and judges it by their gates or by those that are given. */
export async function mergeShards(
  folders: readonly string[],
  out: string,
  gates: Gates,
  warn: Warn,
): Promise<Findings> {
  const parts = await readParts(folders);
  await requireSameModules(parts);
  const { manifest, rows } = joinParts(parts);
  const {
    maxGap = manifest.options.maxGap,
    maxMeanGap = manifest.options.maxMeanGap,
    baseline = manifest.options.baseline,
  } = gates;
  const options = { ...manifest.options, maxGap, maxMeanGap, baseline };
  await requireApart(out, baseline, 'the --baseline');
  for (const part of parts) {
    await requireApart(out, part.folder, `the shard in ${part.folder}`);
    if (hasStore(part)) await checkPlansAgain(part);
    else warn(`${part.folder} came without its stored runs, so its plans cannot be checked again`);
  }
  const findings = findingsOf(rows, options, baseline === undefined ? undefined : await readBaseline(baseline));
  await withRunStore(out, async (store) => {
    await beginResults(store, options, rows.length);
    for (const part of parts.filter(hasStore)) await copyRuns(part, store);
    await finishResults(store, options, findings, manifest);
  });
  return findings;
}
