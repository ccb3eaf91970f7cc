// Node's hooks for `import`. They never await, so they serve both on its hooks thread and, on newer Node, in line.
import type { LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { noteLinks, noteModule } from './notes.js';
import { shareSendLock } from './send.js';
import { compile, isTypeScript, sourceFor } from './typescript.js';

let isInLine = true;

export function initialize(lock: Int32Array): void {
  isInLine = false;
  shareSendLock(lock);
}

export const resolve: ResolveHook = (specifier, context, next) => {
  if (!context.parentURL?.startsWith('file:')) return next(specifier, context);
  const importer = fileURLToPath(context.parentURL);
  noteLinks(specifier.startsWith('file:') ? fileURLToPath(specifier) : specifier, importer);
  const source = sourceFor(specifier, importer);
  const isImport = [...context.conditions].includes('import');
  return next(source !== undefined && isImport ? pathToFileURL(source).href : specifier, context);
};

export const load: LoadHook = (url, context, next) => {
  if (!url.startsWith('file:')) return next(url, context);
  const path = fileURLToPath(url);
  noteModule(path);
  if (!isTypeScript(path)) return next(url, context);
  const { format, source } = compile(path);
  // From the hooks thread, only CommonJS without a source gets the real `require`.
  return { format, source: format === 'module' || isInLine ? source : undefined, shortCircuit: true };
};
