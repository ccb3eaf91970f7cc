import type { Instance } from '../../model/formats/instance.js';
import type { Plan } from '../../model/formats/plan.js';
import type { Ending } from '../../sandbox/pool.js';
import { parseSpec } from '../../sandbox/spec.js';
import { timeLimitFor } from '../run/run.js';
import type { Runner } from '../run/runner.js';
import type { Lesson } from './bound/learn.js';
import type { BoundedScenario } from './bound/regret-bounds.js';
import { callTask, type Entrant } from './entrant.js';
import type { Hindsight, SimulationRow } from './rows.js';
import type { Regrets } from './tasks.js';

type Ceiling = Pick<SimulationRow, 'hindsight' | 'hindsightKind' | 'hindsightProof'> & { fault?: string };

/** The most that any plan could have earned, had all demand been known from the start. */
export async function hindsightOf(
  runner: Runner,
  instance: Instance,
  { hindsight, seed, timeLimit: chosen }: { hindsight: Hindsight; seed: number; timeLimit?: number },
): Promise<Ceiling> {
  const none: Ceiling = { hindsight: null, hindsightKind: 'none', hindsightProof: '' };
  if (hindsight === 'none') return none;
  const timeLimit = timeLimitFor('ilp', chosen);
  if (hindsight === 'optimum') {
    const { run } = await runner.run({ instance, engine: 'ilp', seed, timeLimit });
    if (run.provedBound === null) return { ...none, fault: run.message ?? 'no bound within the time limit' };
    const hindsightKind = run.status === 'optimal' ? 'optimum' : 'bound';
    return { hindsight: run.provedBound, hindsightKind, hindsightProof: run.proof ?? '' };
  }
  const ending = await callTask(runner, 'relaxation', instance, { timeLimit });
  if (ending.status !== 'done') return { ...none, fault: ending.message };
  if (ending.value === null) return { ...none, fault: `not solved within the time limit of ${timeLimit} s` };
  return { ...none, hindsight: Number((ending.value / 100).toFixed(4)) + 0, hindsightKind: 'relaxation' };
}

/** Decided by the spec, never by the name that a policy gives itself. */
export function isOptimal(engine: string): boolean {
  const { kind, name } = parseSpec(engine);
  return kind === 'built-in' && name === 'optimal';
}

/** Holds the checked plans of one scenario to the best possible policy. Without that policy there are no figures. */
export async function regretsOf(
  runner: Runner,
  optimal: Entrant,
  realised: Instance,
  plans: (Plan | undefined)[],
): Promise<Regrets & { fault?: string }> {
  const none = { optimalValue: null, regrets: plans.map(() => null) };
  if (optimal.learned === undefined) return none;
  const input = { instance: optimal.entry.instance, learned: optimal.learned, realised, plans };
  const ending = await callTask(runner, 'regrets', input, { timeLimit: null });
  return ending.status === 'done' ? ending.value : { ...none, fault: ending.message };
}

/** The weights of what hindsight pays for its foresight, or why there are none. */
export type LearnedCharge = Ending<Float32Array>;

/** Learning that the time limit cuts short gives a looser bound, never a false one. */
export function learnCharge(runner: Runner, input: Lesson, timeLimit: number | null): Promise<LearnedCharge> {
  return runner.call({ module: 'harness/simulate/bound/learn.js', name: 'learnWeights', input, timeLimit });
}

/** Holds the checked plans of one scenario to the charged hindsight, in money. */
export async function regretBoundsOf(
  runner: Runner,
  charge: LearnedCharge,
  scenario: Pick<BoundedScenario, 'instance' | 'realised' | 'plans'>,
  { hindsight, timeLimit: chosen }: { hindsight: Hindsight; timeLimit?: number },
): Promise<{ bounds: (number | null)[]; fault?: string }> {
  if (charge.status !== 'done') return { bounds: [], fault: charge.message };
  const timeLimit = timeLimitFor('ilp', chosen);
  const input: BoundedScenario = { ...scenario, weights: charge.value, isWhole: hindsight === 'optimum' };
  const call = { module: 'harness/simulate/bound/regret-bounds.js', name: 'regretBounds', input, timeLimit };
  const ending = await runner.call<(number | null)[] | null>(call);
  if (ending.status !== 'done') return { bounds: [], fault: ending.message };
  if (ending.value === null) return { bounds: [], fault: `not solved within the time limit of ${timeLimit} s` };
  return { bounds: ending.value.map((cents) => cents && Number((cents / 100).toFixed(4))) };
}
