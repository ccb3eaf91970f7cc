import type { UncertainInstance } from '../../../model/formats/instance.js';
import { realise } from '../../../model/uncertain/scenario.js';
import type { Pool } from '../../../sandbox/pool.js';
import { checkOutcome } from '../../run/run.js';
import { withRunner } from '../../run/runner.js';
import { Entrant, requirePolicy } from '../../simulate/entrant.js';
import { huntEach, Patience, type Target } from '../hunt.js';
import { type HuntOptions, VERIFY_DEFAULTS, type Verification } from '../verification.js';
import { scenariosFor, shrinkUncertain, uncertainInstances } from './cases.js';
import { type Meeting, POLICY_PROPERTIES, POLICY_SITUATIONS, type PolicyTrial } from './properties.js';

export function verifyPolicies(options: HuntOptions<UncertainInstance>): Promise<Verification[]> {
  const { engines } = options;
  return withRunner(1, async (pool) => {
    for (const engine of engines) await requirePolicy(pool, engine);
    const targets = engines.map((engine) => targetOf(pool, engine, options));
    return huntEach(targets, options);
  });
}

function targetOf(
  pool: Pool,
  engine: string,
  options: HuntOptions<UncertainInstance>,
): Target<UncertainInstance, PolicyTrial> {
  const { seed = 1, timeLimit = VERIFY_DEFAULTS.timeLimit } = options;
  const patience = new Patience(timeLimit);

  /** Runs the scenarios as `simulate` does, up to the first without a plan. The last is after a training of its own. */
  const tryOn = async (instance: UncertainInstance): Promise<PolicyTrial> => {
    const control = { patience: patience.seconds };
    const scenarios = scenariosFor(instance, seed);
    const meetings: Meeting[] = [];
    let entrant: Entrant | undefined;
    for (const [index, scenario] of scenarios.entries()) {
      if (entrant === undefined || index === scenarios.length - 1) {
        entrant = await Entrant.train(pool, { instance, engine, seed }, timeLimit, control);
      }
      const played = await entrant.meet(scenario, control);
      const hung = played.status === 'failed' && played.timedOut;
      if (!hung) patience.sawEnd(played.seconds, entrant.training.seconds);
      const task = { instance: realise(instance, scenario), engine, seed, timeLimit };
      meetings.push({ ...checkOutcome(task, played), hung, scenario });
      if (played.status !== 'plan') break;
    }
    return { instance, meetings };
  };

  return {
    engine,
    isPolicy: true,
    patience,
    cases: uncertainInstances,
    shrink: shrinkUncertain,
    tryOn,
    properties: POLICY_PROPERTIES,
    situations: POLICY_SITUATIONS,
    evidenceOf: ({ meetings }) => ({
      scenarios: meetings.map(({ scenario }) => scenario),
      plan: meetings.at(-1)?.plan,
    }),
    forget: () => pool.discard(engine),
    doubted: (message) =>
      `${message}. This did not recur in a fresh process, so it depends on earlier cases, on chance or on the clock`,
  };
}
