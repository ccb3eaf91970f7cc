// Apart from the hunt, so that `--help` and the report need not load fast-check and a solver.
import type { Instance, UncertainInstance } from '../../model/formats/instance.js';
import type { Plan } from '../../model/formats/plan.js';
import type { Scenario } from '../../model/uncertain/scenario.js';

export const VERIFY_DEFAULTS = {
  runs: 200,
  /** Unless the runs are chosen, a slow engine gets only the cases that fit in this many seconds. */
  seconds: 15,
  /** Seconds for each run. Without a limit, an engine that hangs would hang `verify`. */
  timeLimit: 3,
} as const;

/** The properties without which there is no plan to judge. */
export const ENDS_IN_TIME = 'ends in time';
export const GIVES_A_PLAN = 'gives a plan';

export interface HuntSettings {
  /** Random cases for each engine. */
  runs?: number;
  seed?: number;
  /** Seconds for each run. */
  timeLimit?: number;
  /** A percentage. */
  maxGap?: number;
  /** Give plug-ins the model's optional terms and large counts too, as built-in engines always get. */
  allTerms?: boolean;
}

export interface HuntOptions<Case = Instance> extends HuntSettings {
  engines: readonly string[];
  /** Cases to use in place of generated ones. */
  instances?: readonly Case[];
  onProgress?(engine: string, doing: string): void;
  /** Hears of each engine as soon as it is done, so that an interrupted hunt keeps what it found. */
  onVerified?(verification: Verification): Promise<void>;
}

export interface Failure {
  property: string;
  message: string;
  /** The engine gave no plan at all. */
  fatal: boolean;
  instance: UncertainInstance;
  /** For a policy, the demand that shows the fault. The plan is that of the last. */
  scenarios?: Scenario[];
  plan?: Plan;
  /** False when shrinking was cut short. */
  minimal: boolean;
}

export interface Verification {
  engine: string;
  /** It was verified as a policy for uncertain demand. */
  isPolicy?: true;
  /** Cases tried, the failing one included. */
  cases: number;
  /** The default number of cases did not fit in the default time. */
  cutShort: boolean;
  seconds: number;
  /** For each property, the cases in which it applied and held. */
  held: Record<string, number>;
  /** For each situation, the passing cases that had it. */
  exercised: Record<string, number>;
  /** Over the passing cases with a plan and a proved optimum. */
  gaps: { cases: number; optimal: number; worstPercent: number | null };
  failure?: Failure;
}
