import { formatMoney, gapPercent } from '../../model/money.js';
import { isEngineFailure, type Proof, type Run } from '../run/run.js';
import type { Case, Known } from './cases.js';
import type { Origin } from './grid.js';

/** A run, set against the other runs on its instance. */
export interface Row extends Run, Origin {
  instance: string;
  source: string[];
  reference: number | null;
  referenceKind: 'optimum' | 'bound' | 'none';
  /** Absent without a reference, and in the folders of releases that did not record it. */
  referenceProof?: Proof;
  /** To the reference, and so the most that the true gap can be. */
  gapPercent: number | null;
  /** The best checked plan for the instance, from this comparison or the references. */
  bestKnown: number | null;
  /** The least that the true gap can be. */
  gapToBestPercent: number | null;
  /** How this run's plan proves a stored reference wrong. */
  contradiction?: string;
  /** Which of an instance's seeds this is, from 0, where the runs are repeated. */
  repeat?: number;
}

/** A row, with the names of its instance and its plan in a result folder. */
export interface ComparedRow extends Row {
  instanceHash: string;
  runKey: string;
}

export function hasValidPlan({ objective, status }: Pick<Run, 'objective' | 'status'>): boolean {
  return objective !== null && status !== 'invalid';
}

/** Such a run fails a command, with or without gates. */
export function isFault(run: Pick<Run, 'engine' | 'status'>): boolean {
  return run.status === 'invalid' || isEngineFailure(run);
}

/** What a run shares with those that are not independent of it: its family's seed, or else its instance. */
export function sampleOf({ source, seed, repeat = 0, instance }: Row): string | number {
  return source[0] === '--family' ? seed - repeat : instance;
}

function lowest(values: (number | null)[]): number | null {
  const known = values.filter((value) => value !== null);
  return known.length > 0 ? Math.min(...known) : null;
}

interface BestPlan {
  owner: string;
  objective: number;
}

function bestPlan(runs: readonly Run[], known?: Known): BestPlan | undefined {
  const plans = runs.map(({ engine, objective }) => ({ owner: engine, objective }));
  if (known) plans.push({ owner: known.source, objective: known.objective });
  return plans.filter((plan): plan is BestPlan => plan.objective !== null).sort((a, b) => b.objective - a.objective)[0];
}

/** A checked plan is a fact, so any bound or claim of optimality beneath it is false. */
function refute(run: Run, best: BestPlan | undefined): Run {
  const ceiling = lowest([run.provedBound, run.bound, run.claimsOptimal ? run.objective : null]);
  if (best === undefined || ceiling === null || ceiling >= best.objective) return run;
  const claim = run.claimsOptimal ? 'an optimum' : 'a bound';
  const fact = `${best.owner} has a checked plan worth ${formatMoney(best.objective)}`;
  const message = `contradiction: it claims ${claim} of ${formatMoney(ceiling)}, but ${fact}`;
  return { ...run, status: 'invalid', provedBound: null, proof: undefined, message };
}

function contradictionOf({ objective }: Run, known: Known | undefined): string | undefined {
  if (known === undefined || known.provedBound === null || objective === null) return undefined;
  if (objective <= known.provedBound) return undefined;
  const record = `${known.source} records a bound of ${formatMoney(known.provedBound)}`;
  return `contradiction: the checked plan is worth ${formatMoney(objective)}, but ${record}; delete that entry`;
}

/** Gaps follow from a row's other figures, so they are never read from a file. */
export function gapsOf(
  row: Pick<Row, 'objective' | 'status' | 'reference' | 'bestKnown'>,
): Pick<Row, 'gapPercent' | 'gapToBestPercent'> {
  const gapTo = (value: number | null): number | null =>
    value !== null && hasValidPlan(row) ? gapPercent(value, row.objective as number) : null;
  return { gapPercent: gapTo(row.reference), gapToBestPercent: gapTo(row.bestKnown) };
}

/** Finds the reference that one instance's runs and what was known prove together, and each run's gaps. */
export function judge<R extends Run>(
  { name, group, options, source, known }: Pick<Case, 'name' | 'group' | 'options' | 'source' | 'known'>,
  runs: readonly R[],
): (R & Row)[] {
  const best = bestPlan(runs, known);
  const bestKnown = best?.objective ?? null;
  const standing = runs.map((run) => ({ ...run, ...refute(run, best) }));
  const knownBound = runs.some((run) => contradictionOf(run, known)) ? null : (known?.provedBound ?? null);
  const reference = lowest([knownBound, ...standing.map((run) => run.provedBound)]);
  const referenceKind = reference === null ? 'none' : reference === bestKnown ? 'optimum' : 'bound';
  const proofs = [known, ...standing].flatMap((source) => (source?.provedBound === reference && source.proof) || []);
  const referenceProof = proofs.includes('checked') ? 'checked' : proofs[0];
  return standing.map((run) => {
    const gaps = gapsOf({ ...run, reference, bestKnown });
    const contradiction = contradictionOf(run, known);
    return {
      ...run,
      status: run.claimsOptimal && gaps.gapPercent === 0 ? 'optimal' : run.status,
      ...{ instance: name, group, source, reference, referenceKind, bestKnown, ...gaps },
      ...(referenceProof && { referenceProof }),
      ...(options && { options }),
      ...(contradiction && { contradiction }),
    };
  });
}
