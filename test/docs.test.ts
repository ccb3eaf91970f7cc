import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { background } from './harness-support.js';
import { has } from './programs.js';
import { BIN, ROOT, scratch, typed, within } from './support.js';
import { runEnginesHere } from './warm-pool.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** The first page that a user tries, and those about processes. */
const WITH_PROCESSES = ['README.md', 'docs/plugins.md', 'docs/scaling.md'];

/** A folder like a user's project: the package installed, its command on the path, and its sample files. */
function project() {
  const folder = scratch();
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
  symlinkSync(ROOT, join(folder, 'node_modules/haulbench'));
  const command = `#!/bin/sh\nexec '${process.execPath}' '${BIN}' "$@"\n`;
  writeFileSync(join(folder, 'node_modules/.bin/haulbench'), command, { mode: 0o755 });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  for (const samples of ['instances', 'examples'])
    cpSync(join(ROOT, samples), join(folder, samples), { recursive: true });
  return folder;
}

/** Plain calls of haulbench run in this process, and a block with anything else goes to bash. */
async function run(code, cwd) {
  const lines = code
    .replaceAll('\\\n', '')
    .split('\n')
    .filter((line) => !/^(#|$)/.test(line));
  if (lines.every((line) => /^haulbench [^|&;<>$`*#]*$/.test(line))) {
    for (const line of lines) {
      const { status, stderr } = await within({ cwd }, () => typed(line));
      expect(status, `${line}\n${stderr}`).toBe(0);
    }
  } else {
    const env = { ...process.env, PATH: join(cwd, 'node_modules/.bin') + delimiter + process.env.PATH };
    const { status, stderr } = await background('bash', ['-eo', 'pipefail', '-c', code], env, cwd).ended;
    expect(status, `${code}\n${stderr}`).toBe(0);
  }
}

const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w\- ]/g, '')
    .replaceAll(' ', '-');

describe.each(PAGES)('%s', (page) => {
  const text = readFileSync(join(ROOT, page), 'utf8');
  const blocks = [...text.matchAll(/^```(\w*)(?: file=(\S+))?\n(.*?)^```$/gms)];

  // A block marked file=NAME is saved, and one marked sh is run. Slow commands are marked bash.
  const commands = blocks.filter(([, language]) => language === 'sh').map(([block]) => block);
  const canRun = has('python3') || !commands.some((block) => /\.py\b/.test(block));
  if (commands.length > 0) {
    test.runIf(canRun)('has examples that run', async () => {
      if (!WITH_PROCESSES.includes(page)) runEnginesHere();
      const cwd = project();
      for (const [, language, file, code] of blocks) {
        if (file) writeFileSync(join(cwd, file), code);
        else if (language === 'sh') await run(code, cwd);
      }
    });
  }

  test('links only to files and headings that exist', () => {
    const isBroken = ([, path, anchor]) => {
      const target = path ? join(ROOT, dirname(page), path) : join(ROOT, page);
      if (!existsSync(target)) return true;
      const headings = () =>
        [...readFileSync(target, 'utf8').matchAll(/^#+ (.*)$/gm)].map(([, heading]) => anchorOf(heading));
      return anchor !== undefined && !headings().includes(anchor);
    };
    const links = [...text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)];
    expect(links.filter(isBroken).map(([link]) => link)).toEqual([]);
  });
});
