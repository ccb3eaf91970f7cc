import type { SimulationRow } from '../harness/simulate/rows.js';
import type { SimulationSummary } from '../harness/simulate/summary.js';
import type { Estimate } from '../harness/statistics.js';
import { formatMoney } from '../model/money.js';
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
    new Set(rows.filter((row) => row.hindsightKind === kind).map((row) => row.scenario)).size;
  if (hindsight === null) return `There is no hindsight bound for ${scenariosWith('none')} of them.`;
  const unproved = scenariosWith('bound');
  const optimum = `the integer optimum${unproved > 0 ? ` (in ${unproved} of them only a bound on it)` : ''}`;
  const kind = scenariosWith('relaxation') > 0 ? 'the linear relaxation' : optimum;
  const noShare = hindsight.mean > 0 ? '' : ' That is not positive, so a share of it would mean nothing.';
  return `Hindsight is ${kind}, ${formatMoney(hindsight.mean)} on average.${noShare}`;
}

export function simulationText(name: string, summary: SimulationSummary, rows: readonly SimulationRow[]): string {
  const { policies, differences } = summary;
  const { scenarios } = policies[0];
  const figures = formatTable(
    ['policy', 'valid', 'mean profit', 'of hindsight', 'service', 'empty', 'decision', 'training'],
    policies.map((policy) => [
      policy.engine,
      `${policy.valid}/${scenarios}`,
      withMargin(policy.profit, formatMoney),
      withMargin(policy.hindsightPercent, tenths, '%'),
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
  const heading = `${name}: ${scenarios} scenario${scenarios === 1 ? '' : 's'}. ${hindsightSentence(summary, rows)}`;
  const legend = scenarios > 1 && '± gives a 95% confidence interval. Decision time is for one period.';
  return [heading, figures, differences.length > 0 && pairs, legend].filter(Boolean).join('\n\n');
}
