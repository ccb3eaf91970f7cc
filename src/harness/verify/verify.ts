import type { Instance } from '../../model/formats/instance.js';
import { gapPercent } from '../../model/money.js';
import { NEEDS_EARLIER_RUNS } from '../run/run.js';
import { SITUATIONS } from './coverage.js';
import { VERIFY_DEFAULTS } from './defaults.js';
import { EXACTNESS } from './exactness.js';
import { instances as generated } from './generators.js';
import { emptyTally, hunt } from './hunt.js';
import { ENDS_IN_TIME, HONESTY, SAME_PLAN, VALIDITY, WITHIN_GAP } from './properties.js';
import { type Fault, firstFault, type Property } from './property.js';
import { Referee } from './referee.js';
import { SHRINK_HANG_SECONDS, SHRINK_SECONDS, shrink } from './shrink.js';
import { Subject } from './subject.js';
import { type Setting, Trial } from './trial.js';
import type { Failure, Verification, VerifyOptions } from './verification.js';

function propertiesFor({ subject, maxGap }: Setting): Property[] {
  const asked = [...(subject.exact ? EXACTNESS : []), ...(maxGap === undefined ? [] : [WITHIN_GAP])];
  return [...VALIDITY, ...HONESTY, SAME_PLAN, ...asked];
}

/** Holds each engine to every property on the same cases, and shrinks its first failure. */
export async function verify(options: VerifyOptions): Promise<Verification[]> {
  const { engines, seed = 1, timeLimit = VERIFY_DEFAULTS.timeLimit, maxGap } = options;
  const referee = new Referee(timeLimit);
  const subjects = engines.map((engine) => new Subject(engine, seed, timeLimit));
  try {
    // A bad spec is refused before any run.
    for (const subject of subjects) await subject.open();
    const verifications: Verification[] = [];
    for (const subject of subjects) {
      const verification = await verifyOne({ subject, referee, maxGap }, options);
      verifications.push(verification);
      await options.onVerified?.(verification);
      await subject.close();
    }
    return verifications;
  } finally {
    await Promise.all([referee, ...subjects].map((owner) => owner.close()));
  }
}

async function verifyOne(setting: Setting, options: VerifyOptions): Promise<Verification> {
  const properties = propertiesFor(setting);
  const tally = emptyTally(
    setting.subject.engine,
    properties.map(({ name }) => name),
    Object.keys(SITUATIONS),
  );
  const started = performance.now();
  const fault = await hunt(generated, options, tally, async (instance) => {
    const trial = await Trial.of(setting, instance);
    const found = await firstFault(trial, properties, ({ name }) => tally.held[name]++);
    if (found === undefined) await count(trial, tally);
    return found;
  });
  if (fault !== undefined) tally.failure = await smallest(fault, options.onProgress);
  return { ...tally, seconds: (performance.now() - started) / 1000 };
}

async function count(trial: Trial, { exercised, gaps }: Verification): Promise<void> {
  for (const [name, occurs] of Object.entries(SITUATIONS)) if (await occurs(trial)) exercised[name]++;
  const optimum = await trial.optimum();
  if (optimum === null || trial.plan === undefined) return;
  const gap = gapPercent(optimum.value, trial.plan.objective);
  gaps.cases++;
  if (gap === 0) gaps.optimal++;
  gaps.worstPercent = Math.max(gaps.worstPercent ?? 0, gap);
}

/** Shrinks a fault, keeping to the property that it broke. */
async function smallest(first: Fault, onProgress: VerifyOptions['onProgress']): Promise<Failure> {
  const { property, trial } = first;
  const { subject } = trial.setting;
  const hangs = property === ENDS_IN_TIME;
  let fault = first;
  const fails = async (instance: Instance): Promise<boolean> => {
    onProgress?.(subject.engine, `shrinking a case that breaks "${property.name}"`);
    const found = await firstFault(await Trial.of(trial.setting, instance), [property]);
    if (found?.property === property) fault = found;
    return found?.property === property;
  };

  subject.impatient = hangs;
  let { instance, minimal } = await shrink(trial.instance, fails, hangs ? SHRINK_HANG_SECONDS : SHRINK_SECONDS);
  subject.impatient = false;
  // The last word goes to what a replay has: a fresh process, and the full time limit.
  const failsAfresh = (candidate: Instance): Promise<boolean> => subject.close().then(() => fails(candidate));
  let recurs = await failsAfresh(instance);
  if (!recurs && fault !== first) {
    recurs = await failsAfresh(trial.instance);
    if (recurs || hangs) minimal = false;
    if (!recurs && hangs) fault = first;
  }

  const { name, fatal = false } = property;
  const shown = fault.trial;
  const message = recurs ? fault.message : `${NEEDS_EARLIER_RUNS}: ${fault.message}`;
  return { property: name, message, fatal, instance: shown.instance, plan: shown.answer.plan, minimal };
}
