import { z } from 'zod';
import { readBaseline } from '../../harness/compare/baseline.js';
import { loadCases } from '../../harness/compare/cases.js';
import { withComparison } from '../../harness/compare/compare.js';
import { type Findings, findingsOf } from '../../harness/compare/findings.js';
import type { ComparedRow } from '../../harness/compare/judge.js';
import type { ComparisonOptions } from '../../harness/compare/read-comparison.js';
import { writeResults } from '../../harness/compare/results.js';
import { summarise } from '../../harness/compare/summary.js';
import { writeManifest } from '../../harness/store/manifest.js';
import { withRunStore } from '../../harness/store/run-store.js';
import { isSameFile } from '../../io/files.js';
import { InputError } from '../../model/errors.js';
import { writeCiFiles } from '../../report/ci/files.js';
import { instanceTable, summaryTable } from '../../report/comparison-table.js';
import { closeWithReport } from '../closing-report.js';
import { defineCommand, EXIT, readOptionsOf } from '../command.js';
import { applyConfig, withConfigFlag } from '../config.js';
import { exitCodeOf, noteFindings } from '../faults.js';
import { jobsFlag, jsonFlag, listFlag, numberFlag, readFlags, seedFlag, textFlag, timeLimitFlag } from '../flags.js';
import { note, noteProgress, print, printJson, tallyNoter } from '../output.js';

const FLAGS = {
  family: listFlag('family', 'generate instances of this family; may be repeated'),
  count: numberFlag('count', 'instances of each family (default: 1)', z.int().min(1).max(1_000_000)),
  engine: { ...listFlag('engine', 'an engine to run; may be repeated'), default: ['ilp', 'adp'] },
  seed: seedFlag,
  'time-limit': timeLimitFlag,
  jobs: jobsFlag,
  queue: textFlag('queue', 'a redis:// URL; workers on that queue make the runs'),
  'max-gap': numberFlag('max-gap', 'fail if any gap is above this percentage', z.number().min(0)),
  'max-mean-gap': numberFlag('max-mean-gap', "fail if an engine's mean gap is above this", z.number().min(0)),
  baseline: textFlag('baseline', 'an earlier result folder; fail if any gap is worse than there'),
  out: textFlag('out', 'a folder for the results; the same command resumes from it'),
  json: jsonFlag,
};

function printFindings({ rows, failures, warnings }: Findings, json: boolean | undefined): void {
  const listed = failures.map(({ message, replay }) => ({ message, replay }));
  if (json) printJson({ version: 1, rows, summaries: summarise(rows), failures: listed, warnings });
  else print(`${instanceTable(rows)}\n\n${summaryTable(rows)}`);
}

async function writeFolder(folder: string, options: ComparisonOptions, findings: Findings): Promise<void> {
  await writeManifest(folder, 'compare', { ...options, gateFailures: findings.failures.map(({ message }) => message) });
  await writeResults(folder, findings.rows);
  await writeCiFiles(folder, findings);
}

export const compare = defineCommand({
  usage: 'compare [instances..]',
  summary: 'Run engines on instances, check every plan and print the gaps',
  example: 'haulbench compare --family regional --count 20 --max-gap 1',
  flags: (parser) =>
    parser
      .positional('instances', { type: 'string', array: true, describe: 'instances, or folders of them' })
      .options(withConfigFlag(FLAGS)),

  async run(typed) {
    const flags = await applyConfig(typed, { ...FLAGS, ...readFlags, instances: listFlag('instances', '') });
    const { instances: paths = [], family: families = [], count = 1, engine: engines, seed, timeLimit } = flags;
    const { jobs, queue, maxGap, maxMeanGap, baseline, out } = flags;
    if (paths.length + families.length === 0) throw new InputError('name an instance, a folder or a --family');
    if (flags.count !== undefined && families.length === 0) throw new InputError('--count needs a --family');
    if (baseline && out && (await isSameFile(baseline, out)))
      throw new InputError('--out would overwrite the --baseline; choose another folder');
    const where = queue === undefined ? { jobs } : { queued: true };
    const options = { paths, families, count, engines, seed, timeLimit, ...where, maxGap, maxMeanGap, baseline };

    const baselineRows = baseline === undefined ? undefined : await readBaseline(baseline);
    const cases = await loadCases({ paths, families, count, seed }, readOptionsOf(flags));
    const executor =
      queue === undefined ? undefined : (await import('../../harness/queue/dispatch.js')).onQueue(queue, note);
    const conclude = (rows: ComparedRow[]): Findings => {
      const findings = findingsOf(rows, options, baselineRows);
      printFindings(findings, flags.json);
      noteFindings(findings);
      return findings;
    };
    const comparison = { cases, engines, timeLimit, jobs, executor, onProgress: noteProgress, onTally: tallyNoter() };
    const { rows, failures } = await withComparison(comparison, async (run) => {
      if (out === undefined) return conclude(await run());
      return withRunStore(out, async (store) => {
        const findings = conclude(await run(store));
        store.lock.confirm();
        await writeFolder(out, options, findings);
        return findings;
      });
    });
    await closeWithReport(out);
    return failures.length > 0 ? EXIT.checkFailed : exitCodeOf(rows);
  },
});
