import { isEngineFailure } from '../run/run.js';
import { applyBaseline, type BaselineRow } from './baseline.js';
import { applyGates, type GateFailure, isGated } from './gate.js';
import type { ComparedRow } from './judge.js';
import { replayCommand } from './replay.js';

/** A comparison after its gates. */
export interface Findings {
  rows: readonly ComparedRow[];
  gated: boolean;
  failures: (GateFailure & { replay?: string })[];
  /** Runs that fail a comparison with or without gates. */
  faults: { row: ComparedRow; message: string; replay: string }[];
  warnings: string[];
}

export function findingsOf(
  rows: readonly ComparedRow[],
  settings: Parameters<typeof replayCommand>[1],
  baseline?: readonly BaselineRow[],
): Findings {
  const { failures, warnings } = baseline ? applyBaseline(rows, baseline) : { failures: [], warnings: [] };
  return {
    rows,
    gated: isGated(settings),
    failures: [...applyGates(rows, settings), ...failures].map((failure) => ({
      ...failure,
      replay: failure.row && replayCommand(failure.row, settings),
    })),
    faults: rows
      .filter((row) => row.status === 'invalid' || isEngineFailure(row))
      .map((row) => ({
        row,
        message: `${row.engine} on ${row.instance}: ${row.status}: ${row.message}`,
        replay: replayCommand(row, settings),
      })),
    warnings,
  };
}
