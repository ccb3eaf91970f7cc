import { InputError } from '../../model/errors.js';
import type { Instance, UncertainInstance } from '../../model/formats/instance.js';
import type { Plan } from '../../model/formats/plan.js';
import { formatMoney } from '../../model/money.js';
import { realise, type Scenario } from '../../model/uncertain/scenario.js';
import type { Ending } from '../../sandbox/pool.js';
import { LOAD_SECONDS } from '../../sandbox/stopwatch.js';
import { checkOutcome, timeLimitFor } from '../run/run.js';
import type { Runner } from '../run/runner.js';
import { type Hindsight, measure, type SimulationRow } from './rows.js';
import type { Played, Training } from './tasks.js';

const module = 'harness/simulate/tasks.js';

export interface Simulation {
  instance: UncertainInstance;
  engines: readonly string[];
  scenarios: readonly Scenario[];
  hindsight: Hindsight;
  seed: number;
  /** For each training, each policy's run of a scenario, and each hindsight. */
  timeLimit?: number;
  /** Keeps a checked plan, or a scenario as an instance, and returns its path. */
  save?(kind: 'plans' | 'instances', document: Plan | Instance): Promise<string>;
  /** Called with 0 once training is over, and then after each scenario. */
  onScenario?(done: number): void;
}

type Ceiling = Pick<SimulationRow, 'hindsight' | 'hindsightKind'> & { fault?: string };

/** Refuses bad specs, before anything is trained or written. */
export async function requirePolicies(runner: Runner, { instance, engines, seed }: Simulation): Promise<void> {
  for (const engine of engines) {
    const input = { instance, engine, seed };
    const ending = await runner.call({ module, name: 'describe', input, timeLimit: LOAD_SECONDS, owner: engine });
    if (ending.status === 'done') continue;
    const { status, message } = ending;
    throw new InputError(status === 'refused' ? message : `${engine}: cannot load the engine: ${message}`);
  }
}

/** Trains each policy once, and has all of them meet every scenario. Rows are by engine, and within one by scenario. */
export async function simulate(runner: Runner, simulation: Simulation): Promise<SimulationRow[]> {
  const { instance, engines, scenarios, seed, timeLimit = null, save } = simulation;
  const trainings = await runner.map(engines, (engine) => {
    return runner.call<Training>({
      module,
      name: 'train',
      input: { instance, engine, seed },
      timeLimit,
      owner: engine,
    });
  });
  let done = 0;
  simulation.onScenario?.(done);
  const byScenario = await runner.map(scenarios, async (scenario, number) => {
    const realised = realise(instance, scenario);
    const { fault, ...ceiling } = await hindsightOf(runner, realised, simulation);
    const saved = (await save?.('instances', realised)) ?? '';
    const rows: SimulationRow[] = [];
    for (const [index, engine] of engines.entries()) {
      const played = await meet(runner, simulation, engine, trainings[index], scenario);
      const { plan, ...judged } = judge(realised, engine, seed, played, ceiling);
      rows.push({
        engine,
        scenario: number,
        ...judged,
        ...ceiling,
        trainingSeconds: trainings[index].seconds,
        plan: (plan && (await save?.('plans', plan))) ?? '',
        instance: saved,
        message: judged.message ?? (fault === undefined ? '' : `no hindsight: ${fault}`),
      });
    }
    simulation.onScenario?.(++done);
    return rows;
  });
  return engines.flatMap((_, index) => byScenario.map((rows) => rows[index]));
}

async function meet(
  runner: Runner,
  { instance, seed, timeLimit }: Simulation,
  engine: string,
  training: Ending<Training>,
  scenario: Scenario,
): Promise<Played> {
  const without = (status: 'failed' | 'skipped', message: string, timedOut = false): Played => {
    return { status, message, seconds: 0, timedOut, trace: [] };
  };
  if (training.status !== 'done')
    return without('failed', `training: ${training.message}`, training.status === 'ended');
  if ('declined' in training.value) return without('skipped', training.value.declined);
  const input = { instance, engine, seed, learned: training.value.learned, scenario };
  const ending = await runner.call<Played>({
    module,
    name: 'meet',
    input,
    timeLimit: timeLimit ?? null,
    owner: engine,
  });
  if (ending.status !== 'done') return without('failed', ending.message, ending.status === 'ended');
  return { ...ending.value, timedOut: ending.value.timedOut || training.value.timedOut };
}

/** Only a plan that passes the checker, and does not beat hindsight, gives figures. */
function judge(instance: Instance, engine: string, seed: number, played: Played, { hindsight }: Ceiling) {
  const { run, plan } = checkOutcome({ instance, engine, seed, timeLimit: null }, played);
  const { objective, timedOut } = run;
  const without = (status: SimulationRow['status'], message: string | undefined) => {
    const figures = { objective: null, servicePercent: null, emptyPercent: null, secondsPerDecision: null };
    return { status, ...figures, timedOut, message, plan: undefined };
  };
  if (plan === undefined || objective === null) return without(run.status as SimulationRow['status'], run.message);
  // A relaxation is only as exact as the solver's arithmetic.
  if (hindsight !== null && objective > hindsight + 0.005 + 1e-9 * Math.abs(hindsight)) {
    const facts = `the plan earns ${formatMoney(objective)}, above the hindsight bound of ${formatMoney(hindsight)}`;
    return without('invalid', `contradiction: ${facts}`);
  }
  const figures = { objective, ...measure(instance, plan), secondsPerDecision: played.secondsPerDecision ?? null };
  return { status: 'feasible' as const, ...figures, timedOut, message: undefined, plan };
}

/** The most that any plan could have earned, had all demand been known from the start. */
async function hindsightOf(runner: Runner, instance: Instance, simulation: Simulation): Promise<Ceiling> {
  const none: Ceiling = { hindsight: null, hindsightKind: 'none' };
  if (simulation.hindsight === 'none') return none;
  const timeLimit = timeLimitFor('ilp', simulation.timeLimit);
  if (simulation.hindsight === 'optimum') {
    const { run } = await runner.run({ instance, engine: 'ilp', seed: simulation.seed, timeLimit });
    if (run.provedBound === null) return { ...none, fault: run.message ?? 'no bound within the time limit' };
    return { hindsight: run.provedBound, hindsightKind: run.status === 'optimal' ? 'optimum' : 'bound' };
  }
  const ending = await runner.call<number | null>({ module, name: 'relaxation', input: instance, timeLimit });
  if (ending.status !== 'done') return { ...none, fault: ending.message };
  if (ending.value === null) return { ...none, fault: `not solved within the time limit of ${timeLimit} s` };
  return { hindsight: Number((ending.value / 100).toFixed(4)) + 0, hindsightKind: 'relaxation' };
}
