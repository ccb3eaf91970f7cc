import { z } from 'zod';
import { withSolve } from '../../model/uncertain/with-solve.js';
import type { EndValues } from './end-values.js';

// The solver loads on first use, so that `--help` costs nothing.
const loadPolicy = async () => (await import('./rolling-policy.js')).RollingPolicy;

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
