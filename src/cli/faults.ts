import type { Row } from '../harness/judge.js';
import { isReference, type Run } from '../harness/run.js';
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

/** The reference may time out or decline a model without failing a comparison. */
export function exitCodeOf(runs: readonly Pick<Run, 'engine' | 'status'>[]): ExitCode {
  if (runs.some((run) => run.status === 'invalid')) return EXIT.checkFailed;
  const failed = runs.some(
    ({ engine, status }) => status === 'failed' || (status === 'no-plan' && !isReference(engine)),
  );
  return failed ? EXIT.engineFailed : EXIT.done;
}
