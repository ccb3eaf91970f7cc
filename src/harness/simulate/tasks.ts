// What a simulation runs in the pool's processes.

import type { Values } from '../../engines/optimal/induction.js';
import { OptimalPolicy } from '../../engines/optimal/optimal-policy.js';
import { regretOf } from '../../engines/optimal/regret.js';
import { StateSpace } from '../../engines/optimal/state-space.js';
import { NoPlanError, type TrainContext } from '../../model/engine.js';
import { InputError, messageOf } from '../../model/errors.js';
import type { Instance, UncertainInstance } from '../../model/formats/instance.js';
import type { Plan } from '../../model/formats/plan.js';
import { IndexedInstance } from '../../model/indexed.js';
import { createRandom } from '../../model/random.js';
import { play } from '../../model/uncertain/play.js';
import { realise, type Scenario } from '../../model/uncertain/scenario.js';
import { requireExecutable } from '../../sandbox/executable.js';
import { defaultExportOf } from '../../sandbox/plugins.js';
import type { CallContext } from '../../sandbox/pool.js';
import { parseSpec } from '../../sandbox/spec.js';
import type { Outcome } from '../run/run.js';
import { loadPolicyEngine } from './load-policy.js';
import { readPolicyFor } from './policy-file.js';
import { PolicyProgram } from './policy-program.js';

export interface Entry {
  instance: UncertainInstance;
  engine: string;
  seed: number;
  /** What the policy learns from and draws its futures from, in place of Poisson counts. */
  trainScenarios?: readonly Scenario[];
}

interface Meeting extends Entry {
  learned: unknown;
  scenario: Scenario;
  timeLimit: number | null;
}

export type Training = { learned: unknown; timedOut: boolean } | { declined: string };
export type Played = Outcome & { secondsPerDecision?: number; trainingSeconds?: number };

/** In money. */
export interface Regrets {
  optimalValue: number | null;
  regrets: (number | null)[];
}

function contextOf(
  { seed, trainScenarios: scenarios }: Entry,
  options: unknown,
  deadline: number,
  use: string,
): TrainContext<unknown> {
  return {
    options,
    seed,
    random: createRandom(seed, use),
    deadline,
    progress: () => undefined,
    ...(scenarios && { scenarios }),
  };
}

/** Refuses a bad spec, a policy file that does not fit, or an instance too large for `optimal`. Returns warnings. */
export async function describe({ engine, instance }: Partial<Entry> & { engine: string }): Promise<string[]> {
  const { kind, name } = parseSpec(engine);
  const warnings: string[] = [];
  if (kind === 'executable') {
    await requireExecutable(name);
    return warnings;
  }
  const { policyFile } = await loadPolicyEngine(engine);
  if (instance === undefined) return warnings;
  if (policyFile !== undefined) await readPolicyFor(policyFile, instance, (warning) => warnings.push(warning));
  try {
    if (kind === 'built-in' && name === 'optimal') new StateSpace(instance).reachable();
  } catch (error) {
    throw error instanceof NoPlanError ? new InputError(`${instance.name}: ${error.message}`) : error;
  }
  return warnings;
}

export async function isOnlyPolicy(path: string): Promise<boolean> {
  const plugin = await defaultExportOf(path);
  return typeof plugin?.policy === 'function' && plugin.solve === undefined;
}

export async function train(entry: Entry, { deadline }: CallContext): Promise<Training> {
  const { instance, engine: spec } = entry;
  if (parseSpec(spec).kind === 'executable') return { learned: undefined, timedOut: false };
  const { engine, options, policyFile } = await loadPolicyEngine(spec);
  if (policyFile !== undefined) return { learned: await readPolicyFor(policyFile, instance), timedOut: false };
  try {
    const learned = await engine.train?.(instance, contextOf(entry, options, deadline, 'training'));
    return { learned, timedOut: Date.now() >= deadline };
  } catch (error) {
    if (error instanceof NoPlanError && error.status === 'skipped') return { declined: error.message };
    throw error;
  }
}

async function playModule(meeting: Meeting, realised: Instance, deadline: number) {
  const { instance, engine: spec, learned } = meeting;
  const { engine, options } = await loadPolicyEngine(spec);
  // The policy may change the instance that it is given, but not when it learns of a load.
  const timing = { ...instance, loads: instance.loads.map((load) => ({ ...load })) };
  const policy = await engine.policy(instance, { ...contextOf(meeting, options, deadline, 'policy'), learned });
  if (typeof policy?.decide !== 'function') throw new Error('policy must return an object with a decide method');
  return play(realised, policy, engine.name, timing);
}

async function playProgram(meeting: Meeting, realised: Instance, deadline: number) {
  const { instance, engine, seed, timeLimit, trainScenarios } = meeting;
  const program = new PolicyProgram(engine, seed, timeLimit, deadline);
  try {
    const { loadedFiles } = await program.begin(instance, trainScenarios);
    const played = await play(realised, program, engine, instance);
    await program.finish(instance.periods - 1);
    if (Array.isArray(loadedFiles)) played.plan.stats = { ...played.plan.stats, loadedFiles };
    return played;
  } finally {
    await program.close();
  }
}

/** The scenario's number is not among the inputs, so the plan cannot depend on it. */
export async function meet(meeting: Meeting, { deadline, noteError }: CallContext): Promise<Played> {
  const realised = realise(structuredClone(meeting.instance), meeting.scenario);
  const playOut = parseSpec(meeting.engine).kind === 'executable' ? playProgram : playModule;
  const started = performance.now();
  const ending = () => ({ seconds: (performance.now() - started) / 1000, timedOut: Date.now() >= deadline, trace: [] });
  try {
    return { status: 'plan', ...(await playOut(meeting, realised, deadline)), ...ending() };
  } catch (error) {
    noteError(error);
    return { status: error instanceof NoPlanError ? error.status : 'failed', message: messageOf(error), ...ending() };
  }
}

export async function regrets(input: {
  instance: UncertainInstance;
  /** By `optimal`. */
  learned: unknown;
  realised: Instance;
  plans: (Plan | undefined)[];
}): Promise<Regrets> {
  const optimal = new OptimalPolicy(input.instance, input.learned as Values[]);
  const regrets: (number | null)[] = [];
  for (const plan of input.plans) regrets.push(plan ? (await regretOf(optimal, input.realised, plan)) / 100 : null);
  return { optimalValue: optimal.expectedProfit / 100 + 0, regrets };
}

/** The value of the linear relaxation in cents, or null when the time is up. */
export async function relaxation(instance: Instance, { deadline }: CallContext): Promise<number | null> {
  const { formulate } = await import('../../engines/ilp/formulation.js');
  const { relax, requireRoom } = await import('../../engines/baselines/relax.js');
  requireRoom(instance, 'use --hindsight none');
  return relax(formulate(new IndexedInstance(instance)).model, deadline)?.value ?? null;
}
