import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { readBaseline } from '../harness/compare/baseline.js';
import { type Case, loadCases } from '../harness/compare/cases.js';
import { type Comparison, withComparison } from '../harness/compare/compare.js';
import { type Difference, pairedDifferences } from '../harness/compare/differences.js';
import { type Findings, findingsOf } from '../harness/compare/findings.js';
import { type Cell, Grid, requireOptions } from '../harness/compare/grid.js';
import type { ComparedRow } from '../harness/compare/judge.js';
import type { ComparisonOptions } from '../harness/compare/options.js';
import { referenceFolders, updateReferences, withReferences } from '../harness/compare/references/folder.js';
import { appendRow } from '../harness/compare/results.js';
import { describeWhole, parseShard, shareOf } from '../harness/compare/shard.js';
import { findSuite } from '../harness/compare/suites.js';
import { type Summary, summarise } from '../harness/compare/summary.js';
import { withRunStore } from '../harness/store/run-store.js';
import { makeFolder } from '../io/files.js';
import { emitWarning, type Warn } from '../io/read-options.js';
import { requireWritable } from '../io/writable.js';
import { InputError } from '../model/errors.js';
import type { Instance } from '../model/formats/instance.js';
import { fields } from '../model/formats/schema-parts.js';
import { expandSpecs } from '../sandbox/spec.js';
import { type ExperimentOptions, sourcesOf } from './experiment.js';
import { beginResults, finishResults, requireApart, withdrawVerdict } from './result-folder.js';
import { GATE_RULES, instanceOrPath, libraryCall, READ_RULES, RULES, text, texts } from './rules.js';

/** The flags of `haulbench compare`, with the same defaults. */
export interface CompareOptions extends ExperimentOptions<Instance> {
  /** `small`, `standard` or `large`. */
  suite?: string;
  /** Specs, as on the command line. The default is `ilp` and `adp`. */
  engines?: readonly string[];
  /** Seeds for each engine on each instance. */
  repeats?: number;
  /** Seconds for each run. */
  timeLimit?: number;
  /** A redis:// URL. */
  queue?: string;
  /** A percentage. */
  maxMeanGap?: number;
  /** A folder of best known plans and bounds. */
  references?: string;
  updateReferences?: boolean;
}

const DEFAULT_ENGINES = ['ilp', 'adp'];

export const COMPARE_RULES = {
  suite: text.describe('small, standard or large: a set of instances that ships with its references'),
  families: texts.describe('generate instances of this family; may be repeated, and key={a,b} makes a grid'),
  count: RULES.count,
  engines: texts
    .min(1)
    .describe('an engine to run; may be repeated, and key={a,b} makes a grid')
    .default(DEFAULT_ENGINES),
  by: RULES.by,
  seed: RULES.seed,
  repeats: RULES.repeats.describe('seeds for each engine on each instance, to tell whether they differ'),
  timeLimit: RULES.timeLimit,
  jobs: RULES.jobs,
  queue: text.describe('a redis:// URL; workers on that queue make the runs (default: $HAULBENCH_QUEUE)'),
  shard: RULES.shard,
  references: text.describe('a folder of best known plans and bounds to measure against'),
  updateReferences: z.boolean().describe('add whatever these runs improve to --references'),
  ...GATE_RULES,
  out: text.describe('a folder for the results; the same command resumes from it'),
};

const optionsSchema = fields({
  instances: z.array(instanceOrPath<Instance>()),
  ...COMPARE_RULES,
  ...READ_RULES,
}).partial();

/** Refuses options that make no sense together. */
function requireConsistent(options: CompareOptions): void {
  const { instances = [], families = [], suite, count, references, updateReferences } = options;
  if (instances.length + families.length === 0 && suite === undefined) {
    throw new InputError('name an instance, a folder, a --family or a --suite');
  }
  if (count !== undefined && families.length === 0) {
    throw new InputError('--count needs a --family; for several seeds on one instance, use --repeats');
  }
  if (updateReferences && references === undefined) throw new InputError('--update-references needs --references DIR');
}

/** What `haulbench compare --json` prints. */
export interface CompareResult {
  version: 1;
  /** Whether the command would exit 0: no gate failed, and no run was invalid or crashed. */
  passed: boolean;
  rows: readonly ComparedRow[];
  summaries: Summary[];
  differences: Difference[];
  /** With `by`, the same for each value of its family options. */
  cells?: { cell: Cell; summaries: Summary[]; differences: Difference[] }[];
  /** The failed gates, each with the command that repeats it where there is one. */
  failures: { message: string; replay?: string }[];
  warnings: string[];
}

const figuresOf = (rows: readonly ComparedRow[]) => ({
  summaries: summarise(rows),
  differences: pairedDifferences(rows),
});

export function resultOf({ rows, by, failures, faults, warnings }: Findings): CompareResult {
  return {
    version: 1,
    passed: failures.length + faults.length === 0,
    rows,
    ...figuresOf(rows),
    ...(by && { cells: new Grid(rows, by).cells().map(({ cell, rows }) => ({ cell, ...figuresOf(rows) })) }),
    failures: failures.map(({ message, replay }) => ({ message, replay })),
    warnings,
  };
}

/** Whoever watches a comparison as it goes. */
export interface Listener extends Pick<Comparison, 'onProgress' | 'onTally'> {
  warn: Warn;
  note?(message: string): void;
  /** Hears the findings before they are written, so that a full disk does not lose them. */
  onFindings?(findings: Findings): void;
}

/** This process's cases with what is known of them, and the options as the manifest records them. */
async function prepare(given: CompareOptions, warn: Warn): Promise<{ cases: Case[]; options: ComparisonOptions }> {
  const { repeats, timeLimit, jobs = 1, queue, references, maxGap, maxMeanGap, baseline, decimal, encoding } = given;
  const sources = sourcesOf(given);
  const { paths, families, count, seed } = sources;
  const engines = expandSpecs(given.engines ?? DEFAULT_ENGINES);
  const by = given.by && [...new Set(given.by)];
  const suite = given.suite === undefined ? undefined : findSuite(given.suite);
  const shard = given.shard === undefined ? undefined : parseShard(given.shard);
  const all = await loadCases({ ...sources, suite }, { decimal, encoding, warn });
  requireOptions(by ?? [], all, engines);

  if (references && given.updateReferences) await makeFolder(references);
  const cases = await withReferences(shard ? shareOf(all, shard) : all, referenceFolders(given));
  const unknown = cases.filter(({ known }) => known === undefined);
  if (references && !given.updateReferences && unknown.length > 0) {
    warn(`${references} has no entry for ${unknown.length} of ${cases.length} instances, such as ${unknown[0].name}`);
  }
  const options = {
    ...{ paths, families, count, suite: suite?.spec, engines, seed, repeats, by, timeLimit },
    ...(queue === undefined ? { jobs } : { queued: true }),
    ...{ references, maxGap, maxMeanGap, baseline, shard, whole: shard && describeWhole(all, engines) },
  };
  return { cases, options };
}

async function inScratchFolder<T>(use: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'haulbench-'));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  process.once('exit', remove);
  try {
    return await use(folder);
  } finally {
    process.off('exit', remove);
    remove();
  }
}

async function runInto(out: string | undefined, given: CompareOptions, listener: Listener): Promise<Findings> {
  const { warn, note = warn, onProgress, onTally } = listener;
  const baseline = given.baseline === undefined || given.shard ? undefined : await readBaseline(given.baseline);
  const { cases, options } = await prepare(given, warn);
  const { engines, repeats = 1, timeLimit, jobs, references } = options;
  const executor =
    given.queue === undefined ? undefined : (await import('../harness/queue/dispatch.js')).onQueue(given.queue, note);
  const onRow = out === undefined ? undefined : (row: ComparedRow): void => appendRow(out, row);

  const comparison = { cases, engines, repeats, timeLimit, jobs, executor, onProgress, onTally, onRow, note };
  const findings = await withComparison(comparison, async (run, confirm) => {
    const conclude = async (rows: ComparedRow[]): Promise<Findings> => {
      const findings = await confirm(findingsOf(rows, options, baseline));
      listener.onFindings?.(findings);
      return findings;
    };
    if (out === undefined) return conclude(await run());
    return withRunStore(out, async (store) => {
      await beginResults(store, options, cases.length * engines.length * repeats);
      const findings = await conclude(await run(store));
      await finishResults(store, { ...options, reused: store.reusedEngines() }, findings);
      return findings;
    });
  });
  if (out && references && given.updateReferences) {
    const improved = await updateReferences(references, out, findings.rows);
    listener.note?.(`references: improved ${improved} of ${cases.length} entries in ${references}`);
  }
  return findings;
}

/** The main job, for the command line and the library alike. */
export async function runComparison(given: CompareOptions, listener: Listener): Promise<Findings> {
  await requireApart(given.out, given.baseline, 'the --baseline');
  await withdrawVerdict(given.out, 'compare');
  requireConsistent(given);
  for (const folder of [given.out, given.updateReferences ? given.references : undefined])
    await requireWritable(folder, 'folder');
  // The references take their plans from a result folder, which keeps them out of memory.
  if (given.updateReferences && !given.out) return inScratchFolder((folder) => runInto(folder, given, listener));
  return runInto(given.out, given, listener);
}

/** Runs engines on instances and judges them. A failed gate is a result; only bad input rejects, with an `InputError`. */
export function compare(options: CompareOptions): Promise<CompareResult> {
  return libraryCall(optionsSchema, options, (valid) => runComparison(valid, { warn: emitWarning }).then(resultOf));
}
