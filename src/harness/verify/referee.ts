import type { Instance } from '../../model/formats/instance.js';
import { fromCents } from '../../model/money.js';
import type { SolverName } from '../../solvers/index.js';
import type { Run } from '../run/run.js';
import { Runner } from '../run/runner.js';
import { bruteForce } from './brute-force.js';

export const BRUTE_FORCE = 'the brute-force search';
const FIRST_SOLVER: SolverName = 'highs';
const LEAST_SECONDS = 10;

export interface Optimum {
  /** Money. */
  value: number;
  provedBy: typeof BRUTE_FORCE | SolverName;
}

/** What an engine is judged against. Its solvers run on a thread that the engine under test never touches. */
export class Referee {
  private readonly runner = new Runner();

  /** Seconds for each solver. The one whose proof stands in for the brute-force search gets at least ten. */
  constructor(private readonly timeLimit: number) {}

  async ask(solver: SolverName, instance: Instance, timeLimit = this.timeLimit): Promise<Run> {
    return (await this.runner.run({ instance, engine: `ilp:solver=${solver}`, seed: 1, timeLimit })).run;
  }

  /** Null unless it is proved: a solver's best plan without a matching bound is no optimum. */
  async optimum(instance: Instance): Promise<Optimum | null> {
    const cents = bruteForce(instance);
    if (cents !== null) return { value: fromCents(cents), provedBy: BRUTE_FORCE };
    const { status, objective } = await this.ask(FIRST_SOLVER, instance, Math.max(this.timeLimit, LEAST_SECONDS));
    return status === 'optimal' && objective !== null ? { value: objective, provedBy: FIRST_SOLVER } : null;
  }

  close(): Promise<void> {
    return this.runner.close();
  }
}
