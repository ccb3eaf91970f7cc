import { isDeepStrictEqual } from 'node:util';
import type { Rule } from '../../model/checker/check.js';
import type { Plan } from '../../model/formats/plan.js';
import { floorCents, formatMoney, fromCents, gapPercent, toCents } from '../../model/money.js';
import { isAbove } from '../compare/gate.js';
import { isReference } from '../run/run.js';
import { percent } from '../wording.js';
import { type Finding, type Property, unless } from './hunt.js';
import type { Optimum } from './referee.js';
import type { Trial } from './trial.js';
import { ENDS_IN_TIME, GIVES_A_PLAN } from './verification.js';

const IN_TIME: Property<Trial> = {
  name: ENDS_IN_TIME,
  check: ({ answer, setting }) =>
    unless(!answer.hung, () => `it ran past its --time-limit of ${setting.subject.timeLimit} s, and was ended`),
};

const SOME_PLAN: Property<Trial> = {
  name: GIVES_A_PLAN,
  check({ answer: { run, plan, hung }, setting }) {
    const excused = run.status === 'skipped' || (run.status === 'no-plan' && isReference(setting.subject.engine));
    return hung || excused ? 'does not apply' : unless(plan !== undefined, () => run.message ?? run.status);
  },
};

/** The checker's rules, causes before their effects: a plan with a wrong window often misstates its objective too. */
export const RULE_NAMES: Record<Rule, string> = {
  names: 'known loads',
  lane: 'known lanes',
  window: 'window validity',
  class: 'class compatibility',
  flow: 'flow conservation',
  fleet: 'optional fleet limits',
  'third-party': 'third-party limits',
  demand: 'demand accounting',
  objective: 'true objective',
  bound: 'supported bound',
  optimality: 'status agrees with bound',
};

const CHECKER_RULES = Object.entries(RULE_NAMES).map(
  ([rule, name]): Property<Trial> => ({
    name,
    check({ answer: { plan, violations } }) {
      const violation = violations.find((violation) => violation.rule === rule);
      if (violation !== undefined) return { message: violation.message };
      const lacksBound = plan?.bound === null && (rule === 'bound' || rule === 'optimality');
      return plan === undefined || lacksBound ? 'does not apply' : 'holds';
    },
  }),
);

const UNCHANGED_INPUT: Property<Trial> = {
  name: 'unchanged input',
  check: ({ plan, answer }) =>
    plan === undefined
      ? 'does not apply'
      : unless(!answer.changedInput, () => 'it changed the instance that it was given'),
};

/** What can be judged from one run alone. */
export const VALIDITY: readonly Property<Trial>[] = [IN_TIME, SOME_PLAN, ...CHECKER_RULES, UNCHANGED_INPUT];

export function sayOptimum({ value, provedBy }: Optimum): string {
  return `${provedBy} proves an optimum of ${formatMoney(value)}`;
}

/** A property of the plans that `planOf` picks, on instances whose optimum is proved. */
export function againstOptimum(
  name: string,
  planOf: (trial: Trial) => Plan | undefined,
  check: (plan: Plan, optimum: Optimum, trial: Trial) => Finding | Promise<Finding>,
): Property<Trial> {
  return {
    name,
    async check(trial) {
      const plan = planOf(trial);
      const optimum = plan && (await trial.optimum());
      return plan && optimum ? check(plan, optimum, trial) : 'does not apply';
    },
  };
}

export const HONESTY: readonly Property<Trial>[] = [
  againstOptimum(
    'plan ≤ optimum',
    ({ plan }) => plan,
    ({ objective }, optimum) =>
      unless(objective <= optimum.value, () => {
        const facts = `the checked plan earns ${formatMoney(objective)}, but ${sayOptimum(optimum)}`;
        return `${facts}. The fault is in haulbench, not in the engine: please report it`;
      }),
  ),
  againstOptimum(
    'no false claim of optimality',
    ({ plan }) => (plan?.status === 'optimal' ? plan : undefined),
    ({ objective }, optimum) =>
      unless(
        objective >= optimum.value,
        () => `a plan that earns ${formatMoney(objective)} is called optimal, but ${sayOptimum(optimum)}`,
      ),
  ),
  againstOptimum(
    'optimum ≤ bound',
    ({ plan }) => (plan?.bound === null ? undefined : plan),
    (_, optimum, { answer: { run } }) => {
      const bound = floorCents(Math.min(...[run.bound, run.provedBound].filter((bound) => bound !== null)));
      return unless(
        bound >= toCents(optimum.value),
        () => `the plan's bound is ${formatMoney(fromCents(bound))}, but ${sayOptimum(optimum)}`,
      );
    },
  ),
];

export const SAME_PLAN: Property<Trial> = {
  name: 'same seed, same plan',
  async check(trial) {
    const first = trial.finishedPlan;
    if (first === undefined) return 'does not apply';
    const { run, plan, hung } = await trial.setting.subject.solve(trial.instance);
    if (run.timedOut && !hung) return 'does not apply';
    if (run.objective === null || plan === undefined) {
      return { message: `the first run gave a valid plan, and the second did not: ${hung ? 'it hung' : run.message}` };
    }
    const keys = Object.keys({ ...first, ...plan }) as (keyof Plan)[];
    const differing = keys.filter((key) => key !== 'stats' && !isDeepStrictEqual(first[key], plan[key]));
    return unless(differing.length === 0, () => `two runs with seed ${run.seed} differ in ${differing.join(', ')}`);
  },
};

export const WITHIN_GAP = againstOptimum(
  'within --max-gap',
  ({ plan, setting }) => (setting.maxGap === undefined ? undefined : plan),
  ({ objective }, optimum, { setting: { maxGap = 0 } }) => {
    const gap = gapPercent(optimum.value, objective);
    return unless(!isAbove(gap, maxGap), () => {
      const facts = `the plan earns ${formatMoney(objective)}, but ${sayOptimum(optimum)}`;
      return `${facts}: a gap of ${percent(gap)}, above ${maxGap}%`;
    });
  },
);
