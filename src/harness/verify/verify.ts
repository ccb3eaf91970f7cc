import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/formats/instance.js';
import { gapPercent } from '../../model/money.js';
import { NEEDS_EARLIER_RUNS } from '../run/run.js';
import { requireValidStart, startOf } from '../run/starts.js';
import { SITUATIONS } from './coverage.js';
import { EXACTNESS } from './exactness.js';
import { instances, instancesWithAllTerms } from './generators.js';
import { huntEach, type Target } from './hunt.js';
import { HONESTY, SAME_PLAN, VALIDITY, WITHIN_GAP } from './properties.js';
import { Referee } from './referee.js';
import { shrink } from './shrink.js';
import { type Setting, Subject, Trial } from './trial.js';
import { type HuntOptions, VERIFY_DEFAULTS, type Verification } from './verification.js';

export async function verify(options: HuntOptions): Promise<Verification[]> {
  const { engines, seed = 1, timeLimit = VERIFY_DEFAULTS.timeLimit, maxGap } = options;
  const referee = new Referee(timeLimit);
  const subjects = engines.map((engine) => new Subject(engine, seed, timeLimit));
  try {
    // A bad spec is refused before any run.
    for (const subject of subjects) {
      await subject.open();
      await requireStartFits(subject, options.instances);
    }
    const targets = subjects.map((subject) => targetOf({ subject, referee, maxGap }));
    return await huntEach(targets, options);
  } finally {
    await Promise.all([referee, ...subjects].map((owner) => owner.close()));
  }
}

/** Random cases, and the changed copies that test an exact engine, are not the instance that a start was made for. */
async function requireStartFits({ engine, exact }: Subject, given: HuntOptions['instances']): Promise<void> {
  if ((await startOf(engine)) === undefined) return;
  if (exact || given === undefined) {
    throw new InputError(`${engine}: a start fits one instance, and verify tries others; leave out "start"`);
  }
  for (const instance of given) await requireValidStart(engine, instance);
}

function targetOf(setting: Setting): Target<Instance, Trial> {
  const { subject, maxGap } = setting;
  const asked = [...(subject.exact ? EXACTNESS : []), ...(maxGap === undefined ? [] : [WITHIN_GAP])];
  return {
    engine: subject.engine,
    patience: subject.patience,
    cases: (allTerms) => (allTerms ? instancesWithAllTerms : instances),
    shrink,
    tryOn: (instance) => Trial.of(setting, instance),
    properties: [...VALIDITY, ...HONESTY, SAME_PLAN, ...asked],
    situations: SITUATIONS,
    async gapOf(trial) {
      const optimum = await trial.optimum();
      return optimum && trial.plan ? gapPercent(optimum.value, trial.plan.objective) : undefined;
    },
    evidenceOf: ({ answer }) => ({ plan: answer.plan }),
    forget: () => subject.close(),
    doubted: (message) => `${NEEDS_EARLIER_RUNS}: ${message}`,
  };
}
