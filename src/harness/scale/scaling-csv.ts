import { join } from 'node:path';
import { z } from 'zod';
import { writeRuns } from '../compare/grid.js';
import { STATUSES } from '../run/run.js';
import { type Manifest, readManifest } from '../store/manifest.js';
import { numberCell, optionalNumberCell, readResultCsv, textCell, truthCell } from '../store/read-csv.js';
import { SWEEPS } from './sweeps.js';

const FILE = 'scaling.csv';

/** One engine at one size. Times are medians, and `Low` and `High` their quartiles. What is unknown is null. */
const rowSchema = z.object({
  engine: textCell,
  sweep: z.enum(SWEEPS),
  size: numberCell,
  periods: numberCell,
  locations: numberCell,
  trucks: numberCell,
  loads: numberCell,
  status: z.enum(STATUSES),
  /** If so, `seconds` says when the run was stopped, and not how long it needs. */
  timedOut: truthCell,
  samples: numberCell,
  seconds: numberCell,
  secondsLow: numberCell,
  secondsHigh: numberCell,
  secondsPerSubproblem: optionalNumberCell,
  secondsPerSubproblemLow: optionalNumberCell,
  secondsPerSubproblemHigh: optionalNumberCell,
  workPerSubproblem: optionalNumberCell,
  subproblems: optionalNumberCell,
  iterations: optionalNumberCell,
  buildSeconds: optionalNumberCell,
  solveSeconds: optionalNumberCell,
  peakMegabytes: optionalNumberCell,
  /** The peak, less what the process held before it made the instance. */
  addedMegabytes: optionalNumberCell,
  objective: optionalNumberCell,
  message: textCell,
});
export type ScalingRow = z.infer<typeof rowSchema>;

const optionsSchema = z.object({
  engines: z.array(z.string()),
  family: z.string(),
  sizes: z.partialRecord(z.enum(SWEEPS), z.array(z.int())),
  seed: z.int(),
  timeLimit: z.number().optional(),
  repeats: z.int(),
  /** A hash of each sweep's instances. Older folders have none. */
  content: z.partialRecord(z.enum(SWEEPS), z.string()).optional(),
});
export type ScalingOptions = z.infer<typeof optionsSchema>;

export interface StoredScaling {
  manifest: Manifest<ScalingOptions>;
  rows: ScalingRow[];
}

export async function writeScaling(folder: string, rows: readonly ScalingRow[]): Promise<void> {
  await writeRuns(join(folder, FILE), rowSchema.keyof().options, rows);
}

export async function readScaling(folder: string): Promise<StoredScaling> {
  const manifest = await readManifest(folder, 'scale', optionsSchema);
  return { manifest, rows: await readResultCsv(join(folder, FILE), rowSchema) };
}
