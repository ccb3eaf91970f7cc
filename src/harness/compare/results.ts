import { appendFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { fileError, writeAtomically } from '../../io/files.js';
import { version } from '../../model/formats/schema-parts.js';
import { PROOFS, STATUSES } from '../run/run.js';
import { hashSchema } from '../store/hash.js';
import { FILES } from '../store/layout.js';
import { settings, stats, timing } from '../store/schemas.js';
import { writeRuns } from './grid.js';
import type { ComparedRow } from './judge.js';

const COLUMNS = [
  'instance',
  'engine',
  'seed',
  'status',
  'objective',
  'bound',
  'reference',
  'referenceKind',
  'gapPercent',
  'seconds',
  'timedOut',
  'group',
  'instanceHash',
  'runKey',
  'message',
  'bestKnown',
  'gapToBestPercent',
  'referenceProof',
] as const;

/** A line of rows.jsonl. */
export const rowSchema: z.ZodType<ComparedRow & { version: 1 }> = z.object({
  version: version(1),
  instance: z.string(),
  group: z.string(),
  options: settings.optional(),
  source: z.array(z.string()),
  engine: z.string(),
  seed: z.int(),
  status: z.enum(STATUSES),
  objective: z.number().nullable(),
  bound: z.number().nullable(),
  claimsOptimal: z.boolean(),
  provedBound: z.number().nullable(),
  proof: z.enum(PROOFS).optional(),
  reference: z.number().nullable(),
  referenceKind: z.enum(['optimum', 'bound', 'none']),
  referenceProof: z.enum(PROOFS).optional(),
  gapPercent: z.number().nullable(),
  // Older folders lack these two, and `readComparison` works them out.
  bestKnown: z.number().nullable().default(null),
  gapToBestPercent: z.number().nullable().default(null),
  contradiction: z.string().optional(),
  repeat: z.int().min(0).optional(),
  message: z.string().optional(),
  stats,
  ...timing,
  instanceHash: hashSchema,
  runKey: hashSchema,
});

const lineOf = (row: ComparedRow): string => `${JSON.stringify({ version: 1, ...row })}\n`;

/** Takes away an earlier comparison's results. Its runs stay in the store. */
export async function clearResults(folder: string): Promise<void> {
  await rm(join(folder, FILES.results), { force: true });
  await writeAtomically(join(folder, FILES.rows), '');
}

/** Keeps a row at once, for the report of a comparison that is cut short. */
export function appendRow(folder: string, row: ComparedRow): void {
  const path = join(folder, FILES.rows);
  try {
    appendFileSync(path, lineOf(row));
  } catch (error) {
    throw fileError(path, 'write', error);
  }
}

/** results.csv for people and baselines, and rows.jsonl with everything that a report draws. */
export async function writeResults(folder: string, rows: readonly ComparedRow[]): Promise<void> {
  const cells = rows.map((row) => ({ ...row, seconds: Number(row.seconds.toFixed(6)) }));
  await writeRuns(join(folder, FILES.results), COLUMNS, cells);
  const lines = rows.map((row) => Buffer.from(lineOf(row)));
  await writeAtomically(join(folder, FILES.rows), Buffer.concat(lines));
}
