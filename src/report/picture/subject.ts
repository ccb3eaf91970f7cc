import type { Proof, Run } from '../../harness/run/run.js';
import type { Verdict } from '../../model/checker/check.js';
import type { Instance } from '../../model/formats/instance.js';
import type { Plan } from '../../model/formats/plan.js';
import type { Palette } from '../charts/palette.js';

export interface CheckedPlan {
  engine: string;
  plan: Plan;
  verdict: Verdict;
}

/** The optimum, or else the lowest bound. The folders of older releases do not record its proof. */
export interface Reference {
  value: number;
  kind: 'optimum' | 'bound';
  proof: Proof | undefined;
}

/** Says on whose word it stands. */
export function referenceName({ kind, proof }: Reference): string {
  if (proof === undefined) return `the recorded ${kind}`;
  return proof === 'checked' ? `the certified ${kind}` : `the ${kind} on the solver's word`;
}

/** What the picture of a plan shows. */
export interface Subject {
  instance: Instance;
  /** The plan, and perhaps a second to set beside it. */
  plans: [CheckedPlan] | [CheckedPlan, CheckedPlan];
  /** The runs whose progress and value curves are drawn, the plan's own first. */
  runs: readonly Run[];
  reference: Reference | undefined;
  palette: Palette;
}
