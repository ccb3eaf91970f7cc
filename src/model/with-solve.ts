import type { Engine, PolicyEngine, SolveContext } from './engine.js';
import type { Instance } from './formats/instance.js';
import type { Plan } from './formats/plan.js';
import { play } from './uncertain/play.js';

/** With known demand, a policy simply meets the one scenario that there is. */
export function withSolve<Options, Learned>(engine: PolicyEngine<Options, Learned>): Engine<Options, Learned> {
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
