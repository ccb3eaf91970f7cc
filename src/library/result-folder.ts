import { existsSync } from 'node:fs';
import type { Findings } from '../harness/compare/findings.js';
import { Grid } from '../harness/compare/grid.js';
import type { ComparisonOptions } from '../harness/compare/options.js';
import { clearResults, writeResults } from '../harness/compare/results.js';
import { withFolderLock } from '../harness/store/lock.js';
import { manifestPath, type Provenance, standingManifest, writeManifest } from '../harness/store/manifest.js';
import type { RunStore } from '../harness/store/run-store.js';
import { isSameFile } from '../io/files.js';
import { writeJson } from '../io/json.js';
import { InputError } from '../model/errors.js';
import { writeCiFiles, writeUnfinishedCiFiles } from '../report/ci/files.js';
import { COMPARED } from '../report/comparison-text.js';
import { removeReport } from '../report/html/files.js';
import { removeSummaryFiles, summaryPrefix, writeSummaryFiles } from '../report/summary-files.js';

/** The folder that `--out` names is an input too, and must be left as it is. */
export class WouldOverwrite extends InputError {}

export async function requireApart(out: string | undefined, other: string | undefined, name: string): Promise<void> {
  if (out && other && (await isSameFile(other, out))) {
    throw new WouldOverwrite(`--out would overwrite ${name}; choose another folder`);
  }
}

/**
 * Takes away a folder's verdict before a command that will replace it reads its input, which may be refused. The rows
 * and the stored runs stay.
 */
export async function withdrawVerdict(folder: string | undefined, command: string): Promise<void> {
  if (folder === undefined || (await standingManifest(folder, command)) === undefined) return;
  await withFolderLock(folder, async () => {
    const manifest = await standingManifest(folder, command);
    if (manifest === undefined) return;
    await writeJson(manifestPath(folder, command), { ...manifest, withdrawn: true });
    await removeReport(folder);
    if (command === 'compare') await writeUnfinishedCiFiles(folder);
    if (command !== 'scale') await removeSummaryFiles(folder, summaryPrefix(folder, command));
  });
}

/** Which command's shard a folder is meant as. One that holds both is a comparison's, unless that is whole. */
export async function commandOfShard(folder: string): Promise<'compare' | 'simulate'> {
  if (!existsSync(manifestPath(folder, 'simulate'))) return 'compare';
  const comparison = (await standingManifest(folder, 'compare')) as { options: ComparisonOptions } | undefined;
  return comparison?.options.shard ? 'compare' : 'simulate';
}

/** Marks a folder as unfinished, so that no earlier verdict is left standing if this comparison is cut short. */
export async function beginResults(
  { folder }: RunStore,
  options: ComparisonOptions,
  plannedRuns: number,
): Promise<void> {
  await writeManifest(folder, 'compare', { ...options, plannedRuns });
  await writeUnfinishedCiFiles(folder);
  await removeReport(folder);
  await removeSummaryFiles(folder);
  await clearResults(folder);
}

/** The manifest goes last, since it is what calls the comparison finished. */
export async function finishResults(
  { folder, lock }: RunStore,
  options: ComparisonOptions,
  findings: Findings,
  origin?: Provenance,
): Promise<void> {
  lock.confirm();
  await writeResults(folder, findings.rows);
  await writeCiFiles(folder, findings);
  await writeSummaryFiles(folder, new Grid(findings.rows, options.by), COMPARED);
  const gateFailures = findings.failures.map(({ message }) => message);
  await writeManifest(folder, 'compare', { ...options, gateFailures }, origin);
}
