import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Findings } from '../../harness/compare/findings.js';
import { writeAtomically } from '../../io/files.js';
import { writeJson } from '../../io/json.js';
import { benchmarkEntries } from './benchmark.js';
import { junitXml, unfinishedXml } from './junit.js';
import { markdownSummary } from './markdown.js';

/** A comparison in the forms that CI systems read. */
export async function writeCiFiles(folder: string, findings: Findings): Promise<void> {
  await writeAtomically(join(folder, 'junit.xml'), junitXml(findings));
  await writeAtomically(join(folder, 'summary.md'), markdownSummary(findings));
  await writeJson(join(folder, 'benchmark.json'), benchmarkEntries(findings.rows));
}

const UNFINISHED = 'The comparison has not finished. Run its command again to resume it.';

/** What CI finds if the comparison is cut short. */
export async function writeUnfinishedCiFiles(folder: string): Promise<void> {
  await writeAtomically(join(folder, 'junit.xml'), unfinishedXml(UNFINISHED));
  await writeAtomically(join(folder, 'summary.md'), `## haulbench: incomplete\n\n${UNFINISHED}\n`);
  await rm(join(folder, 'benchmark.json'), { force: true });
}
