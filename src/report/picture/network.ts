import type { Action } from '../../model/checker/ledger.js';
import type { Instance } from '../../model/formats/instance.js';
import { type Encoding, type KeyEntry, layer, layered, type Plot, rowAxis, squareKey } from '../charts/chart.js';
import { shorten } from '../charts/labels.js';
import { FAINT, GREY, INK, LOSS, MUTED, OUTSOURCED, SHAPES } from '../charts/palette.js';
import { type Arc, arcKey, HORIZON_KEY, isTraffic, levelsOf, periodAxis } from './traffic.js';

/** Beyond any of these a network is a hairball. */
const MOST = { locations: 12, periods: 24, arcs: 120 };
const PALE = 0.35;
const DASHES = { loaded: [], empty: [2, 3], outsourced: [7, 3] };
/** Pixels by which each kind of move is set off, so that none hides another on the same lane. */
const OFFSETS = { loaded: 0, empty: 4, outsourced: -4 };
const MARKS = {
  added: { type: 'point', shape: SHAPES.plus, size: 90, yOffset: 11, fill: MUTED, stroke: '#fff', strokeWidth: 1 },
  missed: { type: 'point', shape: SHAPES.cross, size: 64, color: LOSS, strokeWidth: 2.2 },
  count: { type: 'text', color: LOSS, fontWeight: 'bold', fontSize: 11, dy: -12 },
  horizon: { type: 'rule', color: GREY, strokeDash: HORIZON_KEY.dash },
  later: { type: 'text', text: 'later', y: 'height', dy: 15 },
} as const;
const HALO = { stroke: '#fff', strokeWidth: 4 };

export function isDrawable({ locations, periods }: Instance, arcs: readonly Arc[]): boolean {
  return locations.length <= MOST.locations && periods <= MOST.periods && arcs.filter(isTraffic).length <= MOST.arcs;
}

/** Trips that outlast the horizon end in one column, this share of it further on. */
const LATER = 1 / 8;

/** An arc as a line, which always ends in the row of its destination. */
function lineOf({ from, to, leaves, arrives, count }: Arc, periods: number) {
  const end = arrives > periods ? periods + Math.ceil(LATER * periods) : arrives;
  return { period: leaves, row: from, end, endRow: to, count };
}

/** Moves a level line down, and any other to the right. */
function aside(pixels: number) {
  const [x, y] = [`0 : ${pixels}`, `${pixels} : 0`].map((choice) => ({
    expr: `datum.row === datum.endRow ? ${choice}`,
  }));
  return { xOffset: x, x2Offset: x, yOffset: y, y2Offset: y };
}

/** The space-time network. Beside another plan, the arcs that the two share are pale. */
export function networkChart(
  instance: Instance,
  all: readonly Arc[],
  colour: string,
  allBeside?: readonly Arc[],
): Plot {
  const { periods, locations } = instance;
  const [arcs, beside] = [all.filter(isTraffic), allBeside?.filter(isTraffic)];
  const others = new Map(beside?.map((arc) => [arcKey(arc), arc.count]));
  const isShared = (arc: Arc): boolean => others.get(arcKey(arc)) === arc.count;
  const differs = beside !== undefined && !(arcs.length === beside.length && arcs.every(isShared));
  const linesOf = (kind: Action) =>
    arcs
      .filter((arc) => arc.kind === kind)
      .map((arc) => ({ ...lineOf(arc, periods), opacity: differs && isShared(arc) ? PALE : 1 }));
  const nodes = locations.flatMap((_, row) => {
    const here = all.filter(({ from }) => from === row);
    const waiting = levelsOf(periods, here, 'waiting');
    return waiting.map((count, period) => ({ period, row, end: period + 1, endRow: row, count }));
  });
  const waits = nodes.filter(({ count }) => count > 0);
  // Both plans are drawn to one scale.
  const busiest = Math.max(4, ...[...arcs, ...(beside ?? [])].map(({ count }) => count));
  const last = Math.max(periods, ...[...arcs, ...(beside ?? [])].map((arc) => lineOf(arc, periods).end));

  const at = {
    x: {
      ...periodAxis(instance, { bareBeyond: true }),
      field: 'period',
      scale: { domain: [0, last], nice: false, padding: 8 },
    },
    y: rowAxis(locations.length, 0.3),
  } satisfies Encoding;
  const strokeWidth = {
    field: 'count',
    type: 'quantitative',
    scale: { domain: [1, busiest], range: [1.6, 5], clamp: true, zero: false },
    legend: null,
  } satisfies Encoding['strokeWidth'];
  const span = { ...at, x2: { field: 'end' }, y2: { field: 'endRow' }, strokeWidth };
  const opacity = { field: 'opacity', type: 'quantitative', scale: null } as const;
  const colours = { loaded: colour, empty: INK, outsourced: OUTSOURCED };
  const kinds = ['loaded', 'empty', 'outsourced'] as const;
  const moves = kinds.map((kind) => {
    const strokeDash = kind === 'empty' ? [0.1, 5.5] : DASHES[kind];
    const strokeCap = kind === 'outsourced' ? 'butt' : 'round';
    const mark = { type: 'rule', color: colours[kind], strokeDash, strokeCap, ...aside(OFFSETS[kind]) } as const;
    return layer(linesOf(kind), mark, { ...span, opacity });
  });
  const missed = linesOf('missed');
  const added = all.filter(({ kind }) => kind === 'added').map((arc) => lineOf(arc, periods));
  const count = { ...at, opacity, text: { field: 'count' } };

  const layers = [
    layer(waits, { type: 'rule', color: FAINT }, { ...span, strokeWidth: { value: 7 } }),
    ...moves,
    layer(nodes, { type: 'point', size: periods > 12 ? 14 : 30, fill: '#fff', stroke: GREY, strokeWidth: 1.2 }, at),
    layer(added, MARKS.added, at),
    layer(missed, MARKS.missed, { ...at, opacity }),
    layer(missed, { ...MARKS.count, ...HALO }, count),
    layer(missed, MARKS.count, count),
    layer(last > periods ? [{ period: periods }] : [], MARKS.horizon, { x: at.x }),
    layer(last > periods ? [{ period: last }] : [], MARKS.later, { x: at.x }),
  ];
  const key: KeyEntry[] = [
    ...kinds.map((kind) => ({ label: kind, colour: colours[kind], dash: DASHES[kind] })),
    squareKey('waiting', FAINT),
    { label: 'missed', colour: LOSS, shape: SHAPES.cross, hollow: true },
    ...(added.length > 0 ? [{ label: 'added', colour: MUTED, shape: SHAPES.plus }] : []),
    ...(last > periods ? [HORIZON_KEY] : []),
  ];
  const height = Math.min(340, 50 + 60 * locations.length);
  const names = locations.map((location) => shorten(location, 14));
  return { key, spec: layered(height, layers, names) };
}
