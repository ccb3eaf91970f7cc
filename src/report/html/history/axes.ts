import type { Entry } from '../../../harness/history/entry.js';
import { FIGURES, type Figure } from '../../../harness/history/figures.js';
import { logAxis, TIME_LABELS } from '../../charts/axes.js';
import { type Encoding, NAMED } from '../../charts/chart.js';
import { shorten } from '../../charts/labels.js';

const TICKS = 4;

/** Gaps lie decades apart and may be 0, so the scale is logarithmic but for its lowest stretch. */
function gapAxis(gaps: readonly number[]) {
  const positive = gaps.filter((gap) => gap > 0);
  const high = Math.ceil(Math.log10(Math.max(...positive, 0.01)));
  const low = Math.max(high - 4, Math.floor(Math.log10(Math.min(...positive, 10 ** (high - 1)))));
  const values = [0, ...Array.from({ length: high - low + 1 }, (_, step) => Number(`1e${low + step}`))];
  return {
    type: 'quantitative',
    scale: { type: 'symlog', constant: values[1] / 2, domain: [Math.min(0, ...gaps), 10 ** high], nice: false },
    axis: { title: 'gap (log scale)', values, labelExpr: "format(datum.value, '~f') + '%'" },
  } satisfies Encoding['y'];
}

export function valueAxis(figure: Figure, values: readonly number[]) {
  const { unit } = FIGURES[figure];
  if (unit === 'percent') return gapAxis(values);
  if (unit === 'seconds') return logAxis(values, 'time', TIME_LABELS);
  if (figure === 'work') return logAxis(values, 'steps of work', "format(datum.value, '~s')");
  const domain = [Math.min(0, ...values), Math.max(1, ...values)];
  const axis =
    unit === 'exponent'
      ? { title: 'exponent', tickCount: 5 }
      : { title: null, tickCount: Math.min(5, Math.ceil(domain[1] - domain[0])) };
  return { type: 'quantitative', scale: { domain, nice: true }, axis } satisfies Encoding['y'];
}

/** A night is called by its date, or where dates do not tell the nights apart, by its label or number. */
export function nightAxis(entries: readonly Entry[], first: number, last: number) {
  const stride = Math.max(1, Math.ceil((last - first - 2) / (TICKS - 1)), last - first > TICKS - 1 ? 2 : 1);
  const values = Array.from({ length: Math.floor((last - first) / stride) + 1 }, (_, tick) => last - tick * stride);
  const byDate = entries.map(({ date }) => date.slice(0, 10));
  const isDated = new Set(values.map((night) => byDate[night])).size === values.length;
  const names = isDated ? byDate : entries.map(({ label }, night) => shorten(label ?? `entry ${night + 1}`, 12));
  const x = {
    field: 'night',
    type: 'quantitative',
    scale: { domain: first === last ? [first - 1, last + 1] : [first, last], nice: false, zero: false, padding: 14 },
    axis: { title: null, values, labelExpr: NAMED, grid: false },
  } satisfies Encoding['x'];
  return { x, names };
}
