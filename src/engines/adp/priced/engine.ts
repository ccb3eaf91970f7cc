import { z } from 'zod';
import type { Engine, SolveContext } from '../../../model/engine.js';
import type { Instance } from '../../../model/formats/instance.js';
import type { Plan } from '../../../model/formats/plan.js';
import { IndexedInstance } from '../../../model/indexed.js';
import { fromCents } from '../../../model/money.js';
import { findPrices } from '../pricing/find-prices.js';
import { Network } from '../pricing/network.js';
import { Search, type Stop, targetGapOption } from '../search.js';
import { periodSize, stagesOf } from '../stages.js';
import { Dive } from './dive.js';
import { Polish } from './polish.js';
import { Routing } from './routing.js';

const options = z.object({
  restarts: z.int().min(1).optional().describe('the most forward passes (default: 1 to 80, by size and gap)'),
  lookahead: z.int().min(1).default(12).describe('periods that are re-priced before each decision'),
  polish: z.boolean().default(true).describe('improve each plan by a search over the whole horizon'),
  targetGap: targetGapOption,
});
type Options = z.infer<typeof options>;

const HEAT = 0.001;
const MOST_RESTARTS = 80;
const LOOSE_EFFORT = 4;
/** Arcs that the polish may look at for each period of the horizon. */
const MOST_POLISH_WORK = 30_000;
const POLISH_WORK_PER_ARC = 150;

function solve(source: Instance, context: SolveContext<Options>): Plan {
  const { options, random } = context;
  const instance = new IndexedInstance(source);
  const search = new Search(instance, context, options.targetGap);
  const pricer = findPrices(new Network(instance, stagesOf(instance)), search);
  const { network } = pricer;
  const prices = pricer.market.price.slice();
  const dive = new Dive(pricer, search, random);
  const offer = (flow: Float64Array): void => search.offer(network.objectiveOf(flow), () => network.movesOf(flow));

  // Large periods cannot afford many restarts, and tiny ones have few ways to be rounded.
  const size = periodSize(instance);
  const usual = Math.round(Math.max(1, Math.min(2500 / size, 1.2 * size)));
  const polishWork = Math.min(MOST_POLISH_WORK, POLISH_WORK_PER_ARC * size) * instance.periods;
  const mostRestarts = (): number =>
    options.restarts ?? (search.isLoose ? Math.min(LOOSE_EFFORT * usual, MOST_RESTARTS) : usual);
  let polish: Polish | undefined;
  let beforePolish = Number.NEGATIVE_INFINITY;
  let stop: Stop | undefined;
  for (let restart = 0; restart < mostRestarts() && stop === undefined; restart++) {
    // Where the prices are a poor guide, a much hotter dive gives the polish more varied plans to work on.
    const heat = HEAT * 2 ** random.uniform(-1.5, search.isLoose ? 6 : 3);
    const style = restart === 0 ? { heat: HEAT, noise: 0 } : { heat, noise: random.uniform(0.2, 1.2) };
    const [started, workBefore] = [performance.now(), pricer.work];
    dive.run({ ...style, lookahead: options.lookahead });
    const seconds = (performance.now() - started) / 1000;
    beforePolish = Math.max(beforePolish, network.objectiveOf(dive.flow));
    offer(dive.flow);
    if (options.polish && search.reasonToStop() === undefined) {
      polish ??= new Polish(new Routing(network, prices), random);
      polish.routing.set(dive.flow);
      polish.run(polishWork, search);
      offer(polish.routing.flow);
    }
    search.countPass(seconds, pricer.work - workBefore);
    stop = search.reasonToStop();
  }
  return search.plan('adp-priced', stop ?? 'iterations', {
    objectiveBeforePolish: fromCents(beforePolish),
    objectiveAfterPolish: fromCents(search.objective),
  });
}

export const adpPriced: Engine<Options> = {
  name: 'adp-priced',
  description: 'backward and forward passes under load prices, with a bound that anyone can check',
  options,
  solve,
};
