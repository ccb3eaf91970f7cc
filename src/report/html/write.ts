import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Grid, requireOptions } from '../../harness/compare/grid.js';
import { byEngine } from '../../harness/compare/groups.js';
import { readComparison } from '../../harness/compare/read-comparison.js';
import { readScaling } from '../../harness/scale/scaling-csv.js';
import { readSimulation } from '../../harness/simulate/folder.js';
import { FILES } from '../../harness/store/layout.js';
import { manifestPath, Withdrawn } from '../../harness/store/manifest.js';
import { listFolder, writeAtomically } from '../../io/files.js';
import { InputError } from '../../model/errors.js';
import { paletteOf } from '../charts/palette.js';
import { COMPARED } from '../comparison-text.js';
import { writeSimulationSummary, writeSummaryFiles } from '../summary-files.js';
import { comparisonPart } from './comparison/part.js';
import { replaceCharts, reportPath } from './files.js';
import { drawAll, page } from './page.js';
import { scalingPart } from './scaling/part.js';
import { simulationPart } from './simulation/part.js';

/** The results of each command that has left some in the folder, and all their engines. */
async function readResults(folder: string) {
  await listFolder(folder); // so that a missing folder is called missing
  const holds = (command: string): boolean => existsSync(manifestPath(folder, command));
  let withdrawal: Withdrawn | undefined;
  const unlessWithdrawn = (error: unknown): undefined => {
    if (!(error instanceof Withdrawn)) throw error;
    withdrawal = error;
  };
  const hasComparison = holds('compare') || existsSync(join(folder, FILES.runs));
  const comparison = hasComparison ? await readComparison(folder).catch(unlessWithdrawn) : undefined;
  const scaling = holds('scale') ? await readScaling(folder).catch(unlessWithdrawn) : undefined;
  const simulation = holds('simulate') ? await readSimulation(folder).catch(unlessWithdrawn) : undefined;
  const rows = [comparison, scaling, simulation].flatMap((results): { engine: string }[] => results?.rows ?? []);
  if (rows.length === 0 && comparison === undefined) {
    throw (
      withdrawal ?? new InputError(`${folder}: no results here; name the --out folder of compare, scale or simulate`)
    );
  }
  return { comparison, scaling, simulation, engines: [...byEngine(rows).keys()] };
}

/** Writes a folder's page, charts and summary files, and returns warnings of what they leave out. `by` replaces its own. */
export async function writeReport(folder: string, by?: string[]): Promise<string[]> {
  const { comparison, scaling, simulation, engines } = await readResults(folder);
  if (by !== undefined) {
    const runs = [...(comparison?.rows ?? []), ...(simulation?.rows ?? [])];
    if (runs.length === 0)
      throw new InputError(`${folder}: --by needs runs of compare or simulate, and there are none`);
    requireOptions(by, runs, [...byEngine(runs).keys()]);
    for (const results of [comparison, simulation]) if (results) results.manifest.options.by = by;
  }
  if (comparison && comparison.manifest.options.plannedRuns === undefined) {
    await writeSummaryFiles(folder, new Grid(comparison.rows, comparison.manifest.options.by), COMPARED);
  }
  if (simulation) await writeSimulationSummary(folder, simulation.rows, simulation.manifest.options.by);

  const palette = paletteOf(engines);
  const parts = [
    comparison && (await comparisonPart(folder, comparison, palette)),
    scaling?.rows.length ? scalingPart(scaling, palette) : undefined,
    simulation && simulationPart(simulation, palette),
  ].filter((part) => part !== undefined);
  const drawings = await drawAll(parts.flatMap(({ sections }) => sections));
  await replaceCharts(folder, drawings);
  await writeAtomically(reportPath(folder), page(parts, drawings));
  return parts.flatMap(({ warnings = [] }) => warnings);
}
