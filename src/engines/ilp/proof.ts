import { auditProof } from '../../model/checker/proof.js';
import type { IndexedInstance } from '../../model/indexed.js';
import type { Relaxation } from '../../solvers/highs.js';
import { withBranching } from '../../solvers/highs-warm.js';
import { DECIMALS, Network, rounded } from './network.js';
import type { Certificate, Standing } from './standing.js';
import { formulateStates, repeatableLoads } from './state-formulation.js';
import { NOISE, TreeSearch } from './tree-search.js';

const WORK = {
  /** Columns times rows, even with no budget. */
  largestModel: 1e11,
  /** Remembering loads may multiply that product by this much. */
  memoryGrowth: 25,
  /** Of the time that is left. The rest is for checking the tree. */
  timeShare: 0.8,
};

/** What the duals of a relaxation prove. */
export function rootCertificate(network: Network, { duals, value }: Relaxation): Certificate {
  const exact = network.pricesFrom(duals);
  const prices = exact.map((price) => rounded(price, DECIMALS.prices));
  const bound = network.boundAt(prices, DECIMALS.prices);
  // With very many trucks, rounding the prices costs cents. A tree of one leaf has more decimals.
  const finer = bound > value + NOISE ? network.boundAt(exact, DECIMALS.tree) : bound;
  return finer < bound
    ? { bound: finer, tree: [{ prices: network.named(exact), charges: [] }] }
    : { bound, prices: network.named(prices) };
}

/**
 * Branches until every leaf's certificate meets the best plan, or the budget is spent. Work is counted in columns
 * times simplex iterations.
 */
export function proveByBranching(
  instance: IndexedInstance,
  standing: Standing,
  budget: number,
  deadline: number,
): void {
  // The first relaxation takes about an iteration a row, and must leave room for others.
  const most = Math.min(budget / 2, WORK.largestModel);
  const forgetful = formulateStates(instance, [], most);
  if (forgetful === null || forgetful.model.columns.length === 0) return;
  const { columns, rows } = forgetful.model;
  const repeatable = repeatableLoads(instance);
  const mindful =
    repeatable.length === 0
      ? null
      : formulateStates(instance, repeatable, Math.min(most, WORK.memoryGrowth * columns.length * rows.length));
  const network = new Network(instance, mindful ?? forgetful);
  const end = Date.now() + WORK.timeShare * (deadline - Date.now());
  const found = withBranching(network.formulation.model, end, (solver) =>
    new TreeSearch(network, solver, standing, budget, end).run(),
  );
  if (found === undefined) return;
  const certificate = mindful
    ? { ...found, remembered: repeatable.map(({ load }) => instance.source.loads[load].id) }
    : found;
  // The checker is asked only whether it would refuse the work, which would spoil a valid plan.
  if (standing.wants(certificate) && auditProof(instance.source, certificate).bound !== undefined)
    standing.certify(certificate);
}
