import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../../test/support.js';
import { applyConfig } from './config.js';
import { jsonFlag, listFlag, seedFlag, timeLimitFlag } from './flags.js';

const FLAGS = { engine: listFlag('engine', ''), seed: seedFlag, 'time-limit': timeLimitFlag, json: jsonFlag };

function settled(content, typed = {}) {
  const config = join(scratch(), 'config.json');
  writeFileSync(config, JSON.stringify(content));
  return applyConfig({ config, ...typed }, FLAGS);
}

test('the command line comes first, then the file, then the default', async () => {
  const flags = await settled({ engine: 'a', 'time-limit': 2, json: true }, { json: false });
  expect(flags).toMatchObject({ engine: ['a'], timeLimit: 2, seed: 1, json: false });
  expect(await settled({ timeLimit: 2, engine: ['a'] }, { engine: ['b'] })).toMatchObject({
    timeLimit: 2,
    engine: ['b'],
  });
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
