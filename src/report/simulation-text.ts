import { Grid } from '../harness/compare/grid.js';
import type { SimulationRow } from '../harness/simulate/rows.js';
import { type SimulationSummary, summariseSimulation } from '../harness/simulate/summary.js';
import type { Estimate } from '../harness/statistics.js';
import { formatMoney } from '../model/money.js';
import { counted } from '../model/wording.js';
import { type Figures, fewPairs, type Namer, SHARED_SEEDS, summaryTables } from './cells.js';
import { formatSeconds, joined, type Table, tableText } from './text.js';

const tenths = (value: number): string => value.toFixed(1);
const hundredths = (value: number): string => value.toFixed(2);
const percent = (estimate: Estimate | null): string => (estimate ? `${tenths(estimate.mean)}%` : '-');

function withMargin(estimate: Estimate | null, format: (value: number) => string, unit = ''): string {
  if (estimate === null) return '-';
  const margin = estimate.high === null ? '' : ` ± ${format(estimate.high - estimate.mean)}`;
  return `${format(estimate.mean)}${unit}${margin}`;
}

/** A sentence to follow one on hindsight, if some of that has no certificate. */
export function solversWord(rows: readonly SimulationRow[]): string {
  const believed = rows.filter((row) => row.engine === rows[0].engine && row.hindsightProof === 'solver').length;
  return believed > 0 ? ` In ${counted(believed, 'scenario')} that is the solver's word.` : '';
}

function hindsightSentence({ hindsight }: SimulationSummary, rows: readonly SimulationRow[]): string {
  const scenariosWith = (kind: SimulationRow['hindsightKind']): number =>
    rows.filter((row) => row.engine === rows[0].engine && row.hindsightKind === kind).length;
  if (hindsight === null) return `There is no hindsight bound for ${counted(scenariosWith('none'), 'scenario')}.`;
  const unproved = scenariosWith('bound');
  const optimum = `the integer optimum${unproved > 0 ? ` (in ${counted(unproved, 'scenario')} only a bound on it)` : ''}`;
  const kind = scenariosWith('relaxation') > 0 ? 'the linear relaxation' : optimum;
  const noShare = hindsight.mean > 0 ? '' : ' That is not positive, so a share of it would mean nothing.';
  return `Hindsight is ${kind}, ${formatMoney(hindsight.mean)} on average.${solversWord(rows)}${noShare}`;
}

/** What the means are over, in words. */
export function extentOf({ instances, policies: [{ scenarios }] }: SimulationSummary): string {
  const each = counted(scenarios / instances, 'scenario');
  return instances > 1 ? `${counted(instances, 'instance')} of ${each} each` : each;
}

export function optimalSentence({ optimalValue, instances }: SimulationSummary): string {
  if (optimalValue === null) return '';
  return `The best possible policy expects ${formatMoney(optimalValue)}${instances > 1 ? ' an instance' : ''}, over all demand that could come.`;
}

const GAP_METHOD = "The gap to optimal is what a policy's decisions gave away, with the scenarios' luck taken out.";
const BOUND_METHOD =
  'The best possible policy would earn at most the regret bound more, by a hindsight that pays for its foresight.';

/** A line a policy. With several instances, the worst one's gap to `optimal` stands beside the mean. */
function policyTable(rows: readonly SimulationRow[]): Table {
  const { policies, optimalValue, instances } = summariseSimulation(rows);
  const ifOptimal = (cells: string[]): string[] => cells.slice(0, optimalValue === null ? 0 : Math.min(2, instances));
  const gaps = ifOptimal(['gap to optimal', 'worst']);
  const hasBound = rows.some((row) => typeof row.regretBound === 'number');
  const header = [
    'policy',
    'valid',
    'mean profit',
    'of hindsight',
    ...gaps,
    ...(hasBound ? ['regret bound', 'gap at most'] : []),
    'service',
    'empty',
    'decision',
    'training',
  ];
  const lines = policies.map(({ worstInstance: worst, ...policy }) => [
    policy.engine,
    `${policy.valid}/${policy.scenarios}`,
    withMargin(policy.profit, formatMoney),
    withMargin(policy.hindsightPercent, tenths, '%'),
    ...ifOptimal([
      withMargin(policy.gapToOptimalPercent, hundredths, '%'),
      worst ? `${hundredths(worst.gapPercent)}%` : '-',
    ]),
    ...(hasBound
      ? [withMargin(policy.regretBound, formatMoney), withMargin(policy.gapBoundPercent, hundredths, '%')]
      : []),
    percent(policy.servicePercent),
    percent(policy.emptyPercent),
    policy.secondsPerDecision ? formatSeconds(policy.secondsPerDecision.mean) : '-',
    formatSeconds(policy.trainingSeconds),
  ]);
  const notes = [
    policies[0].scenarios > 1 &&
      `± gives a 95% confidence interval${instances > 1 ? ' over instances' : ''}. Decision time is for one period.`,
    new Set(rows.map((row) => row.familySeed ?? row.instanceName)).size < instances && SHARED_SEEDS,
    optimalValue !== null && GAP_METHOD,
    hasBound && BOUND_METHOD,
  ];
  return { header, lines, textColumns: 1, notes: notes.filter((note) => note !== false) };
}

function pairTable(rows: readonly SimulationRow[], nameOf: Namer, isAsked: boolean): Table {
  const { differences, policies } = summariseSimulation(rows);
  const scores = isAsked ? policies.map(({ engine, profit }) => ({ engine, score: profit?.mean })) : [];
  const { pairs, notes } = fewPairs(differences, scores);
  const lines = pairs.map(({ engine, against, verdict, profit, points }) => [
    nameOf(engine),
    nameOf(against),
    verdict,
    withMargin(profit, formatMoney),
    withMargin(points, hundredths),
  ]);
  const header = ['policy', 'against', 'verdict', 'paired difference', 'points of hindsight'];
  return { header, lines, textColumns: 3, notes };
}

export const SIMULATED: Figures<SimulationRow> = {
  summaries: (rows) => summariseSimulation(rows).policies,
  differences: (rows) => summariseSimulation(rows).differences,
  table: policyTable,
  pairs: pairTable,
};

export function simulationText(
  name: string,
  summary: SimulationSummary,
  rows: readonly SimulationRow[],
  by?: readonly string[],
): string {
  const heading = `${name}: ${extentOf(summary)}.`;
  const opening = joined(' ', heading, hindsightSentence(summary, rows), optimalSentence(summary));
  return [opening, ...summaryTables(new Grid(rows, by), SIMULATED).map(tableText)].join('\n\n');
}
