import { existsSync, realpathSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { send } from './send.js';

const told = new Set<string>();
/** Taken before it is watched. */
const exists = existsSync;

function isNews(fact: string): boolean {
  return told.size < told.add(fact).size;
}

/** Of whatever `fs` takes for a file. A descriptor was noted when it was opened. */
function pathOf(file: unknown): string | undefined {
  if (file instanceof URL) return file.protocol === 'file:' ? fileURLToPath(file) : undefined;
  return typeof file === 'string' || Buffer.isBuffer(file) ? resolve(String(file)) : undefined;
}

export function noteRead(file: unknown): void {
  const path = pathOf(file);
  if (path !== undefined && isNews(`read ${path}`)) send({ kind: 'read', path, at: Date.now() });
}

/** A file that it looked for in vain may come later, and so may one more in a folder that it listed. */
export function noteIfAbsent(file: unknown): void {
  const path = pathOf(file);
  if (path !== undefined && isNews(`sought ${path}`) && !exists(path)) noteRead(path);
}

export function noteListed(folder: unknown): void {
  const path = pathOf(folder);
  if (path !== undefined && isNews(`listed ${path}`)) send({ kind: 'read', path: join(path, sep), at: Date.now() });
}

export function noteWritten(file: unknown): void {
  const path = pathOf(file);
  if (path !== undefined && isNews(`wrote ${path}`)) send({ kind: 'wrote', path });
}

/** A module, and the package.json whose `imports`, `exports` and `type` say what its names mean. */
export function noteModule(path: string): void {
  if (!isNews(`module ${path}`)) return;
  noteRead(path);
  if (path.endsWith('.node')) send({ kind: 'unseen', reason: 'it loads a native addon' });
  for (let folder = dirname(path); isNews(`scope ${folder}`); folder = dirname(folder)) {
    const manifest = join(folder, 'package.json');
    if (!exists(manifest)) continue;
    noteRead(manifest);
    return;
  }
}

/** Node reports a module by its real path, so a link on the way could be pointed elsewhere unnoticed. */
export function noteLinks(specifier: string, importer: string): void {
  if (isBuiltin(specifier) || !isNews(`import ${specifier} ${dirname(importer)}`)) return;
  const packageName = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
  const candidates =
    specifier.startsWith('.') || isAbsolute(specifier)
      ? ['', '.js'].map((ending) => resolve(dirname(importer), specifier + ending))
      : (createRequire(importer).resolve.paths(packageName) ?? []).map((root) => join(root, packageName));
  const path = candidates.find((candidate) => exists(candidate));
  if (path !== undefined && realpathSync(path) !== path) noteRead(path);
}
