import type { Encoding } from './chart.js';

export const TIME_LABELS = `datum.value < 1e-3 ? format(datum.value * 1e6, '~f') + ' µs'
  : datum.value < 1 ? format(datum.value * 1e3, '~f') + ' ms' : format(datum.value, ',') + ' s'`;

/** Whole decades, at least one, so that noise on a flat line does not look like growth. */
export function logAxis(amounts: readonly number[], what: string, labelExpr: string) {
  const low = Math.floor(Math.log10(Math.min(...amounts)));
  const high = Math.max(low + 1, Math.ceil(Math.log10(Math.max(...amounts))));
  const decades = Array.from({ length: high - low }, (_, step) => low + step);
  const ticks = decades.length > 2 ? [1] : [1, 2, 5];
  const values = [...decades.flatMap((power) => ticks.map((tick) => `${tick}e${power}`)), `1e${high}`].map(Number);
  return {
    type: 'quantitative',
    scale: { type: 'log', domain: [values[0], values[values.length - 1]], nice: false },
    axis: { title: `${what} (log scale)`, values, labelExpr },
  } satisfies Encoding['y'];
}
