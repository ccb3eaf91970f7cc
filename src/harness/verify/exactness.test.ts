import { expect, test } from 'vitest';
import { examplePlan } from '../../../test/example-plan.js';
import { named, solved } from '../../../test/support.js';
import { EXACTNESS } from './exactness.js';
import { firstFault } from './hunt.js';
import { Referee } from './referee.js';
import { Trial } from './trial.js';

const instance = named('example');
const optimal = { status: 'optimal', objective: 4, provedBound: 4 };
const answerOf = (objective, claimsOptimal = true) => ({
  run: { objective, claimsOptimal, provedBound: null },
  plan: examplePlan({ objective }),
  violations: [],
});

/** Judges an exact engine that answers `first` to the example and `later` to any variant of it. */
async function findingOf(name, { first = answerOf(4), later, solvers = optimal, engine = './exact.js' }) {
  const subject = { engine, exact: true, solve: async (given) => (given === instance ? first : later) };
  const referee = { optimum: async () => ({ value: 4, provedBy: 'a search' }), ask: async () => solvers };
  const trial = await Trial.of({ subject, referee }, instance);
  let finding = 'does not apply';
  const property = EXACTNESS.filter((property) => property.name === name);
  const fault = await firstFault(trial, property, () => {
    finding = 'holds';
  });
  return fault?.message ?? finding;
}

test.each([
  ['names and order do not matter', 4, 4.01],
  ['scaled money scales the optimum', 12, 4],
  ['a finer clock changes nothing', 8, 8.01],
  ['wider windows never lower it', 4, 3.99],
  ['one more offer never lowers it', 5, 3.99],
  ['higher penalties never raise it', -16, 4.01],
])('"%s" holds at %d and not at %d', async (name, right, wrong) => {
  expect(await findingOf(name, { later: answerOf(right) })).toBe('holds');
  expect(await findingOf(name, { later: answerOf(wrong) })).toContain(`is 4.00, but ${wrong.toFixed(2)} after`);
});

test.each([
  [optimal, 'holds'],
  [{ status: 'optimal', objective: 3, provedBound: 3 }, 'bounds it by 3.00'],
  [{ status: 'feasible', objective: 5, provedBound: null }, 'earns 5.00'],
  [{ status: 'failed', objective: null, provedBound: null, message: 'lost' }, 'fails (lost)'],
  [{ status: 'feasible', objective: 3, provedBound: null }, 'does not apply'],
  [{ status: 'feasible', objective: 4, provedBound: null }, 'does not apply'],
])('solvers that say %j: %s', async (solvers, finding) => {
  expect(await findingOf('the solvers agree', { solvers })).toContain(finding);
  expect(await findingOf('the reduced and full ILP agree', { solvers })).toContain(finding);
});

test('an unproved plan is excused from the optimum only when it comes from ilp', async () => {
  const first = answerOf(3, false);
  expect(await findingOf('reaches the optimum', { first })).toContain('declared exact');
  expect(await findingOf('reaches the optimum', { first, engine: 'ilp:solver=glpk' })).toBe('does not apply');
});

test("the referee does not take a solver's unproved plan for the optimum", async () => {
  const large = named('small/small-1');
  const referee = new Referee(60);
  const { run } = await solved(large, 'ilp:solver=glpk');
  referee.ask = async () => ({ ...run, status: 'feasible', provedBound: null });
  expect(await referee.optimum(large)).toBeNull();
  referee.ask = async () => run;
  expect(await referee.optimum(large)).toMatchObject({ value: 2401.9 });
  await referee.close();
});
