import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { listFolder, writeAtomically } from '../../io/files.js';
import type { Drawing } from '../charts/frame.js';

export const CHART_FOLDER = 'charts';

/** Charts of these names are the report's own, and go when they are out of date. Other files are left alone. */
const OWN_CHART =
  /^(gaps|gap-by-time|by-\w+-(gap|profit|time)|profile-(gap|time)|scaling-(periods|locations|trucks)-(total|subproblem)|simulation-(optimal|policies|differences)|plan(-(money|difference|progress|value-curves|(network|timeline|fleet|origins)(-beside)?))?)\.svg$/;

export function reportPath(folder: string): string {
  return join(folder, 'report.html');
}

/** Makes these the folder's charts, in place of the report's earlier ones. */
export async function replaceCharts(folder: string, drawings: ReadonlyMap<string, Drawing>): Promise<void> {
  const charts = join(folder, CHART_FOLDER);
  for (const [name, { svg }] of drawings) {
    if (!OWN_CHART.test(`${name}.svg`))
      throw new Error(`the chart ${name} would never be removed: add it to OWN_CHART`);
    await writeAtomically(join(charts, `${name}.svg`), `${svg.text}\n`);
  }
  for (const file of await listFolder(charts).catch(() => [])) {
    if (OWN_CHART.test(file) && !drawings.has(file.replace('.svg', ''))) await rm(join(charts, file), { force: true });
  }
}

/** Takes away a report that no longer tells of the folder's results. */
export async function removeReport(folder: string): Promise<void> {
  await rm(reportPath(folder), { force: true });
  await replaceCharts(folder, new Map());
}
