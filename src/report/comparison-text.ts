import { type Difference, pairedDifferences } from '../harness/compare/differences.js';
import { Grid } from '../harness/compare/grid.js';
import { byEngine, byInstance, roundOf } from '../harness/compare/groups.js';
import { type Row, sampleOf } from '../harness/compare/judge.js';
import { summarise, TIME_SHIFT_SECONDS } from '../harness/compare/summary.js';
import { isReference, PROOFS } from '../harness/run/run.js';
import { groupBy } from '../model/group-by.js';
import { formatMoney } from '../model/money.js';
import { labelsOf } from '../sandbox/spec.js';
import { type Figures, fewPairs, type Namer, SHARED_SEEDS, summaryTables } from './cells.js';
import { formatBracket, formatGap, formatSeconds, formatTable, joined, orDash, type Table, tableText } from './text.js';

const BRACKET_NOTE =
  'Where no optimum is known, [a, b] brackets the true gap: a is to the best checked plan, and b to the bound.';
const TIME_NOTE = `Time is the geometric mean, shifted by ${TIME_SHIFT_SECONDS} s, with time-outs counted.`;

/** What the references rest on. */
function proofNote(rows: readonly Row[]): string | false {
  const [checked, believed] = PROOFS.map(
    (proof) => byInstance(rows.filter((row) => row.referenceProof === proof)).size,
  );
  if (believed === 0) return checked > 0 && 'Every reference was checked from its certificate.';
  return `References: ${checked} checked from a certificate, and ${believed} on the solver's word.`;
}

/** A line an engine. */
function engineTable(rows: readonly Row[], all: readonly Row[]): Table {
  const lines = summarise(rows).map(({ meanGap, seconds, ...summary }) => [
    summary.engine,
    `${summary.exact}/${summary.runs}`,
    formatBracket(summary.meanGapToBest, meanGap?.mean ?? null),
    meanGap?.high ? `${formatGap(meanGap.low)} to ${formatGap(meanGap.high)}` : '-',
    formatBracket(summary.worstGapToBest, summary.worstGap),
    String(summary.withoutGap),
    orDash(seconds, formatSeconds),
    String(summary.timeOuts),
  ]);
  return {
    header: ['engine', 'exact', 'mean gap', '95% interval', 'worst gap', 'no gap', 'time', 'time-outs'],
    lines,
    textColumns: 1,
    notes: [
      proofNote(all),
      rows.some((row) => row.referenceKind === 'bound') && BRACKET_NOTE,
      new Set(rows.map(sampleOf)).size < byInstance(rows).size && SHARED_SEEDS,
      TIME_NOTE,
    ].filter((note) => note !== false),
  };
}

const signed = (points: number | null): string =>
  points ? `${points > 0 ? '+' : ''}${Number(points.toPrecision(3))}` : '0';

function verdictOf({ engine, against, verdict }: Difference, nameOf: Namer): string {
  if (verdict === 'same') return 'equal in every pair';
  return verdict === 'undecided'
    ? 'no clear difference'
    : `${nameOf(verdict === 'better' ? engine : against)} is better`;
}

/** Whether engines really differ. A lead over the reference only repeats a gap, so in a grid it gives way to the others. */
function differenceTable(rows: readonly Row[], nameOf: Namer, isAsked: boolean): Table {
  const all = isAsked || rows.some((row) => row.repeat !== undefined) ? pairedDifferences(rows) : [];
  const rivals = all.filter(({ engine, against }) => !isReference(engine) && !isReference(against));
  const contenders = summarise(rows.filter(({ engine }) => !isReference(engine)));
  const scores = contenders.map(({ engine, meanGap }) => ({ engine, score: meanGap ? -meanGap.mean : undefined }));
  const { pairs: differences, notes } =
    isAsked && rivals.length > 0 ? fewPairs(rivals, scores) : { pairs: all, notes: [] };
  const lines = differences.map((pair) => [
    nameOf(pair.engine),
    nameOf(pair.against),
    `${pair.samples} ${pair.over}`,
    verdictOf(pair, nameOf),
    signed(pair.points.mean),
    `${signed(pair.points.low)} to ${signed(pair.points.high)}`,
    String(pair.leftOut),
  ]);
  return {
    header: ['engine', 'against', 'over', 'verdict', 'lead', '95% interval', 'left out'],
    lines,
    textColumns: 4,
    notes: [
      "The lead is how much smaller the first engine's gap is, in points. A pair without two valid plans is left out.",
      'An interval over seeds holds for these instances alone. One over instances holds for others drawn like them.',
      ...notes,
    ],
  };
}

export const COMPARED: Figures<Row> = {
  summaries: summarise,
  differences: pairedDifferences,
  table: engineTable,
  pairs: differenceTable,
};

const MOST_INSTANCES = 50;

function gapCell(row: Row): string {
  if (row.status !== 'optimal' && row.status !== 'feasible') return row.status;
  // With no reference there is no gap, and the plan's value is all that can be shown.
  const figure =
    row.gapPercent === null ? formatMoney(row.objective ?? 0) : formatBracket(row.gapToBestPercent, row.gapPercent);
  return row.timedOut ? `${figure}*` : figure;
}

function worstFirst(instances: Row[][]): Row[][] {
  const worst = (rows: Row[]): number => Math.max(...rows.map((row) => row.gapPercent ?? Number.MAX_VALUE));
  return instances.toSorted((a, b) => worst(b) - worst(a));
}

/** A line an instance and seed: its reference, and each engine's gap and time. */
function instanceTable(rows: readonly Row[]): string {
  const engines = [...labelsOf(byEngine(rows).keys()).values()];
  const all = [...groupBy(rows, roundOf).values()];
  const shown = all.length > MOST_INSTANCES ? worstFirst(all).slice(0, 10) : all;
  const isRepeated = rows.some((row) => row.repeat !== undefined);
  const isBracketed = rows.some((row) => row.referenceKind === 'bound');
  const table = formatTable(
    [
      'instance',
      ...(isRepeated ? ['seed'] : []),
      'reference',
      'kind',
      ...(isBracketed ? ['best known'] : []),
      ...engines.flatMap((engine) => [engine, 'time']),
    ],
    shown.map((runs) => [
      runs[0].instance,
      ...(isRepeated ? [String(runs[0].seed)] : []),
      orDash(runs[0].reference, formatMoney),
      runs[0].referenceProof === 'solver' ? `${runs[0].referenceKind} (solver)` : runs[0].referenceKind,
      ...(isBracketed ? [orDash(runs[0].bestKnown, formatMoney)] : []),
      ...runs.flatMap((row) => [gapCell(row), formatSeconds(row.seconds)]),
    ]),
  );
  const lines = isRepeated ? 'pairs of instance and seed' : 'instances';
  const notes = [
    shown.length < all.length && `The ${shown.length} worst of ${all.length} ${lines}; --out DIR keeps them all.`,
    shown.flat().some((row) => row.timedOut && row.objective !== null) && '* stopped by the time limit',
    rows.some((row) => row.referenceKind === 'none') && 'Where nothing proves a reference, a plan shows its value.',
  ];
  return joined('\n', table, ...notes);
}

/** A comparison for a terminal. With `by`, cells take the place of instances. */
export function comparisonText(rows: readonly Row[], by: readonly string[] = []): string {
  if (rows.length === 0) return 'This shard has no instances.';
  const summaries = summaryTables(new Grid(rows, by), COMPARED).map(tableText);
  return (by.length > 0 ? summaries : [instanceTable(rows), ...summaries]).join('\n\n');
}
