import { isWithinSolverRange } from '../../model/formats/limits.js';
import { type Relaxation, solveRelaxation } from '../../solvers/highs.js';
import { type Solution, settle, solveInteger } from '../../solvers/index.js';
import { around, NEAR } from '../../solvers/linear-model.js';
import type { Limits, Solver } from '../../solvers/solver.js';
import { solveOnCores } from './cores.js';
import type { Formulation } from './formulation.js';
import type { Network } from './network.js';
import { proveByBranching, rootCertificate } from './proof.js';
import type { Standing } from './standing.js';

/** From this many columns on, the interior point method is the quicker. */
const MANY_COLUMNS = 40_000;

interface Settings extends Pick<Limits, 'deadline' | 'start'> {
  solver: Solver;
  useCores: boolean;
  /** For the proof, in columns times simplex iterations. */
  budget: number;
  /** Told when the standing may have improved. */
  report(): void;
}

/** Improves the standing with the solver's search, and then with a proof that needs no solver to believe. */
export function search(network: Network, standing: Standing, settings: Settings): void {
  const { formulation, instance } = network;
  const { model } = formulation;
  const { solver, useCores, deadline, start, budget, report } = settings;
  const relax = (): Relaxation | null => {
    const method = model.columns.length < MANY_COLUMNS ? 'simplex' : 'ipm';
    const relaxation = Date.now() < deadline ? solveRelaxation(model, { deadline }, method) : null;
    if (relaxation !== null) standing.certify(rootCertificate(network, relaxation));
    report();
    return relaxation;
  };
  const solve = (
    within: Formulation,
    guide: Relaxation | null,
    limits: Pick<Limits, 'start' | 'mostNodes'>,
    take: (found: Solution) => void,
  ): void => {
    if (Date.now() >= deadline) return;
    const onImprovement: Limits['onImprovement'] = (raw) => {
      take(settle(within.model, raw));
      report();
    };
    const all = { ...limits, deadline, onImprovement };
    take(useCores && guide ? solveOnCores(within, guide, all) : solveInteger(solver, within.model, all));
  };
  const prove = (): void => {
    if (standing.isProved || Date.now() >= deadline) return;
    report();
    proveByBranching(instance, standing, budget, deadline);
  };
  const solveWhole = (relaxation: Relaxation | null): void =>
    solve(formulation, relaxation, { start }, ({ best, bound }) => {
      standing.offer(formulation, best?.point);
      standing.believe(bound);
    });
  const solveNear = (relaxation: Relaxation): void => {
    const { near, base } = around(model, relaxation.point);
    const guide = { ...relaxation, point: relaxation.point.map((value, column) => value - base[column]) };
    solve({ ...formulation, model: near }, guide, { mostNodes: NEAR.mostNodes }, ({ best }) => {
      const point = best?.point.map((value, column) => value + base[column]);
      standing.offer(formulation, point);
    });
  };

  // Past its range a solver can err or stall. It then searches only near the relaxation, and its bounds are ignored.
  const isInRange = isWithinSolverRange(instance.source);
  const relaxation = useCores || !isInRange ? relax() : undefined;
  // The proof comes first where it may well spare the search.
  const provesFirst = start !== undefined || !isInRange;
  if (provesFirst) {
    standing.offer(formulation, relaxation?.point);
    prove();
    if (standing.isProved) return;
    report();
  }
  const before = standing.value;
  if (isInRange) solveWhole(relaxation ?? null);
  else if (relaxation) solveNear(relaxation);
  if (relaxation === undefined && !standing.isProved && model.columns.length * model.rows.length <= budget) relax();
  if (!provesFirst || standing.value > before) prove();
}
