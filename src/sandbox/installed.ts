import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { SOLVER_NAMES, SOLVERS } from '../solvers/index.js';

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
