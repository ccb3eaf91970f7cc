import { z } from 'zod';
import type { Engine } from '../../model/engine.js';
import { countArcs } from '../../model/formats/limits.js';
import { IndexedInstance } from '../../model/indexed.js';
import { type Learning, learningOptions } from './cave/estimators.js';
import { coldCourse, trainWarm } from './cave/schedules.js';
import { StagedLearner } from './cave/staged-learner.js';
import { adpPolicy } from './policy/engine.js';
import type { SavedPolicy } from './policy/saved-policy.js';
import { greedyPlan } from './routes/greedy.js';
import { RouteTerms } from './routes/route-terms.js';
import { movesOf, objectiveOf } from './routes/routes.js';
import { Search, targetGapOption } from './search.js';
import { declineIfTooLarge, stagesOf } from './stages.js';
import { train } from './training.js';
import { valueCurves } from './value-curves.js';

const options = z.object({
  start: z.enum(['warm', 'cold']).default('warm').describe('start from load prices, with their bound, or from nothing'),
  iterations: z
    .int()
    .min(1)
    .optional()
    .describe('the most forward passes (default, by the size of a period: 40 to 2150 warm, 200 to 1500 cold)'),
  targetGap: targetGapOption,
  ...learningOptions,
});

/** With so many arcs, the first pass may come too late for a time limit. */
const SLOW_ARCS = 1_000_000;

/** Reports a greedy plan, for a run that is ended before its first pass. It has a search of its own, so it competes with no pass. */
function reportFallback(search: Search): void {
  const terms = new RouteTerms(search.instance);
  const plan = greedyPlan(terms);
  search.offer(objectiveOf(terms, plan), () => movesOf(terms, plan));
  search.report(true);
}

export const adp: Engine<Omit<z.infer<typeof options>, keyof Learning> & Learning, SavedPolicy> = {
  name: 'adp',
  description: "the paper's decomposition in stages on a flow kernel, with values for deferred loads",
  options,
  solve(source, context) {
    const { start, iterations, targetGap } = context.options;
    declineIfTooLarge('adp', source);
    const instance = new IndexedInstance(source);
    if (Number.isFinite(context.deadline) && countArcs(source) > SLOW_ARCS)
      reportFallback(new Search('adp', instance, context));
    const search = new Search('adp', instance, context, targetGap);
    const learner = new StagedLearner(instance, stagesOf(instance), context.options);
    const stop =
      start === 'cold'
        ? train(learner, coldCourse(instance, iterations), search)
        : trainWarm(learner, search, context.random, iterations);
    return search.plan(stop, { valueCurves: valueCurves(instance, learner.truckValues, learner.state.trucks) });
  },
  train: adpPolicy.train,
  policy: adpPolicy.policy,
};
