import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import greedy from '../../../examples/engines/greedy.js';
import { generated, knownOptima, named, scratch, solved } from '../../../test/support.js';
import { instances } from '../../harness/verify/generators.js';
import { checkPlan } from '../../model/checker/check.js';
import { IndexedInstance } from '../../model/indexed.js';
import { gapPercent, toCents } from '../../model/money.js';
import { buildPlan } from '../../model/plan-builder.js';
import { eventNetwork } from '../adp/network/events.js';
import { indexMoves } from '../start.js';
import { withMemory } from './memory.js';
import { retrace } from './retrace.js';

test.each(['paper', 'edge'])('hybrid reaches every optimum of %s, and then stops by itself', async (folder) => {
  for (const { name, optimum } of knownOptima(folder)) {
    const { run } = await solved(named(name), 'hybrid');
    expect(run.objective, name).toBe(optimum);
    expect(run.provedBound, name).toBe(run.bound);
    expect(['optimal', 'converged']).toContain(run.stats.stopped);
  }
});

test.each([4, 9])('on sparse seed %d, memory proves a bound that prices alone cannot', async (seed) => {
  const instance = await generated('sparse', seed);
  const [{ run, plan }, exact] = [await solved(instance, 'hybrid'), await solved(instance, 'ilp')];
  expect(run.objective).toBe(exact.run.objective);
  expect(gapPercent(run.provedBound, run.objective)).toBeLessThan(2.5);
  // The solver's proof is nobody else's.
  expect(plan.status).toBe('feasible');
  expect(checkPlan(instance, { ...plan, remembered: [] }).violations).toMatchObject([{ rule: 'bound' }]);
  expect(checkPlan(instance, { ...plan, remembered: ['nothing'] }).violations).toMatchObject([{ rule: 'names' }]);
});

test('a count of rounds gives the same plan again, and more rounds never a worse one', async () => {
  const instance = await generated('sparse:locations=12,periods=24,trucks=20,loadsPerPeriod=5');
  const after = async (rounds) => (await solved(instance, `hybrid:rounds=${rounds}`)).plan;
  const [none, first, second] = [await after(0), await after(1), await after(1)];
  expect(first.stats).toMatchObject({ iterations: 1, stopped: 'iterations' });
  expect(second).toEqual(first);
  expect(first.objective).toBeGreaterThanOrEqual(none.objective);
});

test('a target gap ends the run', async () => {
  const { run } = await solved(await generated('sparse'), 'hybrid:targetGap=5');
  expect(run.stats.stopped).toBe('target-gap');
  expect(gapPercent(run.provedBound, run.objective)).toBeLessThanOrEqual(5);
});

test('with no time at all, the result is valid and no worse than the start', async () => {
  const instance = await generated('sparse', 2);
  const { plan } = await solved(instance, 'ilp');
  const start = join(scratch(), 'start.json');
  writeFileSync(start, JSON.stringify(plan));
  const cold = await solved(instance, 'hybrid', { timeLimit: 0 });
  expect(cold.run.objective).toBeLessThan(plan.objective);
  const { run } = await solved(instance, `hybrid:start=${start}`, { timeLimit: 0 });
  expect(run.objective).toBe(plan.objective);
});

test('any valid plan can be retraced on the network of events, and loses nothing', async () => {
  const retraced = async (source) => {
    const instance = new IndexedInstance(source);
    const network = withMemory(eventNetwork(instance), [...source.loads.keys()], Number.POSITIVE_INFINITY);
    for (const plan of [greedy.solve(source), (await solved(source, 'adp:start=cold,iterations=3')).plan]) {
      const flow = retrace(network, indexMoves(source, plan));
      const objective = network.objectiveOf(flow);
      const again = buildPlan(instance, network.movesOf(flow), { engine: 'retraced', objective, bound: null });
      expect(checkPlan(source, again).violations).toEqual([]);
      expect(objective).toBeGreaterThanOrEqual(toCents(plan.objective));
    }
  };
  await fc.assert(fc.asyncProperty(instances, retraced), { seed: 1, numRuns: 400 });
});
