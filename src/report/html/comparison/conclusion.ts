import { isGated } from '../../../harness/compare/gate.js';
import type { Row } from '../../../harness/compare/judge.js';
import type { ComparisonOptions } from '../../../harness/compare/options.js';
import { type Summary, summarise } from '../../../harness/compare/summary.js';
import { isEngineFailure, isReference } from '../../../harness/run/run.js';
import { counted, listed } from '../../../model/wording.js';
import { namerOf } from '../../cells.js';
import { shorten } from '../../charts/labels.js';
import { capitalised, formatBracket, formatWhole, joined } from '../../text.js';
import type { Conclusion } from '../part.js';

const MOST_NAMED = 3;

/** The runs that a report is about: the reference's only when there are no others. */
export function contenders<R extends Row>(rows: readonly R[]): readonly R[] {
  const others = rows.filter((row) => !isReference(row.engine));
  return others.length > 0 ? others : rows;
}

export function countInstances(rows: readonly Row[]): number {
  return new Set(rows.map((row) => row.instance)).size;
}

function finding(rows: readonly Row[]): string {
  if (rows.length === 0) return 'There are no runs to show.';
  const count = countInstances(rows);
  const instances = count === 1 ? shorten(rows[0].instance, 60) : counted(count, 'instance');
  const nameOf = namerOf(rows.map(({ engine }) => engine));
  const all = summarise(contenders(rows)).map((own) => ({ ...own, engine: nameOf(own.engine) }));
  const meanOf = ({ meanGap }: Summary): number => meanGap?.mean ?? 0;
  const ranked = all.filter(({ meanGap }) => meanGap !== null).sort((a, b) => meanOf(a) - meanOf(b));
  if (ranked.length === 0) {
    return contenders(rows).some((row) => row.objective !== null && row.status !== 'invalid')
      ? `No gap is known on ${instances}, since nothing proves a reference: add --engine ilp or adp-priced.`
      : `${listed(all.map(({ engine }) => engine))} made no valid plan on ${instances}.`;
  }
  if (all.every(({ exact, runs }) => exact === runs)) {
    const which = count === 1 ? instances : `all ${instances}`;
    const optimum = rows.some((row) => row.referenceProof === 'solver') ? 'optimum' : 'proved optimum';
    return `${listed(all.map(({ engine }) => engine))} reached the ${optimum} on ${which}.`;
  }
  const [best, worst] = [ranked[0], ranked[ranked.length - 1]];
  const figure = (summary: Summary): string => {
    const over = summary.withoutGap > 0 ? `, no gap on ${summary.withoutGap}` : '';
    const exact = summary.runs > 1 ? ` (optimal on ${formatWhole(summary.exact)}${over})` : '';
    return `${formatBracket(summary.meanGapToBest, meanOf(summary))} for ${summary.engine}${exact}`;
  };
  const gaps =
    ranked.length > MOST_NAMED ? `runs from ${figure(best)} to ${figure(worst)}` : `is ${listed(ranked.map(figure))}`;
  return `On ${instances}, the ${best.runs > 1 ? 'mean ' : ''}gap ${gaps}.`;
}

function caveat(rows: readonly Row[]): string | undefined {
  const bounded = countInstances(rows.filter((row) => row.referenceKind === 'bound'));
  const believed = countInstances(rows.filter((row) => row.referenceProof === 'solver'));
  const withoutGap = contenders(rows).filter((row) => row.gapPercent === null).length;
  const timeOuts = rows.filter((row) => row.timedOut).length;
  const clauses = joined(
    '; ',
    bounded > 0 && `on ${counted(bounded, 'instance')} the reference is only a bound, so the true gap may be smaller`,
    believed > 0 && `on ${counted(believed, 'instance')} the reference is the solver's word, with no certificate`,
    withoutGap > 0 && `the gap figures leave out ${counted(withoutGap, 'run')} without a valid plan or a reference`,
    timeOuts > 0 && `the time limit stopped ${counted(timeOuts, 'run')}`,
  );
  return clauses ? `${capitalised(clauses)}.` : undefined;
}

/** A fault outranks a gate that passed, as it does in the exit code. */
export function concludeComparison(rows: readonly Row[], options: ComparisonOptions): Conclusion {
  const invalid = rows.filter((row) => row.status === 'invalid').length;
  const failed = rows.filter(isEngineFailure).length;
  const { plannedRuns, shard } = options;
  const alert = joined(
    ' ',
    plannedRuns !== undefined &&
      `Incomplete: ${rows.length} of ${counted(plannedRuns, 'run')} finished, and no gate was judged.`,
    (options.gateFailures ?? []).length > 0 && 'The gate failed.',
    invalid > 0 && `${counted(invalid, 'run')} failed the check.`,
    failed > 0 && `${counted(failed, 'run')} ended without a plan.`,
  );
  const words = { finding: finding(rows), caveat: caveat(rows) };
  if (alert) return { tone: 'failed', alert, ...words };
  if (shard) return { tone: 'neutral', alert: `Shard ${shard.index} of ${shard.count}.`, ...words };
  const passed = isGated(options) && options.gateFailures !== undefined;
  return passed ? { tone: 'passed', alert: 'The gate passed.', ...words } : { tone: 'neutral', ...words };
}
