import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { readJson } from '../../io/json.js';
import { checkPlan, type Verdict } from '../../model/checker/check.js';
import { InputError } from '../../model/errors.js';
import { validate } from '../../model/formats/fields.js';
import type { Instance } from '../../model/formats/instance.js';
import { parseInstance } from '../../model/formats/instance-schema.js';
import { type Plan, parsePlan } from '../../model/formats/plan.js';
import { canonicalJson, hashOf } from '../store/hash.js';
import { FILES, instancePath, planPath } from '../store/layout.js';
import { readLines } from '../store/lines.js';
import { type Manifest, readManifest } from '../store/manifest.js';
import type { ComparedRow } from './judge.js';
import { rowSchema } from './results.js';

const optionsSchema = z.object({
  paths: z.array(z.string()),
  families: z.array(z.string()),
  count: z.int(),
  engines: z.array(z.string()),
  seed: z.int(),
  timeLimit: z.number().optional(),
  jobs: z.int().optional(),
  /** Whether workers made the runs, in which case the recorded machine only checked them. */
  queued: z.boolean().optional(),
  maxGap: z.number().optional(),
  maxMeanGap: z.number().optional(),
  baseline: z.string().optional(),
  /** What the gates said, which a baseline that has since moved could not say again. */
  gateFailures: z.array(z.string()).optional(),
});
export type ComparisonOptions = z.infer<typeof optionsSchema>;

export interface StoredComparison {
  manifest: Manifest<ComparisonOptions>;
  /** By instance, and within one by engine. */
  rows: ComparedRow[];
}

/** The last comparison that finished in a folder. */
export async function readComparison(folder: string): Promise<StoredComparison> {
  const path = join(folder, FILES.rows);
  if (!existsSync(path) && existsSync(join(folder, FILES.runs))) {
    throw new InputError(`${folder}: the comparison has not finished; run its command again to resume it`);
  }
  const manifest = await readManifest(folder, 'compare', optionsSchema);
  const rows = (await readLines(path)).lines.map(({ number, value }) => {
    if (value === undefined) throw new InputError(`${path}, line ${number}: not valid JSON`);
    const { version: _, ...row } = validate(rowSchema, value, `${path}, line ${number}`);
    return row;
  });
  if (rows.length === 0) throw new InputError(`${path}: the file holds no runs`);
  return { manifest, rows };
}

/** A row's instance, from the folder alone. */
export async function readStoredInstance(folder: string, { instanceHash }: ComparedRow): Promise<Instance> {
  const path = instancePath(folder, instanceHash);
  const stored = await readJson(path);
  if (hashOf(canonicalJson(stored)) !== instanceHash) throw new InputError(`${path}: the file has been changed`);
  return parseInstance(stored, path);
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
  const verdict = checkPlan(instance, plan);
  if (!verdict.valid || verdict.objective !== row.objective) {
    throw new InputError(`${path}: this is no longer the plan that was checked; run the comparison again`);
  }
  return { plan, verdict };
}
