import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { haulbench, scratch } from '../../test/support.js';
import { RULES, texts } from '../library/rules.js';
import { defineCommand } from './command.js';
import { jsonFlag } from './flags.js';

const flags = { engines: texts, seed: RULES.seed, timeLimit: RULES.timeLimit, json: jsonFlag };

async function settled(content, typed = {}) {
  const config = join(scratch(), 'config.json');
  writeFileSync(config, JSON.stringify(content));
  const finish = vi.fn();
  await defineCommand({ usage: 'try', flags, takesConfig: true, run: (values) => values })(finish).handler({
    config,
    ...typed,
  });
  return finish.mock.calls[0][0];
}

test('the command line comes first, then the file, then the default', async () => {
  const flags = await settled({ engine: 'a', 'time-limit': 2, json: true }, { json: false });
  expect(flags).toMatchObject({ engines: ['a'], timeLimit: 2, seed: 1, json: false });
  expect(await settled({ timeLimit: 2, engine: ['a'] }, { engine: ['b'] })).toMatchObject({
    timeLimit: 2,
    engines: ['b'],
  });
});

test.each(['compare', 'simulate'])('the file of %s may say how to read its instances', async (command) => {
  const config = join(scratch(), 'config.json');
  writeFileSync(config, JSON.stringify({ instances: ['absent.json'], decimal: 'comma', encoding: 'latin1' }));
  expect((await haulbench(command, '--config', config)).stderr).toMatch(/^haulbench: absent\.json: /);
});

test.each([
  [{ engines: ['a'] }, /unknown key "engines".*engine/],
  [{ seed: -1 }, 'config.json: --seed: -1 must not be negative'],
  [{ seed: null }, 'seed: null must be text, a number or a list of them'],
  [{ engine: [] }, 'must not be empty'],
  [{ json: 'yes' }, 'must be true or false'],
  [{ timeLimit: 1, 'time-limit': 2 }, 'are the same flag'],
  [{ version: 2 }, 'is newer'],
  [[], 'must be an object'],
])('%j is refused', async (content, message) => {
  await expect(settled(content)).rejects.toThrow(message);
});
