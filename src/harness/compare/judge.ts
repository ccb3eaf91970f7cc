import { formatMoney, gapPercent } from '../../model/money.js';
import type { Run } from '../run/run.js';
import type { Case } from './cases.js';

export type ReferenceKind = 'optimum' | 'bound' | 'none';

/** A run, set against the other runs on its instance. */
export interface Row extends Run {
  instance: string;
  group: string;
  source: string[];
  reference: number | null;
  referenceKind: ReferenceKind;
  gapPercent: number | null;
}

/** A row, with the names of its instance and its plan in a result folder. */
export interface ComparedRow extends Row {
  instanceHash: string;
  runKey: string;
}

function lowest(values: (number | null)[]): number | null {
  const known = values.filter((value) => value !== null);
  return known.length > 0 ? Math.min(...known) : null;
}

/** A checked plan is a fact, so any bound or claim of optimality beneath it is false. */
function refute(run: Run, best: Run | undefined): Run {
  if (best === undefined || best.objective === null) return run;
  const ceiling = lowest([run.provedBound, run.bound, run.claimsOptimal ? run.objective : null]);
  if (ceiling === null || ceiling >= best.objective) return run;
  const claim = run.claimsOptimal ? 'an optimum' : 'a bound';
  const fact = `${best.engine} has a checked plan worth ${formatMoney(best.objective)}`;
  const message = `contradiction: it claims ${claim} of ${formatMoney(ceiling)}, but ${fact}`;
  return { ...run, status: 'invalid', provedBound: null, message };
}

/** Finds the reference that one instance's runs prove, and each run's gap to it. */
export function judge({ name, group, source }: Pick<Case, 'name' | 'group' | 'source'>, runs: readonly Run[]): Row[] {
  const [best] = runs.filter((run) => run.objective !== null).sort((a, b) => (b.objective ?? 0) - (a.objective ?? 0));
  const standing = runs.map((run) => refute(run, best));
  const reference = lowest(standing.map((run) => run.provedBound));
  const referenceKind = reference === null ? 'none' : reference === best?.objective ? 'optimum' : 'bound';
  return standing.map((run) => {
    const objective = run.status === 'invalid' ? null : run.objective;
    const gap = reference === null || objective === null ? null : gapPercent(reference, objective);
    const status = run.claimsOptimal && gap === 0 ? 'optimal' : run.status;
    return { ...run, status, instance: name, group, source, reference, referenceKind, gapPercent: gap };
  });
}
