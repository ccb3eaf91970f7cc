import type { Run } from '../../harness/run/run.js';
import type { Verdict } from '../../model/checker/check.js';
import type { Instance } from '../../model/formats/instance.js';
import type { Plan } from '../../model/formats/plan.js';
import type { Palette } from '../charts/palette.js';

export interface CheckedPlan {
  engine: string;
  plan: Plan;
  verdict: Verdict;
}

/** What the picture of a plan shows. */
export interface Subject {
  instance: Instance;
  /** The plan, and perhaps a second to set beside it. */
  plans: [CheckedPlan] | [CheckedPlan, CheckedPlan];
  /** The runs whose progress and value curves are drawn, the plan's own first. */
  runs: readonly Run[];
  /** The proved optimum, or else the lowest proved bound. */
  reference: { value: number; kind: 'optimum' | 'bound' } | undefined;
  palette: Palette;
}
