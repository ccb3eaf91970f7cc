import { Grid } from '../../../harness/compare/grid.js';
import type { StoredSimulation } from '../../../harness/simulate/folder.js';
import { gateFailuresOf } from '../../../harness/simulate/gate.js';
import { faultOfRun, type SimulationRow } from '../../../harness/simulate/rows.js';
import { type PolicySummary, summariseSimulation } from '../../../harness/simulate/summary.js';
import type { Estimate } from '../../../harness/statistics.js';
import { formatMoney } from '../../../model/money.js';
import { counted, listed } from '../../../model/wording.js';
import { type Namer, namerOf, summaryTables } from '../../cells.js';
import { shorten } from '../../charts/labels.js';
import type { Palette } from '../../charts/palette.js';
import { type Measure, meanMeasure, sweepCharts, timeMeasure } from '../../charts/sweep.js';
import { extentOf, optimalSentence, SIMULATED, solversWord } from '../../simulation-text.js';
import { joined } from '../../text.js';
import { type Conclusion, itemList, type Part, tableOf } from '../part.js';
import {
  differencesFrom,
  gapsToOptimal,
  optimalChart,
  pairedChart,
  policiesChart,
  subtractedFrom,
} from './intervals.js';

type Results = Omit<StoredSimulation, 'manifest'>;

const YARDSTICKS: Record<SimulationRow['hindsightKind'], string> = {
  relaxation: 'the linear relaxation',
  optimum: 'the integer optimum',
  bound: 'a bound on the optimum',
  none: 'missing',
};

const percent = (value: number): string => `${value.toFixed(1)}%`;

function leaderOf({ policies }: Results): PolicySummary | undefined {
  return policies.filter(({ profit }) => profit).sort((a, b) => (b.profit?.mean ?? 0) - (a.profit?.mean ?? 0))[0];
}

/** Against the best possible policy a ranking says less than the gaps. */
function gapFinding(results: Results, nameOf: Namer): string | undefined {
  const gaps = gapsToOptimal(results).sort((a, b) => a.estimate.mean - b.estimate.mean);
  if (gaps.length === 0) return undefined;
  const each = gaps.map(({ engine, estimate }) => `${estimate.mean.toFixed(2)}% for ${nameOf(engine)}`);
  return `Over ${extentOf(results)}, the gap to the best possible policy is ${listed(each)}.`;
}

/** The highest mean is called a lead only where the paired interval bears it out. */
function finding(results: Results, nameOf: Namer): string {
  const leader = leaderOf(results);
  if (leader === undefined) return 'No policy has a valid plan for every scenario, so none has a mean.';
  const { engine, profit, hindsightPercent, gapBoundPercent } = leader;
  const earns = hindsightPercent ? `${percent(hindsightPercent.mean)} of hindsight` : formatMoney(profit?.mean ?? 0);
  const others = differencesFrom(engine, results);
  const within = gapBoundPercent
    ? `, which is within ${percent(gapBoundPercent.mean)} of the best possible policy`
    : '';
  const opening = `Over ${extentOf(results)}, ${nameOf(engine)} earns ${others.length > 0 ? 'the most, ' : ''}${earns}${within}.`;
  const beaten = others.filter(({ estimate }) => (estimate.high ?? 0) < 0).map((other) => other.engine);
  const level = others.map((other) => other.engine).filter((other) => !beaten.includes(other));
  const clauses = [
    beaten.length > 0 && `beats ${listed(beaten.map(nameOf))}`,
    level.length > 0 && `cannot be told from ${listed(level.map(nameOf))}`,
  ];
  return others.length > 0 ? `${opening} At 95% confidence it ${clauses.filter(Boolean).join(', but ')}.` : opening;
}

/** `gateFailures` is undefined if there was no gate. */
export function concludeSimulation(results: Results, gateFailures?: readonly string[]): Conclusion {
  const nameOf = namerOf(results.policies.map(({ engine }) => engine));
  const planless = results.rows.filter((row) => row.objective === null).length;
  const late = new Set(results.rows.filter((row) => row.timedOut && row.objective !== null).map((row) => row.engine));
  const caveat = joined(
    ' ',
    planless > 0 && 'A policy without a valid plan for every scenario has no mean, and is not ranked.',
    late.size > 0 && `The time limit cut ${listed([...late])} short.`,
  );
  const words = { finding: gapFinding(results, nameOf) ?? finding(results, nameOf), caveat };
  const alert = joined(
    ' ',
    Boolean(gateFailures?.length) && 'The gate failed.',
    planless > 0 && `${counted(planless, 'run')} gave no valid plan.`,
  );
  if (alert) return { tone: 'failed', alert, ...words };
  return gateFailures ? { tone: 'passed', alert: 'The gate passed.', ...words } : { tone: 'neutral', ...words };
}

/** The gap to the best yardstick that there is, or else the profit; and the time. */
function measuresOf({ optimalValue, hindsight }: Results): Measure<SimulationRow>[] {
  const figuresOf = (runs: readonly SimulationRow[]): PolicySummary => summariseSimulation(runs).policies[0];
  const time = timeMeasure<SimulationRow>(
    'The mean time of one decision.',
    (runs) => figuresOf(runs).secondsPerDecision?.mean,
  );
  if (optimalValue !== null) {
    return [meanMeasure('gap', 'mean gap to optimal (%)', (runs) => figuresOf(runs).gapToOptimalPercent), time];
  }
  if (hindsight !== null && hindsight.mean > 0) {
    const shortfall = (runs: readonly SimulationRow[]): Estimate | null => {
      const share = figuresOf(runs).hindsightPercent;
      const gap = share && subtractedFrom(100, share);
      return gap && { ...gap, low: gap.low && Math.max(0, gap.low) };
    };
    return [meanMeasure('gap', 'mean gap to hindsight (%)', shortfall), time];
  }
  return [meanMeasure('profit', 'mean profit (money)', (runs) => figuresOf(runs).profit), time];
}

export function simulationPart({ manifest, ...results }: StoredSimulation, palette: Palette): Part {
  const { rows, hindsight, instances } = results;
  const { familyOptions: _, demand: _hash, whole: _whole, gateFailures: recorded, ...options } = manifest.options;
  const { maxGap, bound, baseline, shard } = options;
  const isGated = shard === undefined && (maxGap ?? baseline) !== undefined;
  const gateFailures = isGated ? (recorded ?? gateFailuresOf(results, maxGap, bound)) : undefined;
  const leader = leaderOf(results);
  const grid = new Grid(rows, manifest.options.by);
  const [figures, ...others] = summaryTables(grid, SIMULATED);
  const kinds = [...new Set(rows.map((row) => YARDSTICKS[row.hindsightKind]))].join(' or ');
  const yardstick = hindsight
    ? `Hindsight knows all demand in advance, so no policy can pass it. Here it is ${kinds}, ${formatMoney(hindsight.mean)} on average.${solversWord(rows)}`
    : 'Hindsight is not known for every scenario.';
  const notes = [...figures.notes, yardstick, optimalSentence(results)].filter(Boolean);
  const planless = rows.filter((row) => row.objective === null);
  const faults = [...(gateFailures ?? []), ...planless.map((row) => faultOfRun(row, instances))];
  const charts = [
    ...sweepCharts(grid, measuresOf(results), palette),
    optimalChart(results, palette),
    policiesChart(results, palette),
    leader && pairedChart(leader.engine, results, palette),
  ];
  return {
    title: `uncertain demand on ${shorten(manifest.options.instance, 60)}`,
    conclusion: concludeSimulation(results, gateFailures),
    sections: [
      ...(faults.length > 0
        ? [{ heading: 'What failed', body: itemList(faults.map((message) => ({ message }))) }]
        : []),
      {
        heading: 'Policies on common scenarios',
        lead: tableOf({ ...figures, notes }, palette),
        charts: charts.filter((chart) => chart !== undefined),
        body: others.map((table) => tableOf(table, palette)),
      },
    ],
    manifest: { ...manifest, options },
  };
}
