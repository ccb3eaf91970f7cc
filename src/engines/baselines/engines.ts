import { z } from 'zod';
import type { Engine, PolicyEngine, SolveContext } from '../../model/engine.js';
import type { Instance } from '../../model/formats/instance.js';
import type { Plan } from '../../model/formats/plan.js';
import { play } from '../../model/uncertain/play.js';
import type { EndValues } from './end-values.js';

// The solver loads on first use, so that `--help` costs nothing.
const loadPolicy = async () => (await import('./rolling-policy.js')).RollingPolicy;

/** With known demand, a policy simply meets the one scenario that there is. */
function withSolve<Options, Learned>(engine: PolicyEngine<Options, Learned>): Engine<Options, Learned> {
  const solve = async (instance: Instance, context: SolveContext<Options>): Promise<Plan> => {
    // Training leaves half of the time for deciding.
    const halfTime = (Date.now() + context.deadline) / 2;
    const learned = (await engine.train?.(instance, { ...context, deadline: halfTime })) as Learned;
    const wasLate = engine.train !== undefined && Date.now() >= halfTime;
    const { plan } = await play(instance, await engine.policy(instance, { ...context, learned }), engine.name);
    return { ...plan, stats: { stopped: wasLate || Date.now() >= context.deadline ? 'time-limit' : 'finished' } };
  };
  return { ...engine, solve };
}

export const myopic = withSolve({
  name: 'myopic',
  description: 'the best plan for each period alone',
  policy: async (instance, { deadline }) => new (await loadPolicy())(instance, 1, null, deadline),
});

const options = z.object({
  lookahead: z.int().min(1).default(4).describe('periods in the window, this one included'),
  end: z
    .enum(['priced', 'free'])
    .default('priced')
    .describe('value what the window leaves by the duals of the mean forecast, or not at all'),
});

export const rolling = withSolve<z.infer<typeof options>, EndValues | null>({
  name: 'rolling',
  description: "the model of the paper's section 3.1 over a moving window, with mean demand for loads not yet known",
  options,
  async train(instance, { options: { lookahead, end }, deadline }) {
    if (end === 'free' || lookahead >= instance.periods) return null;
    return (await import('./end-values.js')).findEndValues(instance, deadline);
  },
  policy: async (instance, { options, learned, deadline }) =>
    new (await loadPolicy())(instance, options.lookahead, learned, deadline),
});
