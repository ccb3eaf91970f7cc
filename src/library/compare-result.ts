import { type Difference, pairedDifferences } from '../harness/compare/differences.js';
import type { Findings } from '../harness/compare/findings.js';
import type { ComparedRow } from '../harness/compare/judge.js';
import { type Summary, summarise } from '../harness/compare/summary.js';

/** What `haulbench compare --json` prints. */
export interface CompareResult {
  version: 1;
  /** Whether the command would exit 0: no gate failed, and no run was invalid or crashed. */
  passed: boolean;
  rows: readonly ComparedRow[];
  summaries: Summary[];
  differences: Difference[];
  /** The failed gates, each with the command that repeats it where there is one. */
  failures: { message: string; replay?: string }[];
  warnings: string[];
}

export function resultOf({ rows, failures, faults, warnings }: Findings): CompareResult {
  return {
    version: 1,
    passed: failures.length + faults.length === 0,
    rows,
    summaries: summarise(rows),
    differences: pairedDifferences(rows),
    failures: failures.map(({ message, replay }) => ({ message, replay })),
    warnings,
  };
}
