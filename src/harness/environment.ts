import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { SOLVER_NAMES, SOLVERS } from '../solvers/index.js';

/** What stands behind a result folder's figures. */
export interface Environment {
  haulbench: string;
  node: string;
  solvers: Record<string, string>;
  processor: string;
  cores: number;
  platform: string;
}

const require = createRequire(import.meta.url);

function versionIn(manifest: string | URL): string {
  return (JSON.parse(readFileSync(manifest, 'utf8')) as { version: string }).version;
}

/** Searches by hand, since a package's exports may hide its package.json. */
function installedVersion(name: string): string {
  const manifest = (require.resolve.paths(name) ?? []).map((root) => join(root, name, 'package.json')).find(existsSync);
  return manifest === undefined ? 'unknown' : versionIn(manifest);
}

export function packageVersion(): string {
  return versionIn(new URL('../../package.json', import.meta.url));
}

export function describeEnvironment(): Environment {
  return {
    haulbench: packageVersion(),
    node: process.versions.node,
    solvers: Object.fromEntries(SOLVER_NAMES.map((name) => [name, installedVersion(SOLVERS[name].package)])),
    processor: cpus()[0]?.model ?? 'unknown',
    cores: availableParallelism(),
    platform: `${process.platform} ${process.arch}`,
  };
}
