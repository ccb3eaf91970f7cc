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

test('verify takes a start only where it tries no other instance', async () => {
  const [example, plan] = ['instances/example.json', join(scratch(), 'plan.json')];
  await haulbench('solve', example, '--engine', 'ilp', '--out', plan);
  for (const [engine, instances, status, message] of [
    ['ilp', [example], 2, 'a start fits one instance'],
    ['hybrid', [], 2, 'a start fits one instance'],
    ['hybrid', ['instances/small/small-1.json'], 2, 'the start is not a valid plan'],
    ['hybrid', [example], 0, 'passed 1 case'],
  ]) {
    const result = await haulbench('verify', ...instances, '--engine', `${engine}:start=${plan}`, '--out', scratch());
    expect([result.status, result.stdout + result.stderr]).toEqual([status, expect.stringContaining(message)]);
  }
});

test.each([
  ['generate', '--family', 'sparse', '--out'],
  ['convert', 'instances/example.json'],
])('%s says that an .mps file minimises', async (...command) => {
  expect((await haulbench(...command, join(scratch(), 'a.mps'))).stderr).toContain('its optimum is minus the profit');
});
