import type { SimulationSummary } from '../../../harness/simulate/summary.js';
import { isOptimal } from '../../../harness/simulate/yardsticks.js';
import type { Estimate } from '../../../harness/statistics.js';
import { formatMoney } from '../../../model/money.js';
import {
  amountColumn,
  type Chart,
  engineMarks,
  layer,
  layered,
  MONEY_LABELS,
  OWN_COLOUR,
  type Plot,
  rowAxis,
} from '../../charts/chart.js';
import { shortenSpec } from '../../charts/labels.js';
import { INK, type Palette } from '../../charts/palette.js';

const DASH = [2, 3];

interface Line {
  engine: string;
  estimate: Estimate;
}

interface Scale {
  title: string;
  format(mean: number): string;
  /** What the means are held against. */
  yardstick?: { value: number; label: string };
}

/** A mean and its confidence interval for each policy. */
function intervals(lines: readonly Line[], { title, format, yardstick }: Scale, palette: Palette): Plot {
  const values = lines.map(({ engine, estimate }, row) => ({
    row,
    ...estimate,
    label: format(estimate.mean),
    ...palette(engine),
  }));
  const axis = { title, tickCount: 4, labelExpr: MONEY_LABELS };
  const x = { field: 'mean', type: 'quantitative', scale: { zero: false, padding: 10 }, axis } as const;
  const y = rowAxis(lines.length);
  const level = yardstick ? [{ mean: yardstick.value }] : [];
  const interval = { x: { ...x, field: 'low' }, x2: { field: 'high' }, y, color: OWN_COLOUR };
  const layers = [
    layer(level, { type: 'rule', color: INK, strokeWidth: 1.5, strokeDash: DASH }, { x }),
    layer(values, { type: 'rule', strokeWidth: 2.5 }, interval),
    engineMarks(values, { size: 90 }, { x, y }),
    amountColumn(values, y),
  ];
  const key = yardstick ? [{ label: yardstick.label, colour: INK, dash: DASH }] : [];
  const names = lines.map(({ engine }) => shortenSpec(palette(engine).name, 20));
  return { key, spec: layered(Math.max(90, 34 * lines.length), layers, names) };
}

function meansNote({ instances }: SimulationSummary): string {
  return `Means over the ${instances > 1 ? 'instances' : 'scenarios'}, with 95% confidence intervals.`;
}

export function gapsToOptimal({ policies }: SimulationSummary): Line[] {
  return policies.flatMap(({ engine, gapToOptimalPercent: estimate }) =>
    estimate && !isOptimal(engine) ? [{ engine, estimate }] : [],
  );
}

export function optimalChart(summary: SimulationSummary, palette: Palette): Chart | undefined {
  const lines = gapsToOptimal(summary);
  if (lines.length === 0) return undefined;
  const scale: Scale = {
    title: 'expected profit given away (%)',
    format: (mean) => `${mean.toFixed(2)}%`,
    yardstick: { value: 0, label: 'optimal' },
  };
  return {
    name: 'simulation-optimal',
    title: 'Gaps to the best possible policy',
    note: meansNote(summary),
    ...intervals(lines, scale, palette),
  };
}

/** Shares of hindsight where it is known and positive, and otherwise money. */
export function policiesChart(summary: SimulationSummary, palette: Palette): Chart | undefined {
  const { policies, hindsight } = summary;
  const figure = policies.some((policy) => policy.hindsightPercent) ? 'hindsightPercent' : 'profit';
  const lines = policies.flatMap(({ engine, [figure]: estimate }) => (estimate ? [{ engine, estimate }] : []));
  if (lines.length === 0) return undefined;
  const scale: Scale =
    figure === 'profit'
      ? {
          title: 'mean profit (money)',
          format: formatMoney,
          yardstick: hindsight ? { value: hindsight.mean, label: 'hindsight' } : undefined,
        }
      : {
          title: 'mean profit (% of hindsight)',
          format: (mean) => `${mean.toFixed(1)}%`,
          yardstick: { value: 100, label: 'hindsight' },
        };
  return {
    name: 'simulation-policies',
    title: hindsight ? 'Policies against hindsight' : 'Profit by policy',
    note: meansNote(summary),
    ...intervals(lines, scale, palette),
  };
}

export function subtractedFrom(total: number, { mean, low, high }: Estimate): Estimate {
  return { mean: total - mean, low: high === null ? null : total - high, high: low === null ? null : total - low };
}

/** Every other policy's paired difference from one of them, whichever way round the summary has it. */
export function differencesFrom(leader: string, { differences }: SimulationSummary): Line[] {
  return differences.flatMap(({ engine, against, profit }) => {
    if (against === leader) return [{ engine, estimate: profit }];
    return engine === leader ? [{ engine: against, estimate: subtractedFrom(0, profit) }] : [];
  });
}

export function pairedChart(leader: string, summary: SimulationSummary, palette: Palette): Chart | undefined {
  const lines = differencesFrom(leader, summary);
  if (lines.length === 0) return undefined;
  const name = shortenSpec(palette(leader).name, 20);
  const scale = {
    title: `profit less that of ${name} (money)`,
    format: formatMoney,
    yardstick: { value: 0, label: `level with ${name}` },
  };
  return {
    name: 'simulation-differences',
    title: `Paired differences from ${name}`,
    note: 'On the same scenarios. A 95% interval that crosses 0 decides nothing.',
    ...intervals(lines, scale, palette),
  };
}
