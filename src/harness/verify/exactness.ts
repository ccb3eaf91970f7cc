import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/formats/instance.js';
import { parseInstance } from '../../model/formats/instance-schema.js';
import { formatMoney, toCents } from '../../model/money.js';
import { SOLVER_NAMES } from '../../solvers/index.js';
import type { Run } from '../run/run.js';
import { type Edit, edited } from './edits.js';
import { type Finding, firstFault, type Property, unless } from './hunt.js';
import { againstOptimum, sayOptimum, VALIDITY } from './properties.js';
import { FIRST_SOLVER, type Witness } from './referee.js';
import { RELATIONS, type Relation } from './relations.js';
import { Trial } from './trial.js';

const REACHES_OPTIMUM = againstOptimum(
  'reaches the optimum',
  ({ exactPlan }) => exactPlan,
  ({ objective }, optimum) =>
    unless(
      objective >= optimum.value,
      () => `the engine is declared exact and its plan earns ${formatMoney(objective)}, but ${sayOptimum(optimum)}`,
    ),
);

type Claim = Pick<Run, 'objective' | 'provedBound'> & { who: string };

/**
 * No plan may be above anyone's bound. That needs no proved optimum, so it also holds the solvers against each other
 * where counts are too large for their word. One that proves nothing contradicts nobody unless its plan does.
 */
function agreement(name: string, witnesses: Witness[]): Property<Trial> {
  return {
    name,
    async check(trial) {
      const { instance, finishedPlan, answer, setting } = trial;
      if (finishedPlan === undefined) return 'does not apply';
      const optimum = await trial.optimum();
      const claims: Claim[] = [
        optimum
          ? { who: optimum.provedBy, objective: optimum.value, provedBound: optimum.value }
          : { ...answer.run, who: 'the engine' },
      ];
      const disagree = (finding: string): Finding => ({
        message: `${finding}. The fault is in haulbench: please report it`,
      });
      let bounds = 0;
      for (const witness of witnesses.filter((witness) => !isDeepStrictEqual(witness, optimum?.witness))) {
        const run = await setting.referee.ask(witness, instance);
        const who = `${witness.solver} on the ${witness.reduce ? 'network of events' : 'full model'}`;
        if (run.status === 'failed' || run.status === 'invalid') return disagree(`${who} fails (${run.message})`);
        if (run.provedBound !== null) bounds++;
        claims.push({ ...run, who });
      }
      for (const { who, objective } of claims) {
        for (const { who: other, provedBound } of claims) {
          if (objective === null || provedBound === null || objective <= provedBound) continue;
          return disagree(
            `${who} earns ${formatMoney(objective)}, but ${other} bounds it by ${formatMoney(provedBound)}`,
          );
        }
      }
      return bounds > 0 ? 'holds' : 'does not apply';
    },
  };
}

const MODELS_AGREE = agreement(
  'the reduced and full ILP agree',
  [true, false].map((reduce) => ({ solver: FIRST_SOLVER, reduce })),
);
const SOLVERS_AGREE = agreement(
  'the solvers agree',
  SOLVER_NAMES.filter((solver) => solver !== FIRST_SOLVER).map((solver) => ({ solver, reduce: true })),
);

/** Undefined when the edit takes the instance past the format's limits. */
function variantOf(instance: Instance, edit: Edit): Instance | undefined {
  try {
    return parseInstance(edited(instance, edit));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function relationHolds({ name, change, edit, appliesTo = () => true, holds }: Relation): Property<Trial> {
  return {
    name,
    async check({ exactPlan: before, instance, setting }) {
      const variant = before && appliesTo(instance) ? variantOf(instance, edit) : undefined;
      if (before === undefined || variant === undefined) return 'does not apply';
      const trial = await Trial.of(setting, variant);
      const fault = await firstFault(trial, VALIDITY);
      const after = trial.exactPlan;
      if (fault !== undefined || after === undefined) return fault ?? 'does not apply';
      return unless(holds(toCents(before.objective), toCents(after.objective), instance), () => {
        return `its optimum is ${formatMoney(before.objective)}, but ${formatMoney(after.objective)} after ${change}`;
      });
    },
  };
}

/** What only an engine that declares itself `exact` is held to. */
export const EXACTNESS: readonly Property<Trial>[] = [
  REACHES_OPTIMUM,
  MODELS_AGREE,
  SOLVERS_AGREE,
  ...RELATIONS.map(relationHolds),
];
