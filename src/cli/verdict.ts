// How a command that judges runs ends: what it prints, its exit code, and what it leaves in its folder.

import { Parser } from 'yargs/helpers';
import type { Findings } from '../harness/compare/findings.js';
import { isFault, type Row } from '../harness/compare/judge.js';
import { isEngineFailure, type Run } from '../harness/run/run.js';
import { isSameFile } from '../io/files.js';
import { readJson } from '../io/json.js';
import { resultOf } from '../library/compare.js';
import { commandOfShard, WouldOverwrite, withdrawVerdict } from '../library/result-folder.js';
import type { SimulateResult } from '../library/simulate.js';
import { messageOf } from '../model/errors.js';
import { comparisonText } from '../report/comparison-text.js';
import { removeReport, reportPath } from '../report/html/files.js';
import { simulationText } from '../report/simulation-text.js';
import { EXIT, type ExitCode } from './command.js';
import { note, noteSome, print, printJson, warn } from './output.js';

function noteVerdict(warnings: readonly string[], gateFailures: readonly string[]): void {
  noteSome(warnings.map((warning) => `warning: ${warning}`));
  noteSome(gateFailures.map((failure) => `gate failed: ${failure}`));
}

/** Every run at fault comes with the command that repeats it. */
export function printFindings(findings: Findings, json: boolean | undefined): void {
  if (json) printJson(resultOf(findings));
  else print(comparisonText(findings.rows, findings.by));
  const { rows, failures, faults, warnings } = findings;
  const withReplay = ({ message, replay }: { message: string; replay?: string }): string =>
    replay === undefined ? message : `${message}\n  replay: ${replay}`;
  noteFaults(rows.filter((row) => !isFault(row)));
  noteSome(faults.map(withReplay));
  noteVerdict(warnings, failures.map(withReplay));
}

export function printSimulation(result: SimulateResult, json: boolean | undefined): void {
  if (json) printJson(result);
  else print(simulationText(result.options.instance, result, result.rows, result.options.by));
  noteVerdict(result.warnings, result.gateFailures);
}

/** Says why each run without a valid plan has none. */
export function noteFaults(rows: readonly Row[]): void {
  const faulty = rows.filter((row) => row.message !== undefined);
  noteSome(faulty.map((row) => `${row.engine} on ${row.instance}: ${row.status}: ${row.message}`));
}

export function exitCodeOf(
  runs: readonly Pick<Run, 'engine' | 'status'>[],
  gateFailures: readonly unknown[] = [],
): ExitCode {
  if (gateFailures.length > 0 || runs.some((run) => run.status === 'invalid')) return EXIT.checkFailed;
  return runs.some(isEngineFailure) ? EXIT.engineFailed : EXIT.done;
}

/**
 * Ends a command that has written its results to `folder`, if it has one. It never throws, so a failure to draw cannot
 * change an exit code. Call it after the folder's lock is released: drawing may hold the thread until a lock goes stale.
 */
export async function closeWithReport(folder: string | undefined): Promise<void> {
  if (folder === undefined) return;
  try {
    const { writeReport } = await import('../report/html/write.js');
    for (const warning of await writeReport(folder)) warn(warning);
    note(`report: ${reportPath(folder)}`);
  } catch (error) {
    warn(`the results are saved, but there is no report: ${messageOf(error)}`);
    // An earlier run's page would show the wrong verdict.
    await removeReport(folder).catch(() => undefined);
  }
}

/**
 * A command that failed, even on a misspelt flag, leaves no earlier verdict for CI to take as its own. A folder that it
 * also names as a shard or baseline is spared.
 */
export async function withdrawAfter(error: unknown, [command, ...args]: readonly string[]): Promise<void> {
  if (error instanceof WouldOverwrite) return;
  const typed = Parser(args, { configuration: { 'parse-numbers': false, 'parse-positional-numbers': false } });
  const config = typeof typed.config === 'string' ? await readJson(typed.config).catch(() => undefined) : undefined;
  const { out, baseline }: Record<string, unknown> = { ...(config as object), ...typed };
  if (typeof out !== 'string') return;
  for (const input of [baseline, typed._].flat()) {
    if (typeof input === 'string' && (await isSameFile(input, out))) return;
  }
  await withdrawVerdict(out, command === 'merge' ? await commandOfShard(String(typed._[0])) : command);
}
