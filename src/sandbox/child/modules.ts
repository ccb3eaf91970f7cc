import Module, { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { isModuleNamespaceObject } from 'node:util/types';
import { load, resolve } from './hooks.js';
import { noteLinks, noteModule } from './notes.js';
import { sendLock } from './send.js';
import { spyOn } from './spy.js';
import { compile, sourceFor } from './typescript.js';

/** What Node's CommonJS loader has beyond its published types. */
interface CommonJs {
  filename: string | null;
  require(specifier: string): unknown;
  _compile(source: string, path: string, format: string): void;
}

const require = createRequire(import.meta.url);
const { registerHooks } = Module as { registerHooks?(hooks: object): void };

/** Hooks on a thread miss what a required ES module imports, but the debugger knows every script. */
function noteAllScripts(): void {
  const { Session } = require('node:inspector') as typeof import('node:inspector');
  const session = new Session();
  session.connect();
  session.on('Debugger.scriptParsed', ({ params: { url } }) => {
    if (url.startsWith('file:')) noteModule(fileURLToPath(url));
  });
  session.post('Debugger.enable');
  session.disconnect();
}

function watchRequire(): void {
  const prototype = Module.prototype as unknown as CommonJs;
  const original = prototype.require;
  const listed = new WeakSet<object>();
  spyOn(prototype, 'load', (path) => noteModule(String(path)));
  prototype.require = function (specifier) {
    if (this.filename === null || typeof specifier !== 'string') return original.call(this, specifier);
    noteLinks(specifier, this.filename);
    const exports = original.call(this, sourceFor(specifier, this.filename) ?? specifier) as object;
    if (registerHooks === undefined && isModuleNamespaceObject(exports) && !listed.has(exports)) {
      listed.add(exports);
      noteAllScripts();
    }
    return exports;
  };
}

/** Notes every module that is loaded from now on, and lets it be TypeScript. */
export function watchModules(): void {
  watchRequire();
  if (registerHooks !== undefined) {
    registerHooks({ resolve, load });
    return;
  }
  Module.register('./hooks.js', import.meta.url, { data: sendLock });
  for (const extension of ['.ts', '.cts', '.mts']) {
    require.extensions[extension] = (module, path) => {
      const { source, format } = compile(path);
      (module as unknown as CommonJs)._compile(source, path, format);
    };
  }
}
