import type { SimulationRow } from '../harness/simulate/rows.js';
import type { PolicySummary, SimulationSummary } from '../harness/simulate/summary.js';
import type { Estimate } from '../harness/statistics.js';
import { formatMoney } from '../model/money.js';
import { counted } from '../model/wording.js';
import { formatSeconds, formatTable } from './text.js';

const tenths = (value: number): string => value.toFixed(1);
const hundredths = (value: number): string => value.toFixed(2);
const percent = (estimate: Estimate | null): string => (estimate ? `${tenths(estimate.mean)}%` : '-');

function withMargin(estimate: Estimate | null, format: (value: number) => string, unit = ''): string {
  if (estimate === null) return '-';
  const margin = estimate.high === null ? '' : ` ± ${format(estimate.high - estimate.mean)}`;
  return `${format(estimate.mean)}${unit}${margin}`;
}

function hindsightSentence({ hindsight }: SimulationSummary, rows: readonly SimulationRow[]): string {
  const scenariosWith = (kind: SimulationRow['hindsightKind']): number =>
    rows.filter((row) => row.engine === rows[0].engine && row.hindsightKind === kind).length;
  if (hindsight === null) return `There is no hindsight bound for ${counted(scenariosWith('none'), 'scenario')}.`;
  const unproved = scenariosWith('bound');
  const optimum = `the integer optimum${unproved > 0 ? ` (in ${counted(unproved, 'scenario')} only a bound on it)` : ''}`;
  const kind = scenariosWith('relaxation') > 0 ? 'the linear relaxation' : optimum;
  const noShare = hindsight.mean > 0 ? '' : ' That is not positive, so a share of it would mean nothing.';
  return `Hindsight is ${kind}, ${formatMoney(hindsight.mean)} on average.${noShare}`;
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

export const GAP_METHOD =
  "The gap to optimal is what a policy's decisions gave away, with the scenarios' luck taken out.";

/** Empty unless `optimal` ran. With several instances, the worst one's gap stands beside the mean. */
export function gapColumns({ optimalValue, instances }: SimulationSummary) {
  const count = optimalValue === null ? 0 : Math.min(2, instances);
  return {
    headings: ['gap to optimal', 'worst'].slice(0, count),
    cellsOf: ({ gapToOptimalPercent: gap, worstInstance: worst }: PolicySummary): string[] =>
      [withMargin(gap, hundredths, '%'), worst ? `${hundredths(worst.gapPercent)}%` : '-'].slice(0, count),
  };
}

export function simulationText(name: string, summary: SimulationSummary, rows: readonly SimulationRow[]): string {
  const { policies, differences, instances, optimalValue } = summary;
  const gaps = gapColumns(summary);
  const { scenarios } = policies[0];
  const figures = formatTable(
    ['policy', 'valid', 'mean profit', 'of hindsight', ...gaps.headings, 'service', 'empty', 'decision', 'training'],
    policies.map((policy) => [
      policy.engine,
      `${policy.valid}/${scenarios}`,
      withMargin(policy.profit, formatMoney),
      withMargin(policy.hindsightPercent, tenths, '%'),
      ...gaps.cellsOf(policy),
      percent(policy.servicePercent),
      percent(policy.emptyPercent),
      policy.secondsPerDecision ? formatSeconds(policy.secondsPerDecision.mean) : '-',
      formatSeconds(policy.trainingSeconds),
    ]),
  );
  const pairs = formatTable(
    ['policy', 'against', 'verdict', 'paired difference', 'points of hindsight'],
    differences.map(({ engine, against, verdict, profit, points }) => [
      engine,
      against,
      verdict,
      withMargin(profit, formatMoney),
      withMargin(points, hundredths),
    ]),
    3,
  );
  const heading = [`${name}: ${extentOf(summary)}.`, hindsightSentence(summary, rows), optimalSentence(summary)];
  const legend = [
    scenarios > 1 &&
      `± gives a 95% confidence interval${instances > 1 ? ' over instances' : ''}. Decision time is for one period.`,
    optimalValue !== null && GAP_METHOD,
  ];
  return [
    heading.filter(Boolean).join(' '),
    figures,
    differences.length > 0 && pairs,
    legend.filter(Boolean).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}
