import { expect, test } from 'vitest';
import { MinCostFlow } from './min-cost-flow.js';

function twoNodes(supply) {
  const kernel = new MinCostFlow();
  kernel.network.reset(2);
  kernel.network.excess.set([supply, -supply]);
  return kernel;
}

test('it moves whole segments, so a billion units cost no more work than three', () => {
  const work = [1, 1e9].map((size) => {
    const kernel = twoNodes(3 * size);
    kernel.network.addArc(0, 1, size, -5);
    kernel.network.extendArc(Number.POSITIVE_INFINITY, 7);
    kernel.network.addArc(0, 1, size, 2);
    expect(kernel.solve()).toBe('optimal');
    expect(kernel.network.totalCost()).toBe(4 * size);
    return kernel.work;
  });
  expect(work[1]).toBe(work[0]);
});

test('supply that cannot reach the demand is infeasible', () => {
  const kernel = twoNodes(2);
  kernel.network.addArc(0, 1, 1, 0);
  expect(kernel.solve()).toBe('infeasible');
});

test('an unbounded cycle is refused instead of searched for ever', () => {
  const kernel = twoNodes(0);
  kernel.network.addArc(0, 1, Number.POSITIVE_INFINITY, -1);
  kernel.network.addArc(1, 0, Number.POSITIVE_INFINITY, 0);
  expect(() => kernel.solve()).toThrow('finite capacity');
});
