import { z } from 'zod';
import { type Engine, NoPlanError, type SolveContext } from '../../model/engine.js';
import type { Instance } from '../../model/formats/instance.js';
import { countArcs } from '../../model/formats/limits.js';
import type { Plan } from '../../model/formats/plan.js';
import { IndexedInstance } from '../../model/indexed.js';
import { fromCents } from '../../model/money.js';
import { buildPlan } from '../../model/plan-builder.js';
import { SOLVER_NAMES, SOLVERS, type Solution, settle, solveInteger } from '../../solvers/index.js';
import type { RawResult } from '../../solvers/solver.js';
import { formulate, movesAt } from './formulation.js';

const options = z.object({
  solver: z.enum(SOLVER_NAMES).default('highs').describe('the integer programming solver'),
});
type Options = z.infer<typeof options>;

/** Arcs overstate columns, but a model with this many cannot even be built in a solver's memory. */
const MOST_ARCS = 5_000_000;

async function solve(source: Instance, { options, deadline, progress }: SolveContext<Options>): Promise<Plan> {
  const decline = (size: string): NoPlanError => {
    const instead = options.solver === 'highs' ? 'adp-priced' : 'ilp:solver=highs';
    return new NoPlanError('skipped', `${options.solver} declines a model of ${size}; use ${instead}`);
  };
  const solver = await SOLVERS[options.solver].load();
  const arcs = countArcs(source);
  if (arcs > MOST_ARCS) throw decline(`${arcs} arcs`);

  const started = performance.now();
  const instance = new IndexedInstance(source);
  const formulation = formulate(instance);
  const { model } = formulation;
  const built = performance.now();
  const size = { columns: model.columns.length, rows: model.rows.length };
  if (size.columns > solver.mostColumns) throw decline(`${size.columns} columns (its limit is ${solver.mostColumns})`);

  const stats = (): Record<string, unknown> => ({
    solver: options.solver,
    ...size,
    buildSeconds: (built - started) / 1000,
    solveSeconds: (performance.now() - built) / 1000,
    stopped: Date.now() >= deadline ? 'time-limit' : 'finished',
  });
  const planOf = ({ best, bound }: Solution): Plan | undefined => {
    if (best === null) return undefined;
    const claims = { engine: 'ilp', objective: best.value, bound };
    return { ...buildPlan(instance, movesAt(formulation, best.point), claims), stats: stats() };
  };
  const onImprovement = (raw: RawResult): void => {
    const plan = planOf(settle(model, raw));
    if (plan) progress({ objective: plan.objective, bound: plan.bound ?? undefined, plan });
  };

  const solution = solveInteger(solver, model, { deadline, onImprovement });
  const plan = planOf(solution);
  if (plan) return plan;
  // Waiting and missing every load is always feasible, so only the clock excuses a solver.
  if (Date.now() < deadline - 1000) throw new Error(`${options.solver} found no valid point in a feasible model`);
  const bound = solution.bound === null ? null : fromCents(solution.bound);
  throw new NoPlanError('no-plan', `${options.solver} found no plan within the time limit`, bound, stats());
}

export const ilp: Engine<Options> = {
  name: 'ilp',
  description: "the global integer program of the paper's section 3.1; the reference for every gap",
  exact: true,
  options,
  solve,
};
