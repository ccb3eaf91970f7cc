import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readJson } from '../../io/json.js';
import type { Verdict } from '../../model/checker/check.js';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/formats/instance.js';
import { parseInstance } from '../../model/formats/instance-schema.js';
import { type Plan, parsePlan } from '../../model/formats/plan.js';
import { validate } from '../../model/formats/validate.js';
import { parseSpec, untypedOptions } from '../../sandbox/spec.js';
import { checkPlanAside } from '../run/check-aside.js';
import { hashOfValue } from '../store/hash.js';
import { FILES, instancePath, planPath } from '../store/layout.js';
import { readLines } from '../store/lines.js';
import { type Manifest, readManifest } from '../store/manifest.js';
import type { Known } from './cases.js';
import { byInstance } from './groups.js';
import { type ComparedRow, gapsOf, judge } from './judge.js';
import { type ComparisonOptions, optionsSchema, unfinished } from './options.js';
import { rowSchema } from './results.js';

export interface StoredComparison {
  manifest: Manifest<ComparisonOptions>;
  /** By instance, and within one by engine. */
  rows: ComparedRow[];
}

/** What the references knew of an instance, as far as its rows show it. */
export function knownInRows(rows: readonly ComparedRow[]): Known | undefined {
  const [objective] = rows.flatMap((row) => row.bestKnown ?? []).sort((a, b) => b - a);
  const [stored] = rows
    .filter((row) => row.reference !== null && (row.reference !== row.provedBound || row.referenceProof !== row.proof))
    .sort((a, b) => (a.reference as number) - (b.reference as number));
  const bound = { provedBound: stored?.reference ?? null, proof: stored?.referenceProof };
  return objective === undefined ? undefined : { source: 'a reference', objective, ...bound };
}

export function judgeTogether(rows: readonly ComparedRow[], known: Known | undefined): ComparedRow[] {
  const [{ instance: name, group, options, source }] = rows;
  return judge({ name, group, options, source, known }, rows);
}

/** The last comparison in a folder. Of one that was cut short, these are the runs that finished. */
export async function readComparison(folder: string): Promise<StoredComparison> {
  const path = join(folder, FILES.rows);
  if (!existsSync(path) && existsSync(join(folder, FILES.runs))) throw unfinished(folder);
  const manifest = await readManifest(folder, 'compare', optionsSchema);
  const { engines, shard, plannedRuns } = manifest.options;
  const { lines } = await readLines(path);
  if (plannedRuns !== undefined && lines.at(-1)?.value === undefined) lines.pop(); // torn
  const rows = lines.map(({ number, value }) => {
    if (value === undefined) throw new InputError(`${path}, line ${number}: not valid JSON`);
    const { version: _, ...row } = validate(rowSchema, value, `${path}, line ${number}`);
    // Older folders know only the options that a spec spells out.
    if (['--family', '--suite'].includes(row.source[0])) row.options ??= untypedOptions(parseSpec(row.group));
    return { ...row, ...gapsOf(row) };
  });
  const instances = [...byInstance(rows).values()];
  if (plannedRuns !== undefined) {
    const inOrder = (a: ComparedRow, b: ComparedRow): number =>
      a.seed - b.seed || engines.indexOf(a.engine) - engines.indexOf(b.engine);
    return { manifest, rows: instances.flatMap((own) => judgeTogether(own.sort(inOrder), knownInRows(own))) };
  }
  if (rows.length === 0 && shard === undefined) throw new InputError(`${path}: the file holds no runs`);
  return { manifest, rows: rows.some((row) => row.bestKnown !== null) ? rows : instances.flatMap(withBestKnown) };
}

/** For a folder from before the best known plan was recorded. */
function withBestKnown(rows: readonly ComparedRow[]): ComparedRow[] {
  return judgeTogether(rows, knownInRows(rows)).map(({ bestKnown, gapToBestPercent }, at) => ({
    ...rows[at],
    bestKnown,
    gapToBestPercent,
  }));
}

/** A row's instance, from the folder alone. */
export async function readStoredInstance(folder: string, { instanceHash }: ComparedRow): Promise<Instance> {
  const path = instancePath(folder, instanceHash);
  const stored = await readJson(path);
  if (hashOfValue(stored) !== instanceHash) throw new InputError(`${path}: the file has been changed`);
  return parseInstance(stored, path);
}

export function changedPlan(folder: string, { runKey }: ComparedRow): InputError {
  return new InputError(
    `${planPath(folder, runKey)}: this is no longer the plan that was checked; run the comparison again`,
  );
}

/** A row's plan, checked again, or undefined for a run without a valid one. */
export async function readStoredPlan(
  folder: string,
  row: ComparedRow,
  instance: Instance,
): Promise<{ plan: Plan; verdict: Verdict } | undefined> {
  if (row.objective === null) return undefined;
  const path = planPath(folder, row.runKey);
  const plan = parsePlan(await readJson(path), path);
  const verdict = await checkPlanAside(instance, plan);
  if (!verdict.valid || verdict.objective !== row.objective) throw changedPlan(folder, row);
  return { plan, verdict };
}
