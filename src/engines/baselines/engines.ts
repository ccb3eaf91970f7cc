import { z } from 'zod';
import { Forecast } from '../../model/uncertain/forecast.js';
import { withSolve } from '../../model/with-solve.js';
import type { EndValues } from './end-values.js';

// The solver loads on first use, so that `--help` costs nothing.
const loadPolicy = async () => (await import('./rolling-policy.js')).RollingPolicy;

export const myopic = withSolve({
  name: 'myopic',
  description: 'the best plan for each period alone',
  policy: async (instance, { random, deadline }) =>
    new (await loadPolicy())(instance, new Forecast(instance, 0, random), 1, null, deadline),
});

const LOOKAHEAD = { mean: 4, sampled: 12 };

const options = z.object({
  lookahead: z
    .int()
    .min(1)
    .optional()
    .describe(
      `periods in the window, this one included (default: ${LOOKAHEAD.mean}, or ${LOOKAHEAD.sampled} with scenarios)`,
    ),
  end: z
    .enum(['priced', 'free'])
    .default('priced')
    .describe('value what the window leaves by the duals of the whole horizon, or not at all'),
  scenarios: z.int().min(1).max(1000).optional().describe('plan over this many sampled futures, not for mean demand'),
});
type Options = z.infer<typeof options>;

function lookaheadOf({ lookahead, scenarios }: Options): number {
  return lookahead ?? (scenarios === undefined ? LOOKAHEAD.mean : LOOKAHEAD.sampled);
}

export const rolling = withSolve<Options, EndValues | null>({
  name: 'rolling',
  description:
    "the model of the paper's section 3.1 over a moving window, with mean or sampled demand for loads not yet known",
  options,
  async train(instance, { options, random, scenarios, deadline }) {
    if (options.end === 'free' || lookaheadOf(options) >= instance.periods) return null;
    const forecast = new Forecast(instance, options.scenarios ?? 0, random, scenarios);
    return (await import('./end-values.js')).findEndValues(instance, forecast, deadline);
  },
  async policy(instance, { options, random, scenarios, learned, deadline }) {
    const forecast = new Forecast(instance, options.scenarios ?? 0, random, scenarios);
    return new (await loadPolicy())(instance, forecast, lookaheadOf(options), learned, deadline);
  },
});
