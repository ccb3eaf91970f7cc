import { isComplete } from '../../../harness/scale/growth.js';
import type { ScalingRow } from '../../../harness/scale/scaling-csv.js';
import {
  type Chart,
  type Encoding,
  engineKey,
  engineMarks,
  layer,
  layered,
  OWN_LINE,
  STOPPED_KEY,
  timeAxis,
} from '../../charts/chart.js';
import { type Palette, SHAPES } from '../../charts/palette.js';

const FIGURES = {
  total: { field: 'seconds', title: 'Total time' },
  subproblem: { field: 'secondsPerSubproblem', title: 'Time per subproblem' },
} as const;
const SIZES = { periods: 'horizon', locations: 'size of the map', trucks: 'size of the fleet' };

/** One figure along one sweep. A time-out is marked and joins no line, since its true time is unknown. */
export function timeChart(
  rows: readonly ScalingRow[],
  figure: keyof typeof FIGURES,
  palette: Palette,
): Chart | undefined {
  const { field, title } = FIGURES[figure];
  const shown = rows.filter((row) => (row.objective !== null || row.timedOut) && (row[field] ?? 0) > 0 && row.size > 0);
  if (shown.length === 0) return undefined;
  const { sweep } = shown[0];
  const engines = [...new Set(shown.map((row) => row.engine))];
  const pointOf = (row: ScalingRow) => ({
    size: row.size,
    time: row[field] as number,
    low: row[`${field}Low`] || (row[field] as number),
    high: row[`${field}High`] || (row[field] as number),
    line: engines.indexOf(row.engine),
    ...palette(row.engine),
  });
  const [complete, stopped] = [shown.filter(isComplete).map(pointOf), shown.filter((row) => row.timedOut).map(pointOf)];
  const times = [...complete, ...stopped].flatMap(({ low, high }) => [low, high]);
  const sizes = [...new Set(rows.map((row) => row.size))];
  const x = {
    field: 'size',
    type: 'quantitative',
    scale: { type: 'log', nice: false, padding: 14 },
    axis: { title: `${sweep} (log scale)`, values: sizes, format: ',d', grid: false },
  } satisfies Encoding['x'];
  const y = { field: 'time', ...timeAxis(times) };
  const encoding = { x, y, ...OWN_LINE };
  const layers = [
    layer(complete, 'line', encoding),
    layer(complete, 'rule', { ...encoding, y: { ...y, field: 'low' }, y2: { field: 'high' } }),
    engineMarks(complete, { size: 60 }, encoding),
    layer(stopped, { type: 'point', shape: SHAPES.up, size: 110, strokeWidth: 1.8 }, encoding),
  ];
  return {
    name: `scaling-${sweep}-${figure}`,
    title: `${title} by ${SIZES[sweep]}`,
    note: 'Medians, with a line between the quartiles.',
    key: [...engineKey(engines, palette), ...(stopped.length > 0 ? [STOPPED_KEY] : [])],
    spec: layered(220, layers),
  };
}
