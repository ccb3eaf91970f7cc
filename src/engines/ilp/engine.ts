import { z } from 'zod';
import { type Engine, NoPlanError, type SolveContext } from '../../model/engine.js';
import type { Instance } from '../../model/formats/instance.js';
import { countArcs } from '../../model/formats/limits.js';
import type { Plan } from '../../model/formats/plan.js';
import { IndexedInstance } from '../../model/indexed.js';
import type { IndexedMove } from '../../model/plan-builder.js';
import { SOLVER_NAMES, SOLVERS } from '../../solvers/index.js';
import { indexMoves, readStart, startOption } from '../start.js';
import { formulateOver } from './event-formulation.js';
import { eventDepartures } from './events.js';
import { type Formulation, formulate, keyOfMove, pointOf } from './formulation.js';
import { greedyPoint } from './greedy.js';
import { Network } from './network.js';
import { Standing } from './standing.js';
import type { Departure } from './terms.js';

const options = z.object({
  solver: z.enum(SOLVER_NAMES).default('highs').describe('the integer programming solver'),
  reduce: z
    .boolean()
    .default(true)
    .describe('solve on the network of events; false gives the solver every move in every period'),
  start: startOption,
  proofBudget: z
    .union([z.number().min(0), z.literal('unlimited')], { error: 'must be a number from 0 up, or "unlimited"' })
    .default(20)
    .describe(
      'the work to spend on a proof that check verifies, in millions of columns times iterations; or unlimited',
    ),
});
type Options = z.infer<typeof options>;

/** Arcs overstate columns, but a model with this many cannot even be built in a solver's memory. */
const MOST_ARCS = 5_000_000;
/** Building a model with this many may itself outlast the time limit. */
const SLOW_ARCS = 100_000;

/** Null if it is too large to build. The network of events is widened by whatever moves of the start it lacks. */
function formulationOf(instance: IndexedInstance, reduce: boolean, start: IndexedMove[] = []): Formulation | null {
  if (!reduce) return countArcs(instance.source) > MOST_ARCS ? null : formulate(instance);
  const departures = eventDepartures(instance, MOST_ARCS);
  if (departures === null) return null;
  const trips = start.filter((move): move is IndexedMove & Departure => move.kind !== 'added');
  const lacking = new Map(trips.map((move) => [keyOfMove(move), move]));
  if (lacking.size > 0) for (const departure of departures) lacking.delete(keyOfMove(departure));
  return formulateOver(instance, departures.concat([...lacking.values()]));
}

async function solve(source: Instance, { options, deadline, progress }: SolveContext<Options>): Promise<Plan> {
  const decline = (size: string): NoPlanError => {
    const instead = options.solver === 'highs' ? 'adp-priced' : 'ilp:solver=highs';
    return new NoPlanError('skipped', `${options.solver} declines a model of ${size}; use ${instead}`);
  };
  const [solver, { search }] = [await SOLVERS[options.solver].load(), await import('./search.js')];
  const given = options.start === undefined ? undefined : indexMoves(source, await readStart(options.start, source));

  const started = performance.now();
  const instance = new IndexedInstance(source);
  const standing = new Standing(instance);
  let facts: Record<string, unknown> = {};
  let built: number | undefined;
  const planNow = (): Plan => {
    const now = performance.now();
    const times = { buildSeconds: ((built ?? now) - started) / 1000, solveSeconds: (now - (built ?? now)) / 1000 };
    const stopped = Date.now() >= deadline ? 'time-limit' : 'finished';
    return { ...standing.plan(), stats: { solver: options.solver, ...facts, ...times, stopped } };
  };
  let reported: Plan | undefined;
  const report = (): void => {
    const plan = planNow();
    if (plan.objective === reported?.objective && plan.bound === reported.bound) return;
    reported = plan;
    progress({ objective: plan.objective, bound: plan.bound ?? undefined, plan });
  };

  if (given === undefined && countArcs(source) > SLOW_ARCS) report();
  const formulation = formulationOf(instance, options.reduce, given);
  if (formulation === null) throw decline(`over ${MOST_ARCS} arcs`);
  const { columns, rows } = formulation.model;
  if (columns.length > solver.mostColumns)
    throw decline(`${columns.length} columns (its limit is ${solver.mostColumns})`);
  [built, facts] = [performance.now(), { columns: columns.length, rows: rows.length }];

  const network = new Network(instance, formulation);
  const start = given && pointOf(formulation, given);
  standing.offer(formulation, start);
  if (start) report();
  standing.offer(formulation, greedyPoint(network, deadline));
  const noPrices = instance.loads.map(() => 0);
  standing.certify({ bound: network.boundAt(noPrices, 2), prices: [] });
  report();
  const useCores = options.reduce && options.solver === 'highs';
  const budget = options.proofBudget === 'unlimited' ? Number.POSITIVE_INFINITY : options.proofBudget * 1e6;
  search(network, standing, { solver, useCores, deadline, start, budget, report });
  return planNow();
}

export const ilp: Engine<Options> = {
  name: 'ilp',
  description: "the global integer program of the paper's section 3.1; the reference for every gap",
  exact: true,
  options,
  solve,
};
