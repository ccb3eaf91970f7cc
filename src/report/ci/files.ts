import { join } from 'node:path';
import type { Findings } from '../../harness/compare/findings.js';
import { writeAtomically } from '../../io/files.js';
import { writeJson } from '../../io/json.js';
import { benchmarkEntries } from './benchmark.js';
import { junitXml } from './junit.js';
import { markdownSummary } from './markdown.js';

/** A comparison in the forms that CI systems read. */
export async function writeCiFiles(folder: string, findings: Findings): Promise<void> {
  await writeAtomically(join(folder, 'junit.xml'), junitXml(findings));
  await writeAtomically(join(folder, 'summary.md'), markdownSummary(findings));
  await writeJson(join(folder, 'benchmark.json'), benchmarkEntries(findings.rows));
}
