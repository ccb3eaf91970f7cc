import { byEngine } from '../../../harness/compare/groups.js';
import { isEngineFailure } from '../../../harness/run/run.js';
import { fitGrowth, isComplete } from '../../../harness/scale/growth.js';
import type { ScalingRow, StoredScaling } from '../../../harness/scale/scaling-csv.js';
import { groupBy } from '../../../model/group-by.js';
import { counted, listed } from '../../../model/wording.js';
import type { Palette } from '../../charts/palette.js';
import { growthCells } from '../../scaling-table.js';
import { formatSeconds, joined, type Table } from '../../text.js';
import { type Conclusion, itemList, type Part, type Section, tableOf } from '../part.js';
import { timeChart } from './times.js';

/** How one figure changes between the smallest and the largest size that an engine finished. */
function change(rows: readonly ScalingRow[], figure: 'seconds' | 'secondsPerSubproblem'): string[] {
  return [...byEngine(rows)].flatMap(([engine, own]) => {
    const finished = own.filter((row) => isComplete(row) && row[figure] !== null);
    if (finished.length < 2) return [];
    const [first, last] = [finished[0], finished[finished.length - 1]];
    const at = (row: ScalingRow): string => `${formatSeconds(row[figure] ?? 0)} at ${row.size}`;
    return [`from ${at(first)} ${first.sweep} to ${at(last)} for ${engine}`];
  });
}

/** The first sweep speaks for the rest: it is the horizon, if that was swept. */
export function concludeScaling(rows: readonly ScalingRow[]): Conclusion {
  const first = rows.filter((row) => row.sweep === rows[0].sweep);
  const [subproblem, total] = [change(first, 'secondsPerSubproblem'), change(first, 'seconds')];
  const timeOuts = rows.filter((row) => row.timedOut);
  const faults = rows.filter((row) => row.status === 'invalid' || isEngineFailure(row));
  const [figure, changes] = subproblem.length > 0 ? ['time per subproblem', subproblem] : ['total time', total];
  const stopped = listed([...byEngine(timeOuts)].map(([engine, own]) => `${engine} at ${counted(own.length, 'size')}`));
  return {
    tone: faults.length > 0 ? 'failed' : 'neutral',
    alert: faults.length > 0 ? `${counted(faults.length, 'run')} gave no valid plan.` : undefined,
    finding:
      changes.length > 0
        ? `The ${figure} goes ${listed(changes)}.`
        : `No engine finished at two numbers of ${first[0].sweep}, so nothing can be said of growth.`,
    caveat: joined(
      ' ',
      subproblem.length > 0 && `The total time goes ${listed(total)}.`,
      stopped && `The time limit stopped ${stopped}.`,
    ),
  };
}

const GROWTH_NOTE =
  'An exponent of 0 is flat, and 1 is proportional. The fit leaves out time-outs. Work is a count of steps, which does not depend on the machine.';

function sweepSection(rows: readonly ScalingRow[], palette: Palette): Section {
  const { sweep } = rows[0];
  const growth = fitGrowth(rows);
  const table: Table = {
    header: ['growth exponent', 'total time', 'subproblem time', 'subproblem work', 'added memory', 'sizes fitted'],
    lines: growth.map((curve) => [palette(curve.engine).name, ...growthCells(curve)]),
    textColumns: 1,
    notes: [GROWTH_NOTE],
    engines: { column: 0, specs: growth.map(({ engine }) => engine) },
  };
  const planless = rows
    .filter((row) => row.objective === null && !row.timedOut)
    .map((row) => ({ message: `${row.engine} at ${row.size} ${sweep}: ${row.status}: ${row.message}` }));
  return {
    heading: `Growth with the number of ${sweep}`,
    charts: (['subproblem', 'total'] as const).flatMap((figure) => timeChart(rows, figure, palette) ?? []),
    body: [tableOf(table, palette), planless.length > 0 && itemList(planless)],
  };
}

export function scalingPart({ manifest, rows }: StoredScaling, palette: Palette): Part {
  const sweeps = groupBy(rows, ({ sweep }) => sweep);
  return {
    title: `scaling with ${listed([...sweeps.keys()])}`,
    conclusion: concludeScaling(rows),
    sections: [...sweeps.values()].map((own) => sweepSection(own, palette)),
    manifest: { ...manifest, options: { ...manifest.options, content: undefined } },
  };
}
