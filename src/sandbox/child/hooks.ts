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
  return source === undefined ? next(specifier, context) : { url: pathToFileURL(source).href, shortCircuit: true };
};

export const load: LoadHook = (url, context, next) => {
  if (!url.startsWith('file:')) return next(url, context);
  const path = fileURLToPath(url);
  noteModule(path);
  if (!isTypeScript(path)) return next(url, context);
  const { format, source } = compile(path);
  if (format === 'module') return { format, source, shortCircuit: true };
  // Imported CommonJS gets the real `require` only if it comes without a source, which a hook in line may not do.
  const strict = /^\s*['"]use strict/.test(source) ? "'use strict'; " : '';
  const withRequire = `${strict}require = require('node:module').createRequire(__filename); ${source}`;
  return { format, source: isInLine ? withRequire : undefined, shortCircuit: true };
};
