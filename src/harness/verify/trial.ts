import type { Instance } from '../../model/formats/instance.js';
import type { Plan } from '../../model/formats/plan.js';
import { checkOutcomeAside } from '../run/check-aside.js';
import { isReference, type Result, type Task } from '../run/run.js';
import { Runner } from '../run/runner.js';
import { Patience } from './hunt.js';
import type { Optimum, Referee } from './referee.js';

export interface Answer extends Result {
  /** The engine was still running well past its time limit, and was ended. */
  hung: boolean;
}

/** The engine under test, in a process that nothing else uses. */
export class Subject {
  exact = false;
  readonly patience: Patience;
  private runner: Runner | undefined;

  constructor(
    readonly engine: string,
    readonly seed: number,
    readonly timeLimit: number,
  ) {
    this.patience = new Patience(timeLimit);
  }

  /** Loads the engine ahead of any run, so that loading is not held against its time limit. */
  async open(): Promise<Runner> {
    if (this.runner !== undefined) return this.runner;
    this.runner = new Runner();
    this.exact = (await this.runner.describe(this.engine)).exact;
    return this.runner;
  }

  async solve(instance: Instance): Promise<Answer> {
    const runner = await this.open();
    const task: Task = {
      instance,
      engine: this.engine,
      seed: this.seed,
      timeLimit: this.timeLimit,
      watchesInput: true,
    };
    // Solvers are known to overrun, and the runner deals with that.
    if (isReference(this.engine)) return { ...(await runner.run(task)), hung: false };

    const { outcome, wasEnded: hung } = await runner.attempt(task, undefined, { patience: this.patience.seconds });
    if (!hung) this.patience.sawEnd(outcome.seconds);
    return { ...(await checkOutcomeAside(task, outcome)), hung };
  }

  async close(): Promise<void> {
    await this.runner?.close();
    this.runner = undefined;
  }
}

/** What stays the same from one case to the next. */
export interface Setting {
  subject: Subject;
  referee: Referee;
  maxGap?: number;
}

/** One engine's answer to one instance, with what the properties need to judge it. */
export class Trial {
  private proved: Promise<Optimum | null> | undefined;

  private constructor(
    readonly setting: Setting,
    readonly instance: Instance,
    readonly answer: Answer,
  ) {}

  static async of(setting: Setting, instance: Instance): Promise<Trial> {
    return new Trial(setting, instance, await setting.subject.solve(instance));
  }

  /** Null when nothing proves it, or when there is no plan to hold against it. */
  async optimum(): Promise<Optimum | null> {
    if (this.plan === undefined) return null;
    this.proved ??= this.setting.referee.optimum(this.instance);
    return this.proved;
  }

  /** The engine's plan, if it is valid. */
  get plan(): Plan | undefined {
    return this.answer.run.objective === null ? undefined : this.answer.plan;
  }

  /** The engine's plan, if it is valid and the clock did not cut it short. */
  get finishedPlan(): Plan | undefined {
    return this.answer.run.timedOut ? undefined : this.plan;
  }

  /** The plan of an exact engine, which must be optimal. Only `ilp` may excuse itself, when its solver proved nothing. */
  get exactPlan(): Plan | undefined {
    const { engine, exact } = this.setting.subject;
    return exact && (this.answer.run.claimsOptimal || !isReference(engine)) ? this.finishedPlan : undefined;
  }
}
