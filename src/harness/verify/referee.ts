import type { Instance } from '../../model/formats/instance.js';
import { countArcs } from '../../model/formats/limits.js';
import { hashOf } from '../../model/hash.js';
import { fromCents } from '../../model/money.js';
import type { SolverName } from '../../solvers/index.js';
import type { Run } from '../run/run.js';
import { Runner } from '../run/runner.js';
import { bruteForce } from './brute-force.js';

export const BRUTE_FORCE = 'the brute-force search';
export const FIRST_SOLVER: SolverName = 'highs';
const LEAST_SECONDS = 10;
const MOST_FULL_ARCS = 50_000;

export interface Optimum {
  /** Money. */
  value: number;
  provedBy: typeof BRUTE_FORCE | SolverName;
  witness?: Witness;
}

/** A solver, on the network of events or on the full model. */
export interface Witness {
  solver: SolverName;
  reduce: boolean;
}

/** What an engine is judged against. Its solvers run in a process that the engine under test never touches. */
export class Referee {
  private readonly runner = new Runner();
  /** By the instance's hash, since every engine meets the same cases. */
  private readonly optima = new Map<string, Optimum>();

  /** Seconds for each solver. The one whose proof stands in for the brute-force search gets at least ten. */
  constructor(private readonly timeLimit: number) {}

  async ask({ solver, reduce }: Witness, instance: Instance, timeLimit = this.timeLimit): Promise<Run> {
    const engine = `ilp:solver=${solver},reduce=${reduce}`;
    return (await this.runner.run({ instance, engine, seed: 1, timeLimit })).run;
  }

  /** Null unless it is proved: a solver's best plan without a matching bound is no optimum. */
  async optimum(instance: Instance): Promise<Optimum | null> {
    const key = hashOf(JSON.stringify(instance));
    const optimum = this.optima.get(key) ?? (await this.prove(instance));
    if (optimum) this.optima.set(key, optimum);
    return optimum;
  }

  private async prove(instance: Instance): Promise<Optimum | null> {
    const cents = bruteForce(instance);
    if (cents !== null) return { value: fromCents(cents), provedBy: BRUTE_FORCE };
    // On the full model where that is small, so that the reduction is not its own judge.
    const witness = { solver: FIRST_SOLVER, reduce: countArcs(instance) > MOST_FULL_ARCS };
    const { status, objective } = await this.ask(witness, instance, Math.max(this.timeLimit, LEAST_SECONDS));
    return status === 'optimal' && objective !== null ? { value: objective, provedBy: FIRST_SOLVER, witness } : null;
  }

  close(): Promise<void> {
    return this.runner.close();
  }
}
