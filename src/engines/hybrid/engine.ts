import { z } from 'zod';
import type { Engine, SolveContext } from '../../model/engine.js';
import type { Instance } from '../../model/formats/instance.js';
import type { Plan } from '../../model/formats/plan.js';
import { IndexedInstance } from '../../model/indexed.js';
import { toCents } from '../../model/money.js';
import { createRandom } from '../../model/random.js';
import { SOLVERS } from '../../solvers/index.js';
import { usualShare } from '../adp/lagrangian/find-prices.js';
import { affordableNetwork, chooseMethod } from '../adp/priced/method.js';
import { NetworkPlanner } from '../adp/priced/network-planner.js';
import { OnRoutes, type Prepared } from '../adp/priced/on-routes.js';
import type { Planner } from '../adp/priced/planner.js';
import { RoutePlanner } from '../adp/priced/route-planner.js';
import { type Briefing, Team, threadsOption } from '../adp/priced/team.js';
import { Search, type Stop, targetGapOption } from '../adp/search.js';
import { indexMoves, readStart, startOption } from '../start.js';
import { Incumbent } from './part.js';
import { Relaxation } from './relaxation.js';
import { Rota } from './rota.js';
import { Annealing, Cores, Dives, Stretches, type Tactic } from './tactics.js';

const options = z.object({
  rounds: z
    .int()
    .min(0)
    .optional()
    .describe('stop after this many attempts at a better plan; a run that ends so is the same on every machine'),
  start: startOption,
  targetGap: targetGapOption,
  threads: threadsOption,
});
type Options = z.infer<typeof options>;

/** The share of the relaxation by which the bound may exceed it, on the network of events and by column generation. */
const EXCESS = { network: 1e-5, routes: 2e-5 };
const DIVES = { usual: { lookahead: 14, care: 1, polish: true }, deep: { lookahead: 48, care: 2, polish: true } };

/** Finds a first plan and the prices. Every thread does the same. */
export function prepare(search: Search, { seed }: Briefing): Prepared & { relaxation: Relaxation | undefined } {
  const onRoutes = new OnRoutes(search);
  const { byRoutes, mostArcs } = chooseMethod(onRoutes);
  const network = affordableNetwork(search, mostArcs);
  let planner: Planner | undefined;
  if (byRoutes || !network) {
    const firstPlan = onRoutes.firstPlan();
    if (!search.interrupted) planner = new RoutePlanner(onRoutes.terms, firstPlan, search, seed);
  }
  const relaxation = network && new Relaxation(network, search, createRandom(seed, 'memory'));
  relaxation?.strengthen(search.halfway);
  planner ??= relaxation && new NetworkPlanner(relaxation.cooling, search, seed);
  return { onRoutes, planner, relaxation, attempt: onRoutes.attempts(planner, seed) };
}

async function solve(source: Instance, context: SolveContext<Options>): Promise<Plan> {
  const { options, seed, deadline } = context;
  const start = options.start === undefined ? undefined : await readStart(options.start, source);
  const search = new Search('hybrid', new IndexedInstance(source), context, options.targetGap);
  if (start) search.offer(toCents(start.objective), () => indexMoves(source, start));
  const briefing = { source, seed, deadline, targetGap: options.targetGap };
  const team = new Team(options.threads, 'hybrid/helper.js', briefing, search);
  try {
    return await improve(search, team, briefing, context);
  } finally {
    await team.dismiss();
  }
}

async function improve(
  search: Search,
  team: Team,
  briefing: Briefing,
  { options, random }: SolveContext<Options>,
): Promise<Plan> {
  const { onRoutes, planner, relaxation, attempt } = prepare(search, briefing);
  const crew = { search, team, attempt };
  const tactics: Tactic[] = [new Annealing(crew)];
  if (planner) {
    const dives = new Dives(crew, 'dives', DIVES.usual);
    tactics.unshift(new Dives(crew, 'deepDives', DIVES.deep), dives);
    await dives.attempt();
  }
  let cores: Cores | undefined;
  if (relaxation) {
    const { cooling } = relaxation;
    const solver = await SOLVERS.highs.load();
    if (!search.reasonToStop()) relaxation.tighten(Math.min(EXCESS.network, usualShare(cooling)), search.halfway);
    const incumbent = new Incumbent(cooling.whole, search);
    const shop = { incumbent, cooling, search, solver, random, isTimed: options.rounds === undefined };
    cores = new Cores(shop);
    tactics.unshift(cores, new Stretches(shop));
  } else if (!search.reasonToStop()) planner?.tighten(search.halfway, EXCESS.routes);

  const rota = new Rota(tactics, search);
  let rounds = 0;
  const reasonToStop = (): Stop | undefined => {
    const stop = search.reasonToStop();
    if (stop) return stop;
    if (cores?.isExhausted) return 'converged';
    if (rounds === options.rounds) return 'iterations';
    return onRoutes.isLate() ? 'time-limit' : undefined;
  };
  let stop = reasonToStop();
  while (stop === undefined) {
    await rota.takeTurn();
    rounds++;
    stop = reasonToStop();
  }
  onRoutes.finish();
  const plan = search.plan(search.certifiedGap <= 0 ? 'optimal' : stop);
  // The dives' cost for a period says nothing of this engine's.
  return { ...plan, stats: { iterations: rounds, stopped: plan.stats?.stopped, attempts: rota.attempts } };
}

export const hybrid: Engine<Options> = {
  name: 'hybrid',
  description: 'the best plan and certificate that the time allows, by prices, flows and HiGHS; not an ADP',
  options,
  solve,
};
