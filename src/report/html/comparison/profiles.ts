import { byEngine, roundOf } from '../../../harness/compare/groups.js';
import type { Row } from '../../../harness/compare/judge.js';
import { mean } from '../../../harness/statistics.js';
import { gapPercent } from '../../../model/money.js';
import {
  type Chart,
  type Encoding,
  engineKey,
  engineMarks,
  layer,
  layered,
  OWN_LINE,
  type Plot,
  STEPS,
  timeAxis,
} from '../../charts/chart.js';
import type { Palette } from '../../charts/palette.js';
import { gapAxis, gapsOf } from './gaps.js';

const MOST_STEPS = 100;
/** The gap within which a run counts as a success, unless the comparison had a --max-gap. */
const USUAL_TOLERANCE = 1;
/** Quicker runs count as this, so that no ratio divides by 0. */
const LEAST_SECONDS = 1e-6;

/** The share of `total` whose value is at most x, from `start` to `end`. Thinning never overstates it. */
export function stepsOf(values: readonly number[], total: number, [start, end]: readonly number[]) {
  const stride = Math.ceil(values.length / MOST_STEPS);
  const sorted = values.toSorted((a, b) => a - b);
  const shares = new Map([[start, 0]]);
  sorted.forEach((value, index) => {
    if (value === start || (sorted.length - 1 - index) % stride === 0) shares.set(value, (index + 1) / total);
  });
  shares.set(end, values.length / total);
  return [...shares].map(([x, share]) => ({ x, share }));
}

/** Dolan and Moré's ratios: each successful run's time over the quickest success on its instance. */
export function timeRatios(rows: readonly Row[], tolerance: number): Map<string, number[]> {
  const succeeded = (row: Row): boolean => row.gapPercent !== null && row.gapPercent <= tolerance;
  const timeOf = (row: Row): number => Math.max(row.seconds, LEAST_SECONDS);
  const quickest = new Map<string, number>();
  for (const row of rows.filter(succeeded)) {
    quickest.set(roundOf(row), Math.min(timeOf(row), quickest.get(roundOf(row)) ?? Number.POSITIVE_INFINITY));
  }
  const ratioOf = (row: Row): number => timeOf(row) / (quickest.get(roundOf(row)) as number);
  return new Map([...byEngine(rows)].map(([engine, runs]) => [engine, runs.filter(succeeded).map(ratioOf)]));
}

function profile(
  values: ReadonlyMap<string, number[]>,
  instances: number,
  x: { field: string; scale: { domain: number[] } },
  palette: Palette,
): Plot {
  const lines = [...values].map(([engine, own], line) =>
    stepsOf(own, instances, x.scale.domain).map((step) => ({ ...step, line, ...palette(engine) })),
  );
  const marks = lines.flatMap((steps) => steps.filter((_, index) => index % Math.ceil(steps.length / 8) === 0));
  const encoding = {
    x: { ...x, type: 'quantitative' },
    y: {
      field: 'share',
      type: 'quantitative',
      scale: { domain: [0, 1] },
      axis: { title: 'share of instances', format: '%', tickCount: 5 },
    },
    ...OWN_LINE,
  } satisfies Encoding;
  const layers = [layer(lines.flat(), STEPS, encoding), engineMarks(marks, { size: 50 }, encoding)];
  return { key: engineKey([...values.keys()], palette), spec: layered(200, layers) };
}

export function gapProfile(rows: readonly Row[], instances: number, palette: Palette): Chart {
  const gaps = new Map([...byEngine(rows)].map(([engine, runs]) => [engine, gapsOf(runs)]));
  return {
    name: 'profile-gap',
    title: 'How often each engine comes within a gap',
    note: 'Higher is better. A run without a gap never counts.',
    ...profile(gaps, instances, gapAxis(rows), palette),
  };
}

/** What a run counts as before it has a plan, as in Berthold's primal gap. */
const GAP_WITHOUT_PLAN = 100;

/** A run's gap at a time. What its engine reported on the way counts as no better than its checked plan. */
export function gapAt({ trace, seconds, reference, gapPercent: final }: Row, time: number): number {
  if (final === null || reference === null) return GAP_WITHOUT_PLAN;
  if (time >= seconds) return final;
  let best = Number.NEGATIVE_INFINITY;
  for (const point of trace) if (point.seconds <= time) best = Math.max(best, point.objective ?? best);
  const gap = Number.isFinite(best) ? gapPercent(reference, Math.min(reference, best)) : GAP_WITHOUT_PLAN;
  return Math.max(final, Math.min(gap, GAP_WITHOUT_PLAN));
}

/** Each engine's mean gap as time passes, until its last run has ended. */
export function gapByTime(rows: readonly Row[], palette: Palette): Chart {
  const judged = rows.filter((row) => row.reference !== null);
  const firstNews = ({ trace, seconds }: Row): number => {
    const point = trace.find((each) => each.objective !== undefined && each.seconds > 0);
    return Math.max(LEAST_SECONDS, point?.seconds ?? seconds);
  };
  const endOf = (runs: readonly Row[]): number =>
    runs.reduce((most, row) => Math.max(most, row.seconds), LEAST_SECONDS);
  const first = judged.reduce((least, row) => Math.min(least, firstNews(row)), endOf(judged));
  const x = { ...timeAxis([0.99 * first, endOf(judged)]), field: 'time' };
  const [start] = x.scale.domain;
  const lines = [...byEngine(judged)].map(([engine, runs], line) => {
    const end = endOf(runs);
    const times = Array.from({ length: MOST_STEPS }, (_, step) => start * (end / start) ** (step / MOST_STEPS));
    const points = [...times, end].map((time) => ({ time, x: mean(runs.map((row) => gapAt(row, time))) }));
    return points
      .filter((point, at) => at === MOST_STEPS || point.x !== points[at - 1]?.x)
      .map((point) => ({ ...point, line, ...palette(engine) }));
  });
  const y = gapAxis([...judged, { ...judged[0], gapPercent: GAP_WITHOUT_PLAN }]);
  const encoding = { x, y: { ...y, axis: { ...y.axis, title: 'mean gap (%, log scale)' } }, ...OWN_LINE };
  const ends = lines.map((points) => points[points.length - 1]);
  const layers = [layer(lines.flat(), STEPS, encoding), engineMarks(ends, { size: 70 }, encoding)];
  return {
    name: 'gap-by-time',
    title: 'Gap against time, averaged over instances',
    note: `A run without a plan counts as ${GAP_WITHOUT_PLAN}%. The lines are the engines' own reports; the marks, where the last run ends, are checked.`,
    key: engineKey([...byEngine(judged).keys()], palette),
    spec: layered(200, layers),
  };
}

export function timeProfile(
  rows: readonly Row[],
  instances: number,
  palette: Palette,
  tolerance = USUAL_TOLERANCE,
): Chart {
  const ratios = timeRatios(rows, tolerance);
  const slowest = [...ratios.values()].flat().reduce((most, ratio) => Math.max(most, ratio), 2);
  const doublings = Math.floor(Math.log2(slowest)) + 1;
  const stride = Math.ceil(doublings / 8);
  const values = Array.from({ length: Math.floor(doublings / stride) + 1 }, (_, step) => 2 ** (step * stride));
  const x = {
    field: 'x',
    scale: { type: 'log', domain: [1, 2 ** doublings], nice: false },
    axis: {
      title: 'time as a multiple of the quickest (log scale)',
      values,
      labelExpr: "format(datum.value, ',d') + '×'",
    },
  };
  return {
    name: 'profile-time',
    title: 'Performance profile',
    note: `Higher is better. Only runs that end within a gap of ${tolerance}% count.`,
    ...profile(ratios, instances, x, palette),
  };
}
