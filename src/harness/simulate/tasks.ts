// What a simulation runs on the pool's threads.

import { NoPlanError, type SolveContext } from '../../model/engine.js';
import { messageOf } from '../../model/errors.js';
import type { Instance, UncertainInstance } from '../../model/formats/instance.js';
import { IndexedInstance } from '../../model/indexed.js';
import { createRandom } from '../../model/random.js';
import { play } from '../../model/uncertain/play.js';
import { realise, type Scenario } from '../../model/uncertain/scenario.js';
import type { CallContext } from '../../sandbox/pool.js';
import type { Outcome } from '../run/run.js';
import { loadPolicyEngine } from './load-policy.js';
import { readPolicyFor } from './policy-file.js';

export interface Entrant {
  instance: UncertainInstance;
  engine: string;
  seed: number;
}

export type Training = { learned: unknown; timedOut: boolean } | { declined: string };
export type Played = Outcome & { secondsPerDecision?: number };

function contextOf(options: unknown, seed: number, deadline: number, use: string): SolveContext<unknown> {
  return { options, seed, random: createRandom(seed, use), deadline, progress: () => undefined };
}

/** Refuses a bad spec or policy file before any run. */
export async function describe({ instance, engine }: Entrant): Promise<void> {
  const { policyFile } = await loadPolicyEngine(engine);
  if (policyFile !== undefined) await readPolicyFor(policyFile, instance);
}

export async function train({ instance, engine: spec, seed }: Entrant, { deadline }: CallContext): Promise<Training> {
  const { engine, options, policyFile } = await loadPolicyEngine(spec);
  if (policyFile !== undefined) return { learned: await readPolicyFor(policyFile, instance), timedOut: false };
  try {
    const learned = await engine.train?.(instance, contextOf(options, seed, deadline, 'training'));
    return { learned, timedOut: Date.now() >= deadline };
  } catch (error) {
    if (error instanceof NoPlanError && error.status === 'skipped') return { declined: error.message };
    throw error;
  }
}

/** The scenario's number is not among the inputs, so the plan cannot depend on it. */
export async function meet(
  { instance, engine: spec, seed, learned, scenario }: Entrant & { learned: unknown; scenario: Scenario },
  { deadline }: CallContext,
): Promise<Played> {
  const { engine, options } = await loadPolicyEngine(spec);
  const realised = realise(structuredClone(instance), scenario);
  const started = performance.now();
  const ending = () => ({ seconds: (performance.now() - started) / 1000, timedOut: Date.now() >= deadline, trace: [] });
  try {
    const policy = await engine.policy(instance, { ...contextOf(options, seed, deadline, 'policy'), learned });
    if (typeof policy?.decide !== 'function') throw new Error('policy must return an object with a decide method');
    return { status: 'plan', ...(await play(realised, policy, engine.name)), ...ending() };
  } catch (error) {
    return { status: error instanceof NoPlanError ? error.status : 'failed', message: messageOf(error), ...ending() };
  }
}

/** The value of the linear relaxation in cents, or null when the time is up. */
export async function relaxation(instance: Instance, { deadline }: CallContext): Promise<number | null> {
  const { formulate } = await import('../../engines/ilp/formulation.js');
  const { relax, requireRoom } = await import('../../engines/baselines/relax.js');
  requireRoom(instance, 'use --hindsight none');
  return relax(formulate(new IndexedInstance(instance)).model, deadline)?.value ?? null;
}
