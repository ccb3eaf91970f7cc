import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { SOLVER_NAMES, SOLVERS } from '../solvers/index.js';

/** What stands behind a result folder's figures. */
export const environmentSchema = z.object({
  haulbench: z.string(),
  node: z.string(),
  solvers: z.record(z.string(), z.string()),
  processor: z.string(),
  cores: z.int(),
  platform: z.string(),
});
export type Environment = z.infer<typeof environmentSchema>;

function versionIn(manifest: string | URL): string {
  return (JSON.parse(readFileSync(manifest, 'utf8')) as { version: string }).version;
}

/** Searches by hand, since a package's exports may hide its package.json. */
export function installedVersion(name: string, importer: string = import.meta.url): string {
  const roots = createRequire(importer).resolve.paths(name) ?? [];
  const manifest = roots.map((root) => join(root, name, 'package.json')).find(existsSync);
  return manifest === undefined ? 'unknown' : versionIn(manifest);
}

export function packageVersion(): string {
  return versionIn(new URL('../../package.json', import.meta.url));
}

export function solverVersions(): Record<string, string> {
  return Object.fromEntries(SOLVER_NAMES.map((name) => [name, installedVersion(SOLVERS[name].package)]));
}

export function describeEnvironment(): Environment {
  return {
    haulbench: packageVersion(),
    node: process.versions.node,
    solvers: solverVersions(),
    processor: cpus()[0]?.model ?? 'unknown',
    cores: availableParallelism(),
    platform: `${process.platform} ${process.arch}`,
  };
}
