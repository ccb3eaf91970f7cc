import { setImmediate as breathe } from 'node:timers/promises';
import { formatJson } from '../../io/json.js';
import type { Instance } from '../../model/formats/instance.js';
import { formatMoney } from '../../model/money.js';
import { realise, type Scenario } from '../../model/uncertain/scenario.js';
import { codeVersion } from '../../sandbox/code-version.js';
import { withoutLabel } from '../../sandbox/spec.js';
import type { Tally } from '../compare/compare.js';
import { checkOutcomeAside } from '../run/check-aside.js';
import type { Result } from '../run/run.js';
import type { Runner } from '../run/runner.js';
import { hashOf, hashOfInstance, hashOfValue } from '../store/hash.js';
import { LAYOUTS } from '../store/layout.js';
import type { RunStore } from '../store/run-store.js';
import type { UncertainCase } from './cases.js';
import { Entrant } from './entrant.js';
import { type Hindsight, measure, type SimulationRow } from './rows.js';
import type { Played } from './tasks.js';
import { hindsightOf, isOptimal, type LearnedCharge, learnCharge, regretBoundsOf, regretsOf } from './yardsticks.js';

export interface Simulation {
  cases: readonly UncertainCase[];
  engines: readonly string[];
  hindsight: Hindsight;
  /** Whether to bound each run's regret. The scenarios must be drawn. */
  bound?: boolean;
  /** For each training, each policy's run of a scenario, and each hindsight. */
  timeLimit?: number;
  /** The numbers of the scenarios to run, of each case. */
  scenarios: readonly number[];
  /** Also called once training is over, if that is all done before any run. */
  onTally?(tally: Tally): void;
  /** Gets the rows of each scenario as soon as it is over. */
  onScenario?(rows: readonly SimulationRow[]): void;
  /** Hears why a policy's stored runs are made again. */
  note?(message: string): void;
}

type Mapper = Runner['map'];

const inTurn: Mapper = async (items, work) => {
  const values = [];
  for (const [index, item] of items.entries()) values.push(await work(item, index));
  return values;
};

function once<T>(work: () => Promise<T>): () => Promise<T> {
  let started: Promise<T> | undefined;
  return () => {
    started ??= work();
    return started;
  };
}

/** A case under way. What takes long to learn is learned when the first run or figure that is not stored needs it. */
interface Contest extends UncertainCase {
  /** A hash of all that the case's runs depend on, but for the policy and the scenario. */
  key: string;
  entrants: (() => Promise<Entrant>)[];
  charge(): Promise<LearnedCharge>;
}

class Simulator {
  private readonly code: string[];
  private readonly tally: Tally;
  /** The keys of the runs that the store was thought to hold at the start. */
  private readonly held = new Set<string>();

  constructor(
    private readonly runner: Runner,
    private readonly simulation: Simulation,
    private readonly store: RunStore | undefined,
  ) {
    const { cases, engines, scenarios } = simulation;
    this.code = engines.map((engine) => codeVersion(engine));
    this.tally = { done: 0, reused: 0, total: cases.length * engines.length * scenarios.length };
  }

  async run(): Promise<SimulationRow[]> {
    const { runner, simulation, tally } = this;
    const { cases, engines, scenarios: numbers, onTally } = simulation;
    const missing = await inTurn(cases, (one) => this.takeStock(one));
    tally.done = tally.reused = this.held.size;
    for (const explanation of this.store?.explanations() ?? []) simulation.note?.(explanation);
    onTally?.({ ...tally });

    const inParallel: Mapper = (items, work) => runner.map(items, work);
    // With instances enough for every job, none has to wait for another's training.
    const [across, within] = cases.length >= 2 * runner.jobs ? [inParallel, inTurn] : [inTurn, inParallel];
    const byCase = await across(cases, async (one, at) => {
      const contest = this.open(one);
      await within([...missing[at]], (engine) => contest.entrants[engine]());
      // Training that is over before any run says nothing of their pace.
      if (cases.length === 1 && tally.reused === 0) onTally?.({ ...tally });
      const scenarios = one.scenarios();
      return within(numbers, (number) => this.meetScenario(contest, scenarios[number], number));
    });
    return engines.flatMap((_, index) => byCase.flat().map((rows) => rows[index]));
  }

  private open(one: UncertainCase): Contest {
    const { name, instance, seed, trainScenarios } = one;
    const { engines, timeLimit = null } = this.simulation;
    const train = (engine: string) => Entrant.train(this.runner, { instance, engine, seed, trainScenarios }, timeLimit);
    return {
      ...one,
      key: hashOfValue([name, hashOfInstance(instance), seed, trainScenarios, timeLimit]),
      entrants: engines.map((engine) => once(() => train(engine))),
      charge: once(() => learnCharge(this.runner, { instance, seed }, timeLimit)),
    };
  }

  /** One for each policy. */
  private runKeys({ key }: Contest, scenario: Scenario, number: number): string[] {
    const demand = hashOfValue([key, number, scenario]);
    return this.simulation.engines.map((engine, at) => hashOfValue([demand, withoutLabel(engine), this.code[at]]));
  }

  /** Notes which of a case's runs are stored, and gives the places of the policies that lack some. */
  private async takeStock(one: UncertainCase): Promise<Set<number>> {
    const { engines, scenarios: numbers } = this.simulation;
    if (this.store === undefined) return new Set(engines.keys());
    const [contest, scenarios, missing] = [this.open(one), one.scenarios(), new Set<number>()];
    for (const number of numbers) {
      for (const [at, key] of this.runKeys(contest, scenarios[number], number).entries()) {
        if (this.store.holds(key, engines[at])) this.held.add(`${at} ${key}`);
        else missing.add(at);
      }
      await breathe(); // or a long resume would let the folder's lock go stale
    }
    return missing;
  }

  /** A yardstick depends on its inputs, and on our own code and solvers. */
  private remembered<Figures extends { fault?: string }>(
    inputs: unknown[],
    work: () => Promise<Figures>,
  ): Promise<Figures> {
    return this.store?.remember([codeVersion('ilp'), ...inputs], work) ?? work();
  }

  private async meetScenario(contest: Contest, scenario: Scenario, number: number): Promise<SimulationRow[]> {
    const { runner, simulation, store, tally } = this;
    const { engines, hindsight, timeLimit = null } = simulation;
    const { name, group, options, instance, seed, entrants } = contest;
    const realised = realise(instance, scenario);
    const instanceHash = hashOf(formatJson(realised));
    const { fault, ...ceiling } = await this.remembered(['hindsight', instanceHash, hindsight, timeLimit], () =>
      hindsightOf(runner, realised, { ...simulation, seed }),
    );
    const runs = await inTurn(this.runKeys(contest, scenario, number), async (key, at) => {
      const task = { instance: realised, engine: engines[at], seed, timeLimit: null };
      const job = { key, name, instanceHash, codeVersion: this.code[at], task };
      const stored: Played | undefined = store?.outcomeOf(job);
      const played = stored ?? (await (await entrants[at]()).meet(scenario));
      const result = await checkOutcomeAside(task, played);
      if (stored) store?.reused.add(task.engine);
      else store?.save(job, played, result);
      if (!this.held.has(`${at} ${key}`)) tally.done++;
      const judged = judge(realised, result, played, ceiling.hindsight);
      return { ...judged, runKey: key, planHash: store && judged.plan && hashOf(formatJson(judged.plan)) };
    });

    const plans = runs.map(({ plan }) => plan);
    const inputs = [contest.key, instanceHash, runs.map(({ planHash }) => planHash)];
    const optimal = entrants[engines.findIndex(isOptimal)];
    const regrets =
      optimal &&
      (await this.remembered(['regret', ...inputs], async () => regretsOf(runner, await optimal(), realised, plans)));
    const bounded = !simulation.bound
      ? undefined
      : await this.remembered(['bound', hindsight, ...inputs], async () =>
          regretBoundsOf(runner, await contest.charge(), { instance, realised, plans }, simulation),
        );
    const missing = [
      fault && `no hindsight: ${fault}`,
      regrets?.fault && `no gap to optimal: ${regrets.fault}`,
      bounded?.fault && `no bound: ${bounded.fault}`,
    ];
    const { root, planPath, instancePath } = LAYOUTS.simulate;
    const rows = runs.map(({ plan: _, planHash, ...judged }, at) => ({
      engine: engines[at],
      instanceName: name,
      scenario: number,
      ...judged,
      ...ceiling,
      optimalValue: regrets?.optimalValue ?? null,
      regret: regrets?.regrets[at] ?? null,
      regretBound: bounded?.bounds[at] ?? null,
      plan: planHash ? planPath(root, judged.runKey, planHash) : '',
      instance: store ? instancePath(root, instanceHash) : '',
      message: judged.message ?? missing.filter(Boolean).join('; '),
      ...{ group, familySeed: options ? seed : null, options, instanceHash },
    }));
    simulation.onScenario?.(rows);
    if (tally.done > tally.reused) simulation.onTally?.({ ...tally });
    await breathe();
    return rows;
  }
}

/**
 * Trains each policy once on each instance, and has it meet the scenarios. Runs come from the store where they can, and
 * go into it as they finish. Rows are by engine, instance and scenario.
 */
export function simulate(runner: Runner, simulation: Simulation, store?: RunStore): Promise<SimulationRow[]> {
  return new Simulator(runner, simulation, store).run();
}

/** Only a plan that passes the checker, and does not beat hindsight, gives figures. */
export function judge(instance: Instance, { run, plan }: Result, played: Played, hindsight: number | null) {
  const { secondsPerDecision = null, trainingSeconds = 0 } = played;
  const { objective, timedOut } = run;
  const without = (status: SimulationRow['status'], message: string | undefined) => {
    const figures = { objective: null, servicePercent: null, emptyPercent: null, secondsPerDecision: null };
    return { status, ...figures, trainingSeconds, timedOut, message, plan: undefined };
  };
  if (plan === undefined || objective === null) return without(run.status as SimulationRow['status'], run.message);
  // A relaxation is only as exact as the solver's arithmetic.
  if (hindsight !== null && objective > hindsight + 0.005 + 1e-9 * Math.abs(hindsight)) {
    const facts = `the plan earns ${formatMoney(objective)}, above the hindsight bound of ${formatMoney(hindsight)}`;
    return without('invalid', `contradiction: ${facts}`);
  }
  const figures = { objective, ...measure(instance, plan), secondsPerDecision };
  return { status: 'feasible' as const, ...figures, trainingSeconds, timedOut, message: undefined, plan };
}
