import { byEngine } from '../harness/compare/groups.js';
import { type Entry, FIGURE_KEYS, FIGURES, type Figure, nameNight } from '../harness/history/entry.js';
import type { Review, SteppedSeries } from '../harness/history/review.js';
import type { Step } from '../harness/history/steps.js';
import { formatMoney } from '../model/money.js';
import { counted } from '../model/wording.js';
import { formatExponent, formatSeconds, formatTable, joined } from './text.js';

export const MOST_SERIES = 12;
const MOST_STEPS = 20;
const TREND_NIGHTS = 30;
const BARS = '▁▂▃▄▅▆▇█';

export const countedEntries = (count: number): string => counted(count, 'entry', 'entries');

function formatFigure(figure: Figure, value: number, digits = 3): string {
  const short = value.toLocaleString('en-US', { maximumSignificantDigits: digits });
  switch (FIGURES[figure].unit) {
    case 'percent':
      return `${short}%`;
    case 'money':
      return formatMoney(value);
    case 'seconds':
      return formatSeconds(value);
    case 'exponent':
      return formatExponent(value);
    case 'count':
      return value < 1e4
        ? String(Math.round(value))
        : value.toLocaleString('en-US', { notation: 'compact', maximumSignificantDigits: digits });
  }
}

/** A step in words, with as many digits as it takes to see it. */
export function describeStep(entries: readonly Entry[], step: Step): string {
  const { series, engine, figure, night, before, after } = step;
  const digits = formatFigure(figure, before) === formatFigure(figure, after) ? 6 : 3;
  const [from, to] = [before, after].map((value) => formatFigure(figure, value, digits));
  const change = `${FIGURES[figure].name} ${after > before ? 'rose' : 'fell'} from ${from} to ${to}`;
  return `${engine} on ${series}: ${change} at ${nameNight(entries, night)}`;
}

/** The steps of all series, the latest first. */
export function latestSteps({ series }: Review): Step[] {
  return series.flatMap(({ steps }) => steps).sort((a, b) => b.night - a.night);
}

/** Bars stand on 0, so that noise stays flat. A night without the figure is a dot. */
function sparkline(values: readonly (number | undefined)[], figure: Figure): string {
  const top = Math.max(...values.map((value) => value ?? 0), FIGURES[figure].unit === 'exponent' ? 1 : 0) || 1;
  return values
    .map((value) => (value === undefined ? '·' : BARS[Math.round(((BARS.length - 1) * Math.max(0, value)) / top)]))
    .join('');
}

/** The profit only stands in for the gap, and failed runs matter once there are some. */
export function isWorthShowing({ points, steps }: SteppedSeries, figure: Figure): boolean {
  if (figure === 'failed') return points.some(({ failed }) => failed > 0);
  return (
    figure !== 'profit' ||
    steps.some((step) => step.figure === figure) ||
    points.every(({ meanGap }) => meanGap === undefined)
  );
}

function trendTable(series: SteppedSeries): string {
  const { command, name, points } = series;
  const figures = FIGURE_KEYS.filter((figure) => isWorthShowing(series, figure));
  const nights = [...new Set(points.map(({ night }) => night))];
  const lines = [...byEngine(points)].flatMap(([engine, own]) =>
    figures.flatMap((figure) => {
      const byNight = new Map(own.map((point) => [point.night, point[figure]]));
      const values = nights.filter((night) => night >= own[0].night).map((night) => byNight.get(night));
      const first = values.find((value) => value !== undefined);
      if (first === undefined) return [];
      const ends = [first, values.at(-1)].map((value) => (value === undefined ? '-' : formatFigure(figure, value)));
      return [[engine, FIGURES[figure].name, sparkline(values.slice(-TREND_NIGHTS), figure), ...ends]];
    }),
  );
  const header = ['engine', 'figure', `trend (last ${TREND_NIGHTS})`, 'first', 'last'];
  return `${command} on ${name}, in ${countedEntries(nights.length)}\n${formatTable(header, lines, 3)}`;
}

/** A history for a terminal. */
export function historyText(reviewed: Review): string {
  const { entries, series } = reviewed;
  const steps = latestSteps(reviewed);
  const lines = steps
    .slice(0, MOST_STEPS)
    .map((step) => `${step.worse ? 'worse ' : 'better'}  ${describeStep(entries, step)}`);
  return joined(
    '\n\n',
    ...series.slice(0, MOST_SERIES).map(trendTable),
    series.length > MOST_SERIES && `The ${series.length - MOST_SERIES} older series are not shown.`,
    steps.length > 0 && lines.join('\n'),
    `${countedEntries(entries.length)} and ${counted(steps.length, 'step')}. The last is ${nameNight(entries, entries.length - 1)}.`,
  );
}
