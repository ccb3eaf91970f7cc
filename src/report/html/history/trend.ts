import { byEngine } from '../../../harness/compare/groups.js';
import { type Entry, FIGURES, type Figure } from '../../../harness/history/entry.js';
import type { SteppedSeries } from '../../../harness/history/review.js';
import {
  type Chart,
  type Encoding,
  engineKey,
  engineMarks,
  type KeyEntry,
  layer,
  layered,
  logAxis,
  NAMED,
  OWN_LINE,
  STOPPED_KEY,
  timeAxis,
} from '../../charts/chart.js';
import { shorten } from '../../charts/labels.js';
import { GREY, INK, LOSS, type Look, type Palette, SHAPES } from '../../charts/palette.js';
import { capitalised } from '../../text.js';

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

function valueAxis(figure: Figure, values: readonly number[]) {
  const { unit } = FIGURES[figure];
  if (unit === 'percent') return gapAxis(values);
  if (unit === 'seconds') return timeAxis(values);
  if (figure === 'work') return logAxis(values, 'steps of work', "format(datum.value, '~s')");
  const domain = [Math.min(0, ...values), Math.max(1, ...values)];
  const axis =
    unit === 'exponent'
      ? { title: 'exponent', tickCount: 5 }
      : { title: null, tickCount: Math.min(5, Math.ceil(domain[1] - domain[0])) };
  return { type: 'quantitative', scale: { domain, nice: true }, axis } satisfies Encoding['y'];
}

/** A night is called by its date, or where dates do not tell the nights apart, by its label or number. */
function nightAxis(entries: readonly Entry[], first: number, last: number) {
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

export const MOST_NIGHTS = 120;
/** Beyond this many nights, a mark on each would hide the lines. */
const MOST_MARKED = 20;

const KINDS = {
  moved: { label: 'another machine', colour: GREY, dash: [3, 3] },
  stopped: STOPPED_KEY,
  worse: { label: 'a step for the worse', colour: LOSS, shape: SHAPES.circle, hollow: true },
  better: { label: 'a step for the better', colour: INK, shape: SHAPES.circle, hollow: true },
} satisfies Record<string, KeyEntry>;
type Kind = keyof typeof KINDS;

interface Dot extends Look, Record<Kind | 'marked', boolean> {
  engine: string;
  night: number;
  value: number;
  /** Dots of one line are joined. A line of times breaks where the machine changes. */
  line: number;
}

function dotsOf({ points, steps }: SteppedSeries, figure: Figure, palette: Palette): Dot[] {
  const nights = [...new Set(points.map(({ night }) => night))].slice(-MOST_NIGHTS);
  const fitsScale = (value?: number): boolean =>
    value !== undefined && (value > 0 || (figure !== 'seconds' && figure !== 'work'));
  const shown = points.filter((point) => point.night >= nights[0] && fitsScale(point[figure]));
  let line = 0;
  return [...byEngine(shown)].flatMap(([engine, own]) =>
    own.map(({ night, machine, timedOut = false, [figure]: value = 0 }, at): Dot => {
      const moved = at > 0 && FIGURES[figure].slack === undefined && machine !== own[at - 1].machine;
      if (at === 0 || moved) line++;
      const step = steps.find((step) => step.engine === engine && step.figure === figure && step.night === night);
      const isMarked = nights.length <= MOST_MARKED || at === 0 || at === own.length - 1 || moved;
      const kinds = {
        moved,
        stopped: isMarked && timedOut,
        worse: step?.worse === true,
        better: step?.worse === false,
      };
      return { engine, night, value, line, marked: isMarked && !timedOut, ...kinds, ...palette(engine) };
    }),
  );
}

/** One figure over the nights, with a line an engine and a ring on each step. */
export function trendChart(
  entries: readonly Entry[],
  series: SteppedSeries,
  figure: Figure,
  palette: Palette,
): Omit<Chart, 'name'> | undefined {
  const dots = dotsOf(series, figure, palette);
  if (dots.length === 0) return undefined;
  const [nights, values] = [dots.map(({ night }) => night), dots.map(({ value }) => value)];
  const { x, names } = nightAxis(entries, Math.min(...nights), Math.max(...nights));
  const y = { ...valueAxis(figure, values), field: 'value' };
  const encoding = { x, y, ...OWN_LINE };
  const only = (kind: Kind | 'marked'): Dot[] => dots.filter((dot) => dot[kind]);
  const layers = [
    layer(only('moved'), { type: 'rule', color: GREY, strokeDash: KINDS.moved.dash }, { x }),
    layer(dots, { type: 'line', strokeWidth: 1.6 }, encoding),
    engineMarks(only('marked'), { size: 40 }, encoding),
    layer(only('stopped'), { type: 'point', shape: SHAPES.up, size: 60, strokeWidth: 1.5 }, encoding),
    layer(only('better'), { type: 'point', size: 240, strokeWidth: 1.2, color: INK }, { x, y }),
    layer(only('worse'), { type: 'point', size: 240, strokeWidth: 2.5, color: LOSS }, { x, y }),
  ];
  const kinds = (Object.keys(KINDS) as Kind[]).filter((kind) => dots.some((dot) => dot[kind]));
  return {
    title: capitalised(FIGURES[figure].name),
    key: [...engineKey([...byEngine(dots).keys()], palette), ...kinds.map((kind) => KINDS[kind])],
    spec: layered(170, layers, names),
  };
}
