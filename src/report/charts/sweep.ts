import type { Grid, Placed } from '../../harness/compare/grid.js';
import type { Estimate } from '../../harness/statistics.js';
import { groupBy } from '../../model/group-by.js';
import { listed } from '../../model/wording.js';
import type { Setting } from '../../sandbox/spec.js';
import { namer, settingText } from '../cells.js';
import { capitalised, joined } from '../text.js';
import {
  type Chart,
  type Encoding,
  engineMarks,
  type Layer,
  layer,
  layered,
  NAMED,
  OWN_COLOUR,
  timeAxis,
} from './chart.js';
import { shorten, shortenSpec } from './labels.js';
import type { Look, Palette } from './palette.js';

/** A figure to draw against an option. */
export interface Measure<Run> {
  /** For its title and the name of its file. */
  key: 'gap' | 'profit' | 'time';
  note: string;
  /** Of one engine's runs. */
  estimate(runs: readonly Run[]): Estimate | null;
  axis(amounts: readonly number[]): Encoding['y'];
}

const DASH = [5, 3];
/** Pixels between the marks of engines at one value, so that their intervals do not hide each other. */
const DODGE = 4;

/** Numbers stand to scale, on a log scale if that spaces them much more evenly. Other values stand in a row. */
function optionAxis(name: string, settings: readonly Setting[]) {
  const numbers = settings.filter((value) => typeof value === 'number');
  const isNumeric = numbers.length === settings.length && numbers.length > 1;
  const values = isNumeric ? numbers : settings.map((_, at) => at);
  const leastShare = (places: number[]): number =>
    Math.min(...places.slice(1).map((place, at) => place - places[at])) / (places[places.length - 1] - places[0]);
  const isLog = isNumeric && values[0] > 0 && leastShare(values.map(Math.log)) > 1.5 * leastShare(values);
  const x = {
    field: 'x',
    type: 'quantitative',
    scale: { type: isLog ? 'log' : 'linear', zero: false, nice: false, padding: isNumeric ? 20 : 40 },
    axis: {
      title: shorten(name, 40) + (isLog ? ' (log scale)' : ''),
      values,
      labelExpr: isNumeric ? "format(datum.value, ',~g')" : NAMED,
      labelOverlap: 'greedy',
    },
  } satisfies Encoding['x'];
  const names = settings.map((value) => shorten(settingText(value), Math.max(6, Math.floor(54 / settings.length))));
  return { x, names, isNumeric, placeOf: (value: Setting): number => values[settings.indexOf(value)] };
}

function sweepChart<Run extends Placed>(
  grid: Grid<Run>,
  name: string,
  measure: Measure<Run>,
  palette: Palette,
): Chart | undefined {
  const settings = grid.valuesOf(name).filter((value) => value !== null);
  const { x, names, isNumeric, placeOf } = optionAxis(name, settings);
  const nameOf = namer(grid, [name]);
  const isLevel = (run: Run): boolean => grid.valueOf(run, name) === null;
  const drawn = grid.ofEngines.includes(name) ? grid.runs : grid.runs.filter((run) => !isLevel(run));
  const series = [...groupBy(drawn, (run) => `${isLevel(run)} ${nameOf(run.engine)}`).values()].flatMap((runs) => {
    const points = [...groupBy(runs, (run) => JSON.stringify(grid.valueOf(run, name))).values()].flatMap((own) => {
      const [value, estimate] = [grid.valueOf(own[0], name), measure.estimate(own)];
      return estimate ? [{ ...estimate, x: value === null ? null : placeOf(value) }] : [];
    });
    const look: Look = { ...palette(runs[0].engine), name: nameOf(runs[0].engine) };
    return points.length > 0 ? [{ look, points, isLevel: isLevel(runs[0]) }] : [];
  });
  const swept = series.filter(({ isLevel }) => !isLevel);
  if (swept.length === 0) return undefined;

  const amounts = series.flatMap(({ points }) =>
    points.flatMap(({ mean, low, high }) => [mean, low ?? mean, high ?? mean]),
  );
  const y = { ...measure.axis(amounts), field: 'mean' };
  const layers = series.flatMap((own): Layer[] => {
    const points = own.points.map((point) => ({ ...point, ...own.look }));
    const color = OWN_COLOUR;
    if (own.isLevel) return [layer(points, { type: 'rule', strokeWidth: 1.5, strokeDash: DASH }, { y, color })];
    const xOffset = DODGE * (swept.indexOf(own) - (swept.length - 1) / 2);
    const interval = { x, y: { ...y, field: 'low' }, y2: { field: 'high' }, color };
    return [
      layer(points, { type: 'rule', xOffset, opacity: 0.6, strokeWidth: 1.5 }, interval),
      layer(points, { type: 'line', xOffset, opacity: isNumeric ? 1 : 0.25 }, { x, y, color }),
      engineMarks(points, { size: 55, xOffset }, { x, y }),
    ];
  });
  const others = grid.ofFamilies.filter((other) => other !== name).map((other) => shorten(other));
  const note = joined(
    ' ',
    measure.note,
    others.length > 0 && `Each is over all values of ${listed(others)}.`,
    series.length > swept.length && 'A dashed line is an engine that does not set the option.',
  );
  return {
    name: `by-${/^\w{1,40}$/.test(name) ? name : grid.by.indexOf(name) + 1}-${measure.key}`,
    title: `${capitalised(measure.key)} against ${shorten(name)}`,
    note,
    key: series.map(({ look: { name, colour, shape }, isLevel }) => ({
      label: shortenSpec(name, 40),
      colour,
      ...(isLevel ? { dash: DASH } : { dash: [], shape }),
    })),
    spec: layered(200, layers, names),
  };
}

/** Each measure against each `--by` option, with a line an engine. */
export function sweepCharts<Run extends Placed>(
  grid: Grid<Run>,
  measures: readonly Measure<Run>[],
  palette: Palette,
): Chart[] {
  return grid.by.flatMap((name) => measures.flatMap((measure) => sweepChart(grid, name, measure, palette) ?? []));
}

/** A mean with its interval, on a linear axis of this title. */
export function meanMeasure<Run>(
  key: 'gap' | 'profit',
  title: string,
  estimate: Measure<Run>['estimate'],
  { zero = false } = {},
): Measure<Run> {
  const axis = (): Encoding['y'] => ({ type: 'quantitative', scale: { zero }, axis: { title, tickCount: 5 } });
  return { key, note: 'Means, with 95% confidence intervals.', estimate, axis };
}

/** A time has no interval, and one of 0 has no place on a log scale. */
export function timeMeasure<Run>(
  note: string,
  secondsOf: (runs: readonly Run[]) => number | null | undefined,
): Measure<Run> {
  const estimate = (runs: readonly Run[]): Estimate | null => {
    const mean = secondsOf(runs);
    return mean ? { mean, low: null, high: null } : null;
  };
  return { key: 'time', note, estimate, axis: timeAxis };
}
