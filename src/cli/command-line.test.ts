import { join } from 'node:path';
import { expect, test } from 'vitest';
import { haulbench, scratch } from '../../test/support.js';

test.each([
  ['scale', '--periods', '2'],
  ['values', 'instances/example.json'],
])('%s refuses a bad start as bad input, and does not blame the engine', async (...command) => {
  const { status, stderr } = await haulbench(...command, '--engine', 'ilp:start=absent.json');
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^haulbench: absent\.json: cannot read/)]);
});

test.each([
  ['generate', '--family', 'sparse', '--out'],
  ['convert', 'instances/example.json'],
])('%s says that an .mps file minimises', async (...command) => {
  expect((await haulbench(...command, join(scratch(), 'a.mps'))).stderr).toContain('its optimum is minus the profit');
});
