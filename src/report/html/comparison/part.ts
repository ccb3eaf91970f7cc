import { findingsOf, replayCommand } from '../../../harness/compare/findings.js';
import { Grid } from '../../../harness/compare/grid.js';
import { byEngine, roundOf } from '../../../harness/compare/groups.js';
import { type ComparedRow, hasValidPlan } from '../../../harness/compare/judge.js';
import type { ComparisonOptions } from '../../../harness/compare/options.js';
import { readStoredInstance, readStoredPlan, type StoredComparison } from '../../../harness/compare/read-comparison.js';
import { summarise } from '../../../harness/compare/summary.js';
import { isReference } from '../../../harness/run/run.js';
import { InputError } from '../../../model/errors.js';
import { formatMoney } from '../../../model/money.js';
import { counted } from '../../../model/wording.js';
import { summaryTables } from '../../cells.js';
import { markup } from '../../charts/markup.js';
import type { Palette } from '../../charts/palette.js';
import { type Measure, meanMeasure, sweepCharts, timeMeasure } from '../../charts/sweep.js';
import { COMPARED } from '../../comparison-text.js';
import { pictureOf } from '../../picture/picture.js';
import type { CheckedPlan, Subject } from '../../picture/subject.js';
import { formatGap } from '../../text.js';
import { CHART_FOLDER } from '../files.js';
import { itemList, type Part, type Section, tableOf } from '../part.js';
import { concludeComparison, contenders, countInstances } from './conclusion.js';
import { gapsChart, gapsOf } from './gaps.js';
import { gapByTime, gapProfile, timeProfile } from './profiles.js';

/** Each instance's run with the widest gap, widest first. Plans without a gap come last. */
export function worstRuns(rows: readonly ComparedRow[]): ComparedRow[] {
  const worst = new Map<string, ComparedRow>();
  const ranked = contenders(rows.filter(hasValidPlan)).toSorted((a, b) => (b.gapPercent ?? -1) - (a.gapPercent ?? -1));
  for (const row of ranked) if (!worst.has(row.instance)) worst.set(row.instance, row);
  return [...worst.values()];
}

/** A run beside the best other plan for its instance, the reference's among equals. Both are checked again. */
async function subjectOf(folder: string, row: ComparedRow, rows: ComparedRow[], palette: Palette): Promise<Subject> {
  const others = rows
    .filter((other) => other.instance === row.instance && other !== row && hasValidPlan(other))
    .sort((a, b) => (b.objective ?? 0) - (a.objective ?? 0) || +isReference(b.engine) - +isReference(a.engine));
  const instance = await readStoredInstance(folder, row);
  const nameOf = ({ engine }: ComparedRow): string => palette(engine).name;
  const checked = async (run: ComparedRow): Promise<CheckedPlan> =>
    ({ engine: nameOf(run), ...(await readStoredPlan(folder, run, instance)) }) as CheckedPlan;
  const { reference: value, referenceKind: kind, referenceProof: proof } = row;
  return {
    instance,
    plans: others.length > 0 ? [await checked(row), await checked(others[0])] : [await checked(row)],
    runs: [row, ...others].map((run) => ({ ...run, engine: nameOf(run) })),
    reference: value === null || kind === 'none' ? undefined : { value, kind, proof },
    palette: (name) => ({ ...palette([row, ...others].find((run) => nameOf(run) === name)?.engine ?? name), name }),
  };
}

const WORST_SHOWN = 5;

/** The gates' words are the stored ones, since a baseline may have moved. Those that can be found again get a replay. */
function failureSection(rows: readonly ComparedRow[], options: ComparisonOptions): Section | undefined {
  const { faults, failures } = findingsOf(rows, options);
  const replays = new Map(failures.map(({ message, replay }) => [message, replay]));
  const gates = (options.gateFailures ?? []).map((message) => ({ message, replay: replays.get(message) }));
  const lists = [gates, faults].filter((items) => items.length > 0).map(itemList);
  return lists.length > 0 ? { heading: 'What failed', body: lists } : undefined;
}

const MEASURES: Measure<ComparedRow>[] = [
  meanMeasure('gap', 'mean gap to the reference (%)', (runs) => summarise(runs)[0].meanGap, { zero: true }),
  timeMeasure('Shifted geometric means.', (runs) => summarise(runs)[0].seconds),
];

function gapSection(rows: readonly ComparedRow[], options: ComparisonOptions, palette: Palette): Section {
  const grid = new Grid(rows, options.by);
  const [summary, ...others] = summaryTables(grid, COMPARED);
  const rounds = new Set(rows.map(roundOf)).size;
  const hasGaps = gapsOf(rows).length > 0;
  const charts = [
    ...sweepCharts(grid, MEASURES, palette),
    hasGaps && gapsChart(rows, palette),
    hasGaps && rounds > 1 && gapByTime(rows, palette),
    hasGaps && rounds > 1 && gapProfile(rows, rounds, palette),
    hasGaps && rounds > 1 && byEngine(rows).size > 1 && timeProfile(rows, rounds, palette, options.maxGap),
  ];
  const notes = [
    'A gap is how far a checked plan falls short of the reference: the proved optimum, or else the lowest proved bound.',
    ...summary.notes,
    ...(options.queued || options.mixedMachines ? ['The times are from other machines than the one below.'] : []),
  ];
  return {
    heading: 'Gaps and times',
    lead: tableOf({ ...summary, notes }, palette),
    charts: charts.filter((chart) => chart !== false),
    body: others.map((table) => tableOf(table, palette)),
  };
}

function worstSection(worst: readonly ComparedRow[], options: ComparisonOptions): Section | undefined {
  const items = worst
    .filter((row) => row.gapPercent)
    .slice(0, WORST_SHOWN)
    .map((row) => {
      const word = row.referenceProof === 'solver' ? " on the solver's word" : '';
      const reference = `the ${row.referenceKind} of ${formatMoney(row.reference ?? 0)}${word}`;
      const best =
        row.referenceKind === 'bound' ? `, and ${formatGap(row.gapToBestPercent)} below the best known plan` : '';
      const stopped = row.timedOut ? ', stopped by the time limit' : '';
      const message = `${row.instance}: ${row.engine} is ${formatGap(row.gapPercent)} below ${reference}${best}${stopped}.`;
      return { message, replay: replayCommand(row, options) };
    });
  return items.length > 0 ? { heading: 'The worst instances', body: itemList(items) } : undefined;
}

export async function comparisonPart(
  folder: string,
  { manifest, rows }: StoredComparison,
  palette: Palette,
): Promise<Part> {
  const { gateFailures: _failures, whole: _whole, ...options } = manifest.options;
  const worst = worstRuns(rows);
  const sections = [
    failureSection(rows, manifest.options),
    rows.length > 0 ? gapSection(rows, options, palette) : undefined,
    worstSection(worst, options),
  ];
  const warnings: string[] = [];
  if (worst.length > 0) {
    const heading = worst[0].gapPercent ? 'The worst plan' : 'One plan';
    try {
      const { title, note, charts } = pictureOf(await subjectOf(folder, worst[0], rows, palette));
      sections.push({
        heading: `${heading}: ${title}`,
        lead: markup`<p>${note} These charts are together in ${CHART_FOLDER}/plan.svg.</p>`,
        charts,
        poster: { name: 'plan', title, note },
      });
    } catch (error) {
      // A folder is often passed on without its store, and the rest of the report needs none of it.
      if (!(error instanceof InputError)) throw error;
      warnings.push(`no plan is drawn: ${error.message}`);
      sections.push({
        heading,
        body: markup`<p>It cannot be drawn: its stored files are missing or have changed.</p>`,
      });
    }
  }
  return {
    title: `${counted(new Set(rows.map((row) => row.engine)).size, 'engine')} on ${counted(countInstances(rows), 'instance')}`,
    conclusion: concludeComparison(rows, manifest.options),
    sections: sections.filter((section) => section !== undefined),
    manifest: { ...manifest, options },
    warnings,
  };
}
