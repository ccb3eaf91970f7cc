import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { readJson, writeJson } from '../../io/json.js';
import { InputError } from '../../model/errors.js';
import { version } from '../../model/formats/schema-parts.js';
import { validate } from '../../model/formats/validate.js';
import { packageVersion, solverVersions } from '../../sandbox/installed.js';

/** What stands behind a result folder's figures. */
const environmentSchema = z.object({
  haulbench: z.string(),
  node: z.string(),
  solvers: z.record(z.string(), z.string()),
  processor: z.string(),
  cores: z.int(),
  platform: z.string(),
});
export type Environment = z.infer<typeof environmentSchema>;

function describeEnvironment(): Environment {
  return {
    haulbench: packageVersion(),
    node: process.versions.node,
    solvers: solverVersions(),
    processor: cpus()[0]?.model ?? 'unknown',
    cores: availableParallelism(),
    platform: `${process.platform} ${process.arch}`,
  };
}

/** Which command filled a result folder, with what options and on what machine. It also versions the CSV files. */
const manifestSchema = z.object({
  version: version(1),
  command: z.string(),
  /** When it was written, and the commit that the current folder was at. Older folders have neither. */
  date: z.iso.datetime({ offset: true }).optional(),
  commit: z.string().optional(),
  withdrawn: z.boolean().optional(),
  options: z.unknown(),
  environment: environmentSchema,
});
export type Manifest<Options = Record<string, unknown>> = z.infer<typeof manifestSchema> & { options: Options };

export function manifestPath(folder: string, command: string): string {
  return join(folder, `${command}.json`);
}

export type Provenance = Pick<Manifest, 'date' | 'commit' | 'environment'>;

function hereAndNow(): Provenance {
  const git = spawnSync('git', ['rev-parse', '--verify', '--quiet', '--short=12', 'HEAD'], { encoding: 'utf8' });
  return {
    date: new Date().toISOString(),
    commit: git.stdout?.trim() || undefined,
    environment: describeEnvironment(),
  };
}

export async function writeManifest(
  folder: string,
  command: string,
  options: object,
  origin = hereAndNow(),
): Promise<void> {
  const { date, commit, environment } = origin;
  const manifest: Manifest<object> = { version: 1, command, date, commit, options, environment };
  await writeJson(manifestPath(folder, command), manifest);
}

/** A later command into the folder has begun or failed, so what the manifest tells of is no longer that command's result. */
export class Withdrawn extends InputError {}

/** The manifest as it is stored, if the folder holds a finished result of this command that this release can read. */
export async function standingManifest(folder: string, command: string): Promise<object | undefined> {
  const path = manifestPath(folder, command);
  const stored = existsSync(path) ? await readJson(path).catch(() => undefined) : undefined;
  const standing = z.object({
    version: z.literal(1),
    command: z.literal(command),
    withdrawn: z.undefined().optional(),
    options: z.object({ plannedRuns: z.undefined().optional() }),
  });
  return standing.safeParse(stored).success ? (stored as object) : undefined;
}

export async function readManifest<Options>(
  folder: string,
  command: string,
  options: z.ZodType<Options>,
): Promise<Manifest<Options>> {
  const path = manifestPath(folder, command);
  const schema = manifestSchema.extend({ command: z.literal(command), options });
  const { withdrawn, ...manifest } = validate(schema, await readJson(path), path);
  if (withdrawn)
    throw new Withdrawn(`${folder}: the last ${command} into this folder has not finished; run its command again`);
  return manifest as Manifest<Options>;
}
