import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeResults } from '../src/harness/compare/results.js';
import { hashOf } from '../src/harness/store/hash.js';
import { writeManifest } from '../src/harness/store/manifest.js';
import { aRow } from './harness-support.js';
import { scratch } from './support.js';

export const OPTIONS = { paths: [], families: [], count: 1, engines: ['ilp', 'adp'], seed: 1 };

/** A comparison's folder with these rows, and no stored plans. */
export async function folderOf(rows, options = {}) {
  const folder = scratch();
  await writeManifest(folder, 'compare', { ...OPTIONS, ...options });
  await writeResults(
    folder,
    rows.map((row) => ({ ...row, instanceHash: hashOf(row.instance), runKey: hashOf(row.engine + row.instance) })),
  );
  return folder;
}

/** A row for each gap, on instances i0, i1 and so on. */
export const rowsOf = (engine, gaps, more = {}) => gaps.map((gap, index) => aRow(engine, `i${index}`, gap, more));

/** The words of a page or a chart, without its tags. */
export function wordsIn(...path) {
  return readFileSync(join(...path), 'utf8')
    .replace(/<style>.*?<\/style>/s, '')
    .replace(/<[^>]*>/g, ' ')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, ' ');
}
