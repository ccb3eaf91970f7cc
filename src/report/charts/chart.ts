import type { TopLevelSpec } from 'vega-lite';
import { shortenSpec, textWidth } from './labels.js';
import { type Look, MUTED, type Palette, SHAPES } from './palette.js';

/** Two charts fill a laptop's width, and one is still legible on a phone. */
export const CHART_WIDTH = 440;
/** That of two side by side. */
export const WIDE_WIDTH = 2 * CHART_WIDTH + 36;

type Layered = Extract<TopLevelSpec, { layer: unknown }>;
export type Layer = Extract<Layered['layer'][number], { mark: unknown }>;
export type Encoding = NonNullable<Layered['encoding']>;

/** An entry of a chart's key: a line, a shape, or both. */
export interface KeyEntry {
  label: string;
  colour: string;
  /** Lengths of dash and space. An empty list is a solid line. */
  dash?: number[];
  shape?: string;
  hollow?: boolean;
  opacity?: number;
}

export interface Chart {
  /** The name of its file, which never holds a user's text. */
  name: string;
  title: string;
  /** How to read it. */
  note?: string;
  key?: KeyEntry[];
  /** It takes the place of two. */
  wide?: true;
  spec: TopLevelSpec;
}

/** A chart that is yet to be named. */
export type Plot = Omit<Chart, 'name' | 'title'>;

export function layer(values: readonly object[], mark: Layer['mark'], encoding: Layer['encoding']): Layer {
  return { data: { values }, mark, encoding };
}

/**
 * Layers on shared axes. Users' names reach vega only as text to print, never as a field, a category or an expression:
 * an axis counts from 0, and `NAMED` looks its labels up in `names`.
 */
export function layered(height: number, layers: Layer[], names: readonly string[] = []): TopLevelSpec {
  return {
    width: CHART_WIDTH,
    height,
    autosize: { type: 'fit-x', contains: 'padding' },
    params: [{ name: 'names', value: names }],
    layer: layers,
  };
}

export const NAMED = 'names[datum.value]';

/** A vertical axis with a row for each of `names`, from the top. */
export function rowAxis(rows: number, margin = 0.5) {
  const values = Array.from({ length: rows }, (_, row) => row);
  return {
    field: 'row',
    type: 'quantitative',
    scale: { domain: [-margin, rows - 1 + margin], reverse: true, nice: false, zero: false },
    axis: {
      title: null,
      values,
      labelExpr: NAMED,
      labelOverlap: false,
      labelPadding: 10,
      grid: false,
      ticks: false,
      domain: false,
    },
  } satisfies Encoding['y'];
}

/** Exact figures in a column to the right of a plot. */
export function amountColumn(values: readonly { row: number; label: string }[], y: ReturnType<typeof rowAxis>): Layer {
  const dx = 12 + Math.max(...values.map(({ label }) => textWidth(label, 12)));
  return layer(values, { type: 'text', align: 'right', x: 'width', dx }, { y, text: { field: 'label' } });
}

/** Channels whose data holds the very colour or shape to draw. */
export const OWN_COLOUR = { field: 'colour', type: 'nominal', scale: null } as const;
const OWN_SHAPE = { field: 'shape', type: 'nominal', scale: null } as const;

/** Points that have the same `line` are joined, in their own colour. */
export const OWN_LINE = { color: OWN_COLOUR, detail: { field: 'line' } };
export const STEPS = { type: 'line', interpolate: 'step-after' } as const;

/** Points that each hold the look of their engine. */
export function engineMarks(
  values: readonly Look[],
  style: { size: number; opacity?: number; xOffset?: number },
  encoding: Layer['encoding'],
): Layer {
  return layer(values, { type: 'point', filled: true, ...style }, { ...encoding, color: OWN_COLOUR, shape: OWN_SHAPE });
}

/** Amounts are abbreviated only where the labels would be very long. */
export const MONEY_LABELS = "format(datum.value, abs(datum.value) < 1e8 ? ',.8~f' : '.8~s')";

export function engineKey(engines: readonly string[], palette: Palette): KeyEntry[] {
  return engines.map((engine) => ({ label: shortenSpec(palette(engine).name, 40), ...palette(engine), dash: [] }));
}

export const STOPPED_KEY = { label: 'stopped by the time limit', colour: MUTED, shape: SHAPES.up, hollow: true };

export const squareKey = (label: string, colour: string): KeyEntry => ({ label, colour, shape: SHAPES.square });

const TIME_LABELS = `datum.value < 1e-3 ? format(datum.value * 1e6, '~f') + ' µs'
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

export const timeAxis = (seconds: readonly number[]) => logAxis(seconds, 'time', TIME_LABELS);
