import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Marginals } from '../src/flow/marginals.js';
import { MinCostFlow } from '../src/flow/min-cost-flow.js';

const NODES = 6;
const ROOT = NODES - 1;
const node = fc.nat(ROOT);
const segments = fc
  .array(fc.tuple(fc.integer({ min: 1, max: 3 }), fc.integer({ min: -9, max: 9 })), { minLength: 1, maxLength: 3 })
  .map((list) => list.sort((a, b) => a[1] - b[1]));

// Loops, parallel arcs and negative cycles all occur.
const problems = fc.record({
  arcs: fc.array(fc.record({ from: node, to: node, segments }), { minLength: 10, maxLength: 24, size: 'max' }),
  supply: fc.array(fc.integer({ min: -1, max: 2 }), { minLength: ROOT, maxLength: ROOT }),
});

// One kernel serves every case, so that state left over from an earlier network would show.
const kernel = new MinCostFlow();
const marginals = new Marginals(kernel.network);

function solve({ arcs, supply }) {
  const { network } = kernel;
  network.reset(NODES);
  network.excess.set([...supply, -supply.reduce((sum, amount) => sum + amount)]);
  for (const { from, to, segments } of arcs) {
    network.addArc(from, to, ...segments[0]);
    for (const segment of segments.slice(1)) network.extendArc(...segment);
  }
  return kernel.solve() === 'optimal' ? network.totalCost() : Number.POSITIVE_INFINITY;
}

test('a flow balances every node, fits its arcs and leaves no negative cycle', () => {
  const isOptimal = (problem) => {
    fc.pre(Number.isFinite(solve(problem)));
    const balance = [...problem.supply, 0];
    const cheapest = Array.from({ length: NODES }, () => new Array(NODES).fill(Number.POSITIVE_INFINITY));
    problem.arcs.forEach(({ from, to, segments }, arc) => {
      const flow = kernel.network.flow[arc];
      const unitCosts = segments.flatMap(([capacity, cost]) => new Array(capacity).fill(cost));
      expect(Number.isInteger(flow) && flow >= 0 && flow <= unitCosts.length).toBe(true);
      balance[from] -= flow;
      balance[to] += flow;
      if (flow < unitCosts.length) cheapest[from][to] = Math.min(cheapest[from][to], unitCosts[flow]);
      if (flow > 0) cheapest[to][from] = Math.min(cheapest[to][from], -unitCosts[flow - 1]);
    });
    expect(balance.slice(0, ROOT).every((left) => left === 0)).toBe(true);
    for (let via = 0; via < NODES; via++) {
      for (const row of cheapest)
        for (let to = 0; to < NODES; to++) row[to] = Math.min(row[to], row[via] + cheapest[via][to]);
    }
    expect(cheapest.every((row, at) => row[at] >= 0)).toBe(true);
  };
  fc.assert(fc.property(problems, isOptimal), { seed: 1, numRuns: 1000, maxSkipsPerRun: 2 });
});

test('one-more and one-fewer values equal those of solving again', () => {
  const seen = { finite: 0, impossible: 0, kinked: 0 };
  const agree = (problem) => {
    const optimum = solve(problem);
    fc.pre(Number.isFinite(optimum));
    marginals.find(ROOT);
    const { oneMore, oneFewer } = marginals;
    problem.supply.forEach((amount, at) => {
      const extra = (change) => solve({ ...problem, supply: problem.supply.with(at, amount + change) }) - optimum;
      expect([oneMore[at] + 0, oneFewer[at] + 0]).toEqual([extra(1), extra(-1)]);
      seen[Number.isFinite(oneMore[at]) ? 'finite' : 'impossible']++;
      if (Number.isFinite(oneMore[at] + oneFewer[at]) && oneMore[at] !== -oneFewer[at]) seen.kinked++;
    });
  };
  fc.assert(fc.property(problems, agree), { seed: 1, numRuns: 1000, maxSkipsPerRun: 2 });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(50);
});
