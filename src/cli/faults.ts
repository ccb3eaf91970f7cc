import type { Findings } from '../harness/compare/findings.js';
import type { Row } from '../harness/compare/judge.js';
import { isEngineFailure, type Run } from '../harness/run/run.js';
import { EXIT, type ExitCode } from './command.js';
import { note } from './output.js';

const MOST_LINES = 20;

export function noteSome(lines: readonly string[]): void {
  for (const line of lines.slice(0, MOST_LINES)) note(line);
  if (lines.length > MOST_LINES) note(`and ${lines.length - MOST_LINES} more`);
}

/** Says why each run without a valid plan has none. */
export function noteFaults(rows: readonly Row[]): void {
  const faulty = rows.filter((row) => row.message !== undefined);
  noteSome(faulty.map((row) => `${row.engine} on ${row.instance}: ${row.status}: ${row.message}`));
}

/** Every run at fault comes with the command that repeats it. */
export function noteFindings({ rows, failures, faults, warnings }: Findings): void {
  const withReplay = ({ message, replay }: { message: string; replay?: string }): string =>
    replay === undefined ? message : `${message}\n  replay: ${replay}`;
  const atFault = new Set<Row>(faults.map(({ row }) => row));
  noteFaults(rows.filter((row) => !atFault.has(row)));
  noteSome(faults.map(withReplay));
  noteSome(warnings.map((warning) => `warning: ${warning}`));
  noteSome(failures.map((failure) => `gate failed: ${withReplay(failure)}`));
}

export function exitCodeOf(runs: readonly Pick<Run, 'engine' | 'status'>[]): ExitCode {
  if (runs.some((run) => run.status === 'invalid')) return EXIT.checkFailed;
  return runs.some(isEngineFailure) ? EXIT.engineFailed : EXIT.done;
}
