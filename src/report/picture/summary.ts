import { mean } from '../../harness/statistics.js';
import type { Action } from '../../model/checker/ledger.js';
import type { Instance } from '../../model/formats/instance.js';
import {
  type Encoding,
  type KeyEntry,
  layer,
  layered,
  OWN_COLOUR,
  type Plot,
  rowAxis,
  squareKey,
} from '../charts/chart.js';
import { shorten } from '../charts/labels.js';
import { FAINT, GREY, LOSS, OUTSOURCED } from '../charts/palette.js';
import { type Arc, levelsOf, periodAxis, totalOf } from './traffic.js';

const MOST_BARS = 60;
const MOST_ORIGINS = 8;

function keyOfColours(colours: Record<string, string>): KeyEntry[] {
  return Object.entries(colours).map(([label, colour]) => squareKey(label, colour));
}

/** The parts of one bar, end to end. */
function stacked<Part extends string>(colours: Record<Part, string>, sizeOf: (part: Part) => number) {
  let high = 0;
  return (Object.keys(colours) as Part[]).map((part) => {
    const low = high;
    high += sizeOf(part);
    return { low, high, colour: colours[part] };
  });
}

/** What the fleet does over time, in place of a network that is too large to read. */
export function fleetChart(instance: Instance, arcs: readonly Arc[], colour: string): Plot {
  const { periods } = instance;
  const levels = (kind: Action): number[] => levelsOf(periods, arcs, kind);
  const use = { loaded: levels('loaded'), empty: levels('empty'), waiting: levels('waiting') };
  const colours = { loaded: colour, empty: GREY, waiting: FAINT };
  const stride = Math.ceil(periods / MOST_BARS);
  const values = Array.from({ length: Math.ceil(periods / stride) }, (_, bar) => bar * stride).flatMap((start) => {
    const end = Math.min(periods, start + stride);
    return stacked(colours, (part) => mean(use[part].slice(start, end))).map((part) => ({ ...part, start, end }));
  });
  const remark = stride > 1 ? ` (means of ${stride} periods)` : '';
  const encoding = {
    x: { ...periodAxis(instance, { remark }), field: 'start', scale: { domain: [0, periods], nice: false } },
    x2: { field: 'end' },
    y: { field: 'low', type: 'quantitative', axis: { title: 'own trucks', tickCount: 5, tickMinStep: 1, grid: false } },
    y2: { field: 'high' },
    fill: OWN_COLOUR,
  } satisfies Encoding;
  const bars = layer(values, { type: 'rect', stroke: '#fff', strokeWidth: 0.5 }, encoding);
  return { key: keyOfColours(colours), spec: layered(170, [bars]) };
}

/** What becomes of the loads of the busiest origins. These depend on the instance alone, so two plans line up. */
export function originsChart({ loads, locations }: Instance, arcs: readonly Arc[], colour: string): Plot {
  const demand = new Map<string, number>();
  for (const { from, count } of loads) demand.set(from, (demand.get(from) ?? 0) + count);
  const busiest = [...demand].sort(([, a], [, b]) => b - a).slice(0, MOST_ORIGINS);
  const colours = { loaded: colour, outsourced: OUTSOURCED, missed: LOSS };
  const values = busiest.flatMap(([location], row) => {
    const place = locations.indexOf(location);
    const leaving = arcs.filter((arc) => arc.from === place);
    return stacked(colours, (kind) => totalOf(leaving, kind)).map((part) => ({ ...part, row }));
  });
  const encoding = {
    x: { field: 'low', type: 'quantitative', axis: { title: 'truckloads', tickCount: 6, tickMinStep: 1 } },
    x2: { field: 'high' },
    y: rowAxis(busiest.length),
    fill: OWN_COLOUR,
  } satisfies Encoding;
  const bars = layer(values, { type: 'bar', orient: 'horizontal', size: 14, stroke: '#fff', strokeWidth: 1 }, encoding);
  const names = busiest.map(([location]) => shorten(location, 18));
  return {
    note: busiest.length < demand.size ? `The ${busiest.length} busiest of ${demand.size} origins.` : undefined,
    key: keyOfColours(colours),
    spec: layered(21 * busiest.length, [bars], names),
  };
}
