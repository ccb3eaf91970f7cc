import type { UncertainInstance } from '../../../model/formats/instance.js';
import { withRunner } from '../../run/runner.js';
import { requirePolicy } from '../../simulate/entrant.js';
import { VERIFY_DEFAULTS } from '../defaults.js';
import { emptyTally, hunt } from '../hunt.js';
import { ENDS_IN_TIME } from '../properties.js';
import { SHRINK_HANG_SECONDS, SHRINK_SECONDS } from '../shrink.js';
import type { Failure, Verification, VerifyOptions } from '../verification.js';
import { shrinkUncertain, uncertainInstances } from './cases.js';
import { type Breach, POLICY_PROPERTIES, POLICY_SITUATIONS, type PolicyProperty } from './properties.js';
import { PolicySubject } from './subject.js';

type Options = VerifyOptions<UncertainInstance>;

interface Fault extends Breach {
  property: PolicyProperty;
  instance: UncertainInstance;
}

/** Holds each policy to every property on the same cases, and shrinks its first failure. */
export function verifyPolicies(options: Options): Promise<Verification[]> {
  const { engines, seed = 1, timeLimit = VERIFY_DEFAULTS.timeLimit } = options;
  return withRunner(1, async (pool) => {
    for (const engine of engines) await requirePolicy(pool, engine);
    const verifications: Verification[] = [];
    for (const engine of engines) {
      const verification = await verifyOne(new PolicySubject(pool, engine, seed, timeLimit), options);
      verifications.push(verification);
      await options.onVerified?.(verification);
    }
    return verifications;
  });
}

async function verifyOne(subject: PolicySubject, options: Options): Promise<Verification> {
  const started = performance.now();
  const tally = emptyTally(
    subject.engine,
    POLICY_PROPERTIES.map(({ name }) => name),
    Object.keys(POLICY_SITUATIONS),
  );
  const fault = await hunt(uncertainInstances, options, tally, async (instance): Promise<Fault | undefined> => {
    const meetings = await subject.meet(instance);
    for (const property of POLICY_PROPERTIES) {
      const finding = property.check(meetings, instance);
      if (typeof finding === 'object') return { ...finding, property, instance };
      if (finding === 'holds') tally.held[property.name]++;
    }
    for (const [name, occurs] of Object.entries(POLICY_SITUATIONS))
      if (occurs(meetings, instance)) tally.exercised[name]++;
    return undefined;
  });
  const failure = fault && (await smallest(subject, fault, options));
  return { ...tally, isPolicy: true, failure, seconds: (performance.now() - started) / 1000 };
}

/** Shrinks a fault to one that breaks the same property in a fresh process, as a replay has. */
async function smallest(subject: PolicySubject, first: Fault, { onProgress }: Options): Promise<Failure> {
  const { property } = first;
  const hangs = property.name === ENDS_IN_TIME.name;
  let fault = first;
  const fails = async (instance: UncertainInstance): Promise<boolean> => {
    onProgress?.(subject.engine, `shrinking a case that breaks "${property.name}"`);
    const finding = property.check(await subject.meet(instance), instance);
    if (typeof finding === 'object') fault = { ...finding, property, instance };
    return typeof finding === 'object';
  };
  const failsAfresh = (instance: UncertainInstance): Promise<boolean> => subject.forget().then(() => fails(instance));

  subject.impatient = hangs;
  const shrunk = await shrinkUncertain(first.instance, fails, hangs ? SHRINK_HANG_SECONDS : SHRINK_SECONDS);
  subject.impatient = false;
  if (await recurs(() => failsAfresh(shrunk.instance))) return failureOf(fault, shrunk.minimal);
  // What it remembered of larger cases, or impatience with a slow run, misled the shrinking.
  fault = first;
  if (!(await failsAfresh(first.instance))) {
    const caveat = 'This did not recur in a fresh process, so it depends on earlier cases, on chance or on the clock';
    return failureOf({ ...first, message: `${first.message}. ${caveat}` }, false);
  }
  const minimal = !hangs && (await shrinkUncertain(first.instance, failsAfresh, SHRINK_SECONDS)).minimal;
  return failureOf(fault, minimal);
}

/** A policy that draws from an unseeded source may pass once by luck. */
async function recurs(fails: () => Promise<boolean>): Promise<boolean> {
  return (await fails()) || fails();
}

function failureOf(
  { property: { name, fatal = false }, message, instance, meetings }: Fault,
  minimal: boolean,
): Failure {
  const scenarios = meetings.map(({ scenario }) => scenario);
  return { property: name, message, fatal, instance, scenarios, plan: meetings.at(-1)?.plan, minimal };
}
