import type { Leg, Truck } from '../../io/dispatch/trucks.js';
import { centsOf } from '../../model/checker/ledger.js';
import { MINUTE, parseTime, timeOf } from '../../model/formats/calendar.js';
import type { Instance } from '../../model/formats/instance.js';
import { formatMoney, fromCents } from '../../model/money.js';
import {
  amountColumn,
  type Chart,
  type KeyEntry,
  type Layer,
  layer,
  layered,
  OWN_COLOUR,
  type Plot,
  rowAxis,
  squareKey,
  WIDE_WIDTH,
} from '../charts/chart.js';
import { shorten, textWidth } from '../charts/labels.js';
import { FAINT, GREY, INK, LOSS, MUTED, OUTSOURCED, SHAPES } from '../charts/palette.js';
import { HORIZON_KEY, periodAxis } from './traffic.js';

/** Beyond these the rows do not fit a page, nor the trips a row. A report, which draws two, must stay small. */
export const MOST_DRAWN = { trucks: 60, legs: 3000, legsBeside: 600 };
/** In pixels, but for `name` in letters and `lift` in rows. */
const SIZE = { row: 26, bar: 17, font: 10, labelMargin: 5, name: 16, lift: 0.28 };
/** The axis follows trips outside the horizon for this share of it, and cuts them there. */
const OVERHANG = 0.25;
const REST = '#e69f00';
const OUTLINE = { stroke: '#fff', strokeWidth: 0.8 };

interface Bar {
  row: number;
  kind: 'loaded' | 'empty' | 'fixed';
  start: number;
  end: number;
  id: string | undefined;
  to: string;
  leg?: Leg;
}

/** "Dallas, TX" is told well enough by "Dallas". */
const town = (place: string): string => shorten(place.replace(/(?<=.),[^,]*$/, ''), SIZE.name);

function barsOf({ calendar }: Instance, { fixed, legs }: Truck, row: number): Bar[] {
  const periodAt = (time: number | undefined): number | undefined =>
    calendar && time !== undefined ? (time - timeOf(calendar, 0)) / (calendar.periodMinutes * MINUTE) : undefined;
  const given = fixed.map(({ id, to, ready, delivered }): Bar => {
    const end = periodAt(parseTime(delivered)) ?? legs[0]?.period ?? 0;
    return { row, kind: 'fixed', start: periodAt(parseTime(ready)) ?? Math.min(0, end - 1), end, id, to };
  });
  const trips = legs.flatMap((leg): Bar[] => {
    const { action: kind, period, arrival, leaves, arrives, load, to } = leg;
    if (kind !== 'loaded' && kind !== 'empty') return [];
    return [{ row, kind, start: periodAt(leaves) ?? period, end: periodAt(arrives) ?? arrival, id: load?.id, to, leg }];
  });
  return [...given, ...trips];
}

/** Within the bar if the destination fits there, or else above the wait that follows. Cut short only as a last resort. */
function labelOf({ row, start, end, id, to }: Bar, next: number, pixels: number, ink: string) {
  const place = town(to);
  const whole = [...(id === undefined ? [] : [`${shorten(id, SIZE.name)} to ${place}`]), `to ${place}`, place];
  const cut = [8, 6, 4].map((letters) => `${[...place].slice(0, letters).join('').trimEnd()}…`);
  const widthOf = (label: string): number => (textWidth(label, SIZE.font) + SIZE.labelMargin) / pixels;
  for (const labels of [whole, cut]) {
    const within = labels.find((label) => widthOf(label) <= end - start);
    if (within !== undefined) return { row, start: (start + end) / 2, label: within, colour: ink };
    const after = labels.find((label) => widthOf(label) <= next - end);
    if (after !== undefined)
      return { row: row - SIZE.lift, start: end + widthOf(after) / 2, label: after, colour: MUTED };
  }
  return undefined;
}

function nameOf({ name, label, vehicleClass, legs, fixed }: Truck): string {
  const start = fixed[0]?.from ?? legs[0]?.from ?? label?.location;
  const words = [String(name), label?.equipment ?? vehicleClass, start && town(start)];
  return words.flatMap((word) => (word ? shorten(word, SIZE.name) : [])).join(' · ');
}

const isLate = ({ minutesLate, missesPickup, amounts }: Leg): boolean =>
  Boolean(missesPickup ?? minutesLate ?? amounts.lateCosts);

/** What a dispatcher must see, as far as it occurs. An offset is in pixels along a bar, and then to its top or bottom. */
function signsOf(trucks: readonly Truck[], bars: readonly Bar[]) {
  const at = (edge: 'start' | 'end', test: (leg: Leg) => unknown) =>
    bars.filter(({ leg }) => leg && test(leg)).map((bar) => ({ row: bar.row, start: bar[edge] }));
  const added = trucks.flatMap(({ legs }, row) => (legs[0]?.action === 'added' ? { row, start: legs[0].period } : []));
  const unrested = at('start', (leg) => leg.minutesUnrested && !leg.restDelaysLoad);
  const rushed = at('start', (leg) => leg.restDelaysLoad);
  return [
    { label: 'added', colour: MUTED, shape: SHAPES.plus, offset: [0, -1], values: added },
    { label: 'late', colour: LOSS, shape: SHAPES.diamond, offset: [-6, 1], values: at('end', isLate) },
    { label: 'needs a rest', colour: REST, shape: SHAPES.wedge, offset: [6, -1], values: unrested },
    { label: 'has no time for a rest', colour: LOSS, shape: SHAPES.wedge, offset: [6, -1], values: rushed },
  ].filter(({ values }) => values.length > 0);
}

/** A row for each truck, with its trips at their times of day if those are known. */
export function timelineChart(instance: Instance, trucks: readonly Truck[], colour: string): Plot {
  const { periods } = instance;
  const whole = trucks.flatMap((truck, row) => barsOf(instance, truck, row));
  const first = Math.max(-OVERHANG * periods, Math.min(0, ...whole.map(({ start }) => start)));
  const last = Math.min((1 + OVERHANG) * periods, Math.max(periods, ...whole.map(({ end }) => end)));
  const bars = whole
    .map((bar) => ({ ...bar, start: Math.max(first, bar.start), end: Math.min(last, bar.end) }))
    .filter(({ start, end }) => start <= end);
  const names = trucks.map(nameOf);
  const amounts = trucks.map(({ legs, fixed }, row) => ({
    row,
    label: legs.length > 0 ? formatMoney(fromCents(centsOf(legs))) : fixed.length > 0 ? '' : 'not used',
  }));
  const widest = (texts: string[]): number => Math.max(...texts.map((text) => textWidth(text, 12)));
  const pixels = (WIDE_WIDTH - widest(names) - widest(amounts.map(({ label }) => label)) - 40) / (last - first);

  const x = {
    ...periodAxis(instance, { ticks: 14, grid: true }),
    field: 'start',
    scale: { domain: [first, last], nice: false },
  };
  const y = rowAxis(trucks.length);
  const colours = { loaded: colour, empty: '#c3cad2', fixed: OUTSOURCED };
  const spans = (values: object[], style: object): Layer =>
    layer(values, { type: 'bar', orient: 'horizontal', ...style }, { x, x2: { field: 'end' }, y, fill: OWN_COLOUR });
  const trips = bars.map(({ row, kind, start, end }) => ({
    row,
    start,
    end: Math.max(end, start + 2 / pixels),
    colour: colours[kind],
  }));
  const available = trucks.flatMap(({ legs }, row) =>
    legs[0] ? { row, start: legs[0].period, end: periods, colour: FAINT } : [],
  );
  const labels = bars.flatMap((bar, index) => {
    const next = bars[index + 1]?.row === bar.row ? bars[index + 1].start : last;
    return labelOf(bar, next, pixels, bar.kind === 'loaded' ? inkOn(colour) : INK) ?? [];
  });
  const signs = signsOf(trucks, bars);

  const layers = [
    spans(available, { size: 3 }),
    layer([{ start: periods }], { type: 'rule', color: GREY, strokeDash: HORIZON_KEY.dash }, { x }),
    spans(trips, { size: SIZE.bar, ...OUTLINE }),
    layer(labels, { type: 'text', fontSize: SIZE.font }, { x, y, text: { field: 'label' }, fill: OWN_COLOUR }),
    ...signs.map(({ values, colour: fill, shape, offset: [xOffset, side] }) => {
      const yOffset = (side * SIZE.bar) / 2;
      return layer(values, { type: 'point', shape, size: 80, fill, ...OUTLINE, xOffset, yOffset }, { x, y });
    }),
    amountColumn(amounts, y),
  ];
  const kinds = (['loaded', 'empty', 'fixed'] as const).filter((kind) => bars.some((bar) => bar.kind === kind));
  const key: KeyEntry[] = [
    ...kinds.map((kind) => squareKey(kind, colours[kind])),
    { label: 'waiting', colour: FAINT, dash: [] },
    ...signs.map(({ label, colour, shape }) => ({ label, colour, shape })),
    HORIZON_KEY,
  ];
  return {
    wide: true,
    key,
    spec: { ...layered(SIZE.row * trucks.length, layers, names), width: WIDE_WIDTH } as Chart['spec'],
  };
}

/** White or dark, whichever reads better on a colour such as #0072b2. */
function inkOn(colour: string): string {
  const [red, green, blue] = [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
  return 0.3 * red + 0.59 * green + 0.11 * blue > 140 ? INK : '#fff';
}
