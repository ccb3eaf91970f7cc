import { byEngine } from '../harness/compare/groups.js';
import { fitGrowth, type Growth } from '../harness/scale/growth.js';
import type { ScalingRow } from '../harness/scale/scaling-csv.js';
import { groupBy } from '../model/group-by.js';
import { namerOf } from './cells.js';
import { formatExponent, formatSeconds, formatTable, formatWhole, orDash } from './text.js';

/** Half the distance between the quartiles, as a share of the median. */
function withSpread(median: number, low: number | null, high: number | null, samples: number): string {
  if (samples < 2 || low === null || high === null || median === 0) return formatSeconds(median);
  return `${formatSeconds(median)} ±${`${Math.round((50 * (high - low)) / median)}%`.padStart(3)}`;
}

export function totalTime(row: ScalingRow): string {
  if (row.timedOut) return `time-out at ${formatSeconds(row.seconds)}`;
  return row.objective === null ? row.status : withSpread(row.seconds, row.secondsLow, row.secondsHigh, row.samples);
}

const COLUMNS: Record<string, (row: ScalingRow) => string> = {
  total: totalTime,
  subproblem: (row) =>
    orDash(row.secondsPerSubproblem, (median) =>
      withSpread(median, row.secondsPerSubproblemLow, row.secondsPerSubproblemHigh, row.samples),
    ),
  work: (row) => orDash(row.workPerSubproblem, formatWhole),
  iterations: (row) => orDash(row.iterations, formatWhole),
  build: (row) => orDash(row.buildSeconds, formatSeconds),
  solve: (row) => orDash(row.solveSeconds, formatSeconds),
  'peak MB': (row) => orDash(row.peakMegabytes, formatWhole),
  'added MB': (row) => orDash(row.addedMegabytes, formatWhole),
};

function sweepTable(rows: readonly ScalingRow[]): string {
  const columns = Object.entries(COLUMNS).filter(([, cell]) => rows.some((row) => cell(row) !== '-'));
  const inOrder = [...byEngine(rows).values()].flat();
  const lines = inOrder.map((row) => [row.engine, String(row.size), ...columns.map(([, cell]) => cell(row))]);
  return formatTable(['engine', rows[0].sweep, ...columns.map(([name]) => name)], lines);
}

/** The exponents of total time, a subproblem's time and work, and added memory; and then how many sizes they fit. */
export function growthCells(curve: Growth): string[] {
  const exponents = [curve.seconds, curve.secondsPerSubproblem, curve.workPerSubproblem, curve.addedMegabytes];
  const sizes = `${curve.fitted} of ${curve.fitted + curve.leftOut}`;
  return [...exponents.map((exponent) => orDash(exponent, formatExponent)), sizes];
}

/** A table for each sweep, and then the fitted exponents. */
export function scalingTables(runs: readonly ScalingRow[]): string {
  const nameOf = namerOf(byEngine(runs).keys());
  const rows = runs.map((row) => ({ ...row, engine: nameOf(row.engine) }));
  const growth = fitGrowth(rows).map((curve) => [curve.engine, curve.sweep, ...growthCells(curve)]);
  return [
    [...groupBy(rows, ({ sweep }) => sweep).values()].map(sweepTable).join('\n\n'),
    'Times are medians ± half the range between the quartiles. Work is a count of steps per subproblem.',
    '',
    'Growth exponents (0 is flat, 1 is proportional), fitted without time-outs:',
    formatTable(['engine', 'with', 'total', 'subproblem', 'work', 'added MB', 'sizes'], growth, 2),
  ].join('\n');
}
