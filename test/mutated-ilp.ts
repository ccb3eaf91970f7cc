import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { ROOT } from './support.js';

/** Copies the built `ilp` engine to a folder, with one piece of one file replaced. Returns the engine's path. */
export function mutatedIlp(folder, mutated, [text, replacement]) {
  const built = join(ROOT, 'dist/engines/ilp/');
  const source = (file) =>
    readFileSync(join(built, file), 'utf8')
      .replaceAll("from '../", `from '${pathToFileURL(built)}../`)
      .replace("from 'zod'", `from '${pathToFileURL(join(ROOT, 'node_modules/zod/index.js'))}'`);
  expect(source(mutated).split(text)).toHaveLength(2);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  for (const file of readdirSync(built).filter((file) => file.endsWith('.js'))) {
    writeFileSync(join(folder, file), file === mutated ? source(file).replace(text, replacement) : source(file));
  }
  writeFileSync(join(folder, 'engine.js'), `${source('engine.js')}\nexport default ilp;\n`);
  return join(folder, 'engine.js');
}
