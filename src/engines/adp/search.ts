import { z } from 'zod';
import type { SolveContext } from '../../model/engine.js';
import type { Plan } from '../../model/formats/plan.js';
import type { IndexedInstance } from '../../model/indexed.js';
import { fromCents, gapPercent } from '../../model/money.js';
import { buildPlan, type IndexedMove } from '../../model/plan-builder.js';

/** Load prices in money, and the bound in cents that they prove. */
export interface Certificate {
  prices: ArrayLike<number>;
  /** The loads that the bound lets no truck take too often. */
  remembered?: readonly number[];
  bound: number;
}

export type Stop = 'optimal' | 'target-gap' | 'time-limit' | 'iterations' | 'converged';

export const targetGapOption = z
  .number()
  .min(0)
  .default(0)
  .describe('stop once the plan is proved within this percentage of the optimum');

const LOOSE_GAP = 1;
/** Interim plans are at least this many milliseconds apart, and take at most a twentieth of the time. */
const INTERIM_PAUSE = 100;
const INTERIM_SHARE = 0.05;

/** What every ADP engine keeps while it runs: the best plan and bound so far, and the cost of its subproblems. */
export class Search {
  objective = Number.NEGATIVE_INFINITY;
  certificate: Certificate | undefined;
  iterations = 0;
  moves: readonly IndexedMove[] = [];
  private readonly spent = { subproblems: 0, seconds: 0, work: 0 };
  /** Whether the clock has cut anything short. */
  interrupted = false;
  private hasNews = false;
  private nextInterim = performance.now() + INTERIM_PAUSE;

  constructor(
    private readonly engine: string,
    readonly instance: IndexedInstance,
    private readonly context: Pick<SolveContext<unknown>, 'deadline' | 'progress'>,
    private readonly targetGap = 0,
  ) {}

  /** Keeps a plan if it is the best so far. Quality does not rise steadily, so the last is seldom the best. */
  offer(objective: number, moves: () => readonly IndexedMove[]): void {
    if (objective <= this.objective) return;
    this.objective = objective;
    this.moves = moves();
    this.hasNews = true;
  }

  offerCertificate(certificate: Certificate): void {
    if (this.certificate === undefined || certificate.bound < this.certificate.bound) {
      this.certificate = certificate;
      this.hasNews = Number.isFinite(this.objective);
    }
    this.report();
  }

  /** Counts one forward pass, which solves a subproblem for each period. */
  countPass(seconds: number, work: number): void {
    this.iterations++;
    this.spent.subproblems += this.instance.periods;
    this.spent.seconds += seconds;
    this.spent.work += work;
    this.report();
  }

  /** Tells the harness how far the search has come. Before a long silence, `now` sends any new plan at once. */
  report(now = false): void {
    const started = performance.now();
    const sendsPlan = this.hasNews && (now || started >= this.nextInterim);
    this.context.progress({
      iteration: this.iterations,
      objective: Number.isFinite(this.objective) ? fromCents(this.objective) : undefined,
      bound: this.certificate && fromCents(this.certificate.bound),
      ...(sendsPlan && { plan: this.plan('time-limit') }),
    });
    if (!sendsPlan) return;
    this.hasNews = false;
    this.nextInterim = started + Math.max(INTERIM_PAUSE, (performance.now() - started) / INTERIM_SHARE);
  }

  get deadline(): number {
    return this.context.deadline;
  }

  /** When half of the time that is left now will have gone. */
  get halfway(): number {
    return (Date.now() + this.deadline) / 2;
  }

  /** Asks the clock. A yes is remembered, since from then on the plan depends on the machine's speed. */
  isPast(deadline = this.deadline): boolean {
    const past = deadline !== Number.POSITIVE_INFINITY && Date.now() >= deadline;
    this.interrupted ||= past;
    return past;
  }

  /** The percentage by which the best plan may fall short of the optimum. */
  get certifiedGap(): number {
    if (this.certificate === undefined || !Number.isFinite(this.objective)) return Number.POSITIVE_INFINITY;
    return gapPercent(fromCents(this.certificate.bound), fromCents(this.objective));
  }

  /** Whether the usual effort has left so wide a gap that the prices are a poor guide, as on sparse instances. */
  get isLoose(): boolean {
    return this.certifiedGap > LOOSE_GAP;
  }

  /** Why there is no need or no time to go on, if so. */
  reasonToStop(): Stop | undefined {
    if (this.certifiedGap <= 0) return 'optimal';
    if (this.certifiedGap <= this.targetGap) return 'target-gap';
    return this.isPast() ? 'time-limit' : undefined;
  }

  plan(stopped: Stop, moreStats: Record<string, unknown> = {}): Plan {
    const { engine, instance, objective, certificate } = this;
    const { subproblems, seconds, work } = this.spent;
    return {
      ...buildPlan(instance, this.moves, { engine, objective, bound: certificate?.bound ?? null }),
      prices:
        certificate &&
        instance.source.loads
          .map(({ id }, load) => ({ load: id, price: certificate.prices[load] }))
          .filter(({ price }) => price > 0),
      ...(certificate?.remembered && {
        remembered: certificate.remembered.map((load) => instance.source.loads[load].id),
      }),
      stats: {
        iterations: this.iterations,
        stopped: this.interrupted ? 'time-limit' : stopped,
        ...(subproblems > 0 && {
          subproblems,
          secondsPerSubproblem: seconds / subproblems,
          workPerSubproblem: work / subproblems,
        }),
        ...moreStats,
      },
    };
  }
}
