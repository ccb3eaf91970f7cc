import { existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';

type Compiler = typeof import('@swc/wasm-typescript');
const MODULE_SYNTAX = /^(import\s*[^\s(.]|export\b)|\bimport\.meta\b/m;
const COMMONJS_EXPORT = /\b(module\.exports|exports\.\w+)\s*=/;

export function isTypeScript(path: string): boolean {
  return /\.[cm]?ts$/.test(path);
}

/** TypeScript imports `./helper.ts` as `./helper.js` or `./helper`. Gives that file, where the name itself is none. */
export function sourceFor(specifier: string, importer: string): string | undefined {
  if (!isTypeScript(importer) || !specifier.startsWith('.')) return undefined;
  const path = resolve(dirname(importer), specifier);
  if (statSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
  return [path.replace(/\.([cm]?)js$/, '.$1ts'), `${path}.ts`, resolve(path, 'index.ts')]
    .filter(isTypeScript)
    .find(existsSync);
}

/** With the compiler that newer Node has inside, but alike on every Node, and with enums. Types are not checked. */
export function compile(path: string): { source: string; format: 'module' | 'commonjs' } {
  const { transformSync } = createRequire(import.meta.url)('@swc/wasm-typescript') as Compiler;
  const text = readFileSync(path, 'utf8');
  try {
    const transform = { verbatimModuleSyntax: false, noEmptyExport: true };
    const { code } = transformSync(text, { filename: path, mode: 'transform', transform });
    const isModule = MODULE_SYNTAX.test(code) || !(path.endsWith('.cts') || COMMONJS_EXPORT.test(code));
    return { source: code, format: isModule ? 'module' : 'commonjs' };
  } catch (error) {
    // It throws plain objects.
    const { message = String(error), startLine } = error as { message?: string; startLine?: number };
    throw new SyntaxError(`${path}${startLine === undefined ? '' : `, line ${startLine}`}: ${message}`);
  }
}
