import { brief, flagArguments, shellCommand } from '../wording.js';
import { applyBaseline, type BaselineRow, type BaselineVerdict } from './baseline.js';
import { applyGates, type GateFailure, isGated, nameOf } from './gate.js';
import { type ComparedRow, isFault, type Row } from './judge.js';
import type { ComparisonOptions } from './options.js';

/** A comparison after its gates. */
export interface Findings {
  rows: readonly ComparedRow[];
  gated: boolean;
  /** The options by which the summary is parted. */
  by?: readonly string[];
  /** Set when the rows are only a part of a comparison, which cannot pass its gates alone. */
  shard?: ComparisonOptions['shard'];
  failures: (GateFailure & { replay?: string })[];
  faults: { row: ComparedRow; message: string; replay?: string }[];
  warnings: string[];
}

/** The command that repeats the runs on one row's instance, under the same gates. One given in memory has none. */
export function replayCommand(
  { source, seed, repeat = 0 }: Pick<Row, 'source' | 'seed' | 'repeat'>,
  { engines, repeats, timeLimit, references, maxGap, maxMeanGap, baseline }: ComparisonOptions,
): string | undefined {
  if (source.length === 0) return undefined;
  return shellCommand([
    ...['haulbench', 'compare', ...source, '--seed', String(seed - repeat)],
    ...engines.flatMap((engine) => ['--engine', engine]),
    ...flagArguments({ repeats, 'time-limit': timeLimit, references }),
    ...flagArguments({ 'max-gap': maxGap, 'max-mean-gap': maxMeanGap, baseline }),
  ]);
}

/** A part can fail `--max-gap` by itself. Its mean and its share of a baseline say nothing of the whole. */
function judgePart(rows: readonly ComparedRow[], { maxGap, maxMeanGap, baseline }: ComparisonOptions): BaselineVerdict {
  return {
    failures: rows.length > 0 ? applyGates(rows, { maxGap }) : [],
    warnings: isGated({ maxMeanGap, baseline })
      ? ['--max-mean-gap and --baseline are judged by merge, not by a shard']
      : [],
  };
}

function judgeWhole(
  rows: readonly ComparedRow[],
  options: ComparisonOptions,
  baseline?: readonly BaselineRow[],
): BaselineVerdict {
  const { failures, warnings } = baseline ? applyBaseline(rows, baseline) : { failures: [], warnings: [] };
  return { failures: [...applyGates(rows, options), ...failures], warnings };
}

export function findingsOf(
  rows: readonly ComparedRow[],
  options: ComparisonOptions,
  baseline?: readonly BaselineRow[],
): Findings {
  const { failures, warnings } = options.shard ? judgePart(rows, options) : judgeWhole(rows, options, baseline);
  const contradictions = rows
    .filter((row) => row.contradiction)
    .map((row) => ({ message: `${nameOf(row)}: ${row.contradiction}`, row }));
  return {
    rows,
    gated: isGated(options),
    by: options.by,
    shard: options.shard,
    failures: [...contradictions, ...failures].map((failure) => ({
      ...failure,
      replay: failure.row && replayCommand(failure.row, options),
    })),
    faults: rows.filter(isFault).map((row) => ({
      row,
      message: `${nameOf(row)}: ${row.status}: ${brief(row.message ?? '')}`,
      replay: replayCommand(row, options),
    })),
    warnings,
  };
}
