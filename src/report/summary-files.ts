import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Grid, type Placed } from '../harness/compare/grid.js';
import type { SimulationRow } from '../harness/simulate/rows.js';
import { manifestPath } from '../harness/store/manifest.js';
import { writeAtomically } from '../io/files.js';
import { cellsCsv, type Figures, summaryTable } from './cells.js';
import { latexTable } from './latex.js';
import { SIMULATED } from './simulation-text.js';

const FILES = { csv: 'summary.csv', tex: 'summary.tex', pairs: 'differences.csv' };

export async function removeSummaryFiles(folder: string, prefix = ''): Promise<void> {
  for (const name of Object.values(FILES)) await rm(join(folder, prefix + name), { force: true });
}

/** The summary and the paired differences by cell, for a script and for a paper. */
export async function writeSummaryFiles<Run extends Placed>(
  folder: string,
  grid: Grid<Run>,
  figures: Figures<Run>,
  prefix = '',
): Promise<void> {
  if (grid.runs.length === 0) return removeSummaryFiles(folder, prefix);
  const write = (name: string, text: string): Promise<void> => writeAtomically(join(folder, prefix + name), text);
  await write(FILES.csv, cellsCsv(grid, grid.by, figures.summaries));
  await write(FILES.tex, latexTable(summaryTable(grid, figures)));
  await write(FILES.pairs, cellsCsv(grid, grid.ofFamilies, figures.differences));
}

/** In a folder that also holds a comparison, that keeps the plain names. */
export function summaryPrefix(folder: string, command: string): string {
  return command === 'simulate' && existsSync(manifestPath(folder, 'compare')) ? 'simulation-' : '';
}

export function writeSimulationSummary(
  folder: string,
  rows: readonly SimulationRow[],
  by?: readonly string[],
): Promise<void> {
  return writeSummaryFiles(folder, new Grid(rows, by), SIMULATED, summaryPrefix(folder, 'simulate'));
}
