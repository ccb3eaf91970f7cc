import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { generated, named, scratch } from '../../test/support.js';
import { drawInstance } from './family.js';

const EXAMPLE = JSON.stringify(named('example'));

function moduleOf(source) {
  const path = join(scratch(), 'family.mjs');
  writeFileSync(path, source);
  return path;
}
const familyOf = (generate) => moduleOf(`export default { name: 'mine', generate: ${generate} };`);

test.each([
  [`() => ({ ...${EXAMPLE}, periods: 1 })`, '(seed 1): thirdParty[0].period: 1 is outside the horizon'],
  ['() => {}', '(seed 1): is missing; it must be an object'],
  ['() => { throw new Error("no map"); }', '(seed 1): the family failed: no map'],
  ['async () => { throw new Error("late"); }', 'generate must return an instance, not a promise'],
  ['3', 'the default export must be an object with a name and a generate method'],
  ['(', 'cannot load the family'],
])('a faulty family is refused (%#)', async (generate, message) => {
  await expect(generated(familyOf(generate))).rejects.toThrow(message);
});

test('a family that ignores its seed is pointed out', async () => {
  const warnings = [];
  const draw = (generate) => drawInstance(familyOf(generate), 1, (message) => warnings.push(message));
  await draw(`({ random }) => ({ ...${EXAMPLE}, name: String(random()) })`);
  expect(warnings).toEqual([]);
  await draw(`() => ({ ...${EXAMPLE}, name: String(Math.random()) })`);
  expect(warnings).toEqual([expect.stringContaining('one seed gave two instances')]);
});

test.each([
  ['regionl', 'unknown family "regionl" (did you mean "regional"?)'],
  ['ring.js', 'or give a path that starts with ./'],
  ['./absent.js', './absent.js: cannot load the family: no such file'],
  ['hub:spoke=2', 'unknown option "spoke" (did you mean "spokes"?)'],
  ['hub:spokes=', 'the option "spokes=" must be written key=value'],
  ['hub:spokes=2,spokes=3', 'the option "spokes" is repeated'],
  ['hub:spokes=many', 'spokes: "many" must be a number'],
  ['hub:demand=normal', 'demand: "normal" must be one of "known", "poisson"'],
])('the spec %s is refused', async (spec, message) => {
  await expect(generated(spec)).rejects.toThrow(message);
});
