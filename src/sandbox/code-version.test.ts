import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../../test/support.js';
import { codeVersion } from './code-version.js';

const FILES = {
  'engine.js': "import './helper.js';\nimport 'solver/fast';",
  'helper.js': "import './engine.js';\nconst table = await import('./table.js');",
  'table.js': '',
  'weights.json': '{}',
  'node_modules/solver/package.json': '{"version":"1.0.0"}',
  'calls.log': '',
};

function project() {
  const folder = scratch();
  mkdirSync(join(folder, 'node_modules/solver'), { recursive: true });
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  return folder;
}
const versionIn = (folder) => codeVersion(`${folder}/engine.js:weights=${folder}/weights.json,log=${folder}/calls.log`);

test.each(Object.keys(FILES))('a change to %s changes the version, unless it is a log', (name) => {
  const folder = project();
  const before = versionIn(folder);
  writeFileSync(join(folder, name), '{"version":"2.0.0"}');
  expect(versionIn(folder) === before).toBe(name === 'calls.log');
});

test('the version does not depend on where the files lie', () => {
  const [here, there] = [project(), scratch()];
  cpSync(here, there, { recursive: true });
  expect(versionIn(there)).toBe(versionIn(here));
});

test("an executable's version is its content", () => {
  const folder = project();
  expect(codeVersion(`exec:${folder}/table.js`)).toBe(codeVersion(`exec:${folder}/calls.log`));
  expect(codeVersion(`exec:${folder}/table.js`)).not.toBe(codeVersion(`exec:${folder}/helper.js`));
});
