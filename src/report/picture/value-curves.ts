import { z } from 'zod';
import type { Run } from '../../harness/run/run.js';
import { type Calendar, periodName } from '../../model/formats/calendar.js';
import { LIMITS } from '../../model/formats/limits.js';
import { MOST_CENTS } from '../../model/money.js';
import { type Chart, MONEY_LABELS, NAMED } from '../charts/chart.js';
import { shorten } from '../charts/labels.js';
import { INK, type Palette } from '../charts/palette.js';

const MOST_CURVES = 6;

const trucks = z
  .number()
  .min(0)
  .max(LIMITS.count * LIMITS.rows);
const pieces = z
  .array(z.tuple([trucks, z.number().min(-MOST_CENTS).max(MOST_CENTS)]))
  .min(1)
  .refine((list) => list.every(([first], index) => (index === 0 ? first === 0 : first > list[index - 1][0])));
const curveSchema = z.object({
  location: z.string(),
  vehicleClass: z.string(),
  period: z.int().min(0).max(LIMITS.periods),
  trucks,
  pieces,
});
type ValueCurve = z.infer<typeof curveSchema>;

/** Any engine may write anything in its stats, so only well-formed curves are kept. */
export function valueCurvesOf({ valueCurves }: Run['stats']): ValueCurve[] {
  if (!Array.isArray(valueCurves)) return [];
  return valueCurves.slice(0, MOST_CURVES).flatMap((curve) => curveSchema.safeParse(curve).data ?? []);
}

/** The corners of a curve's steps, a little past its last piece. A curve with very many pieces is thinned. */
function corners({ pieces, trucks }: ValueCurve): { truck: number; worth: number }[] {
  const stride = Math.ceil(pieces.length / 100);
  const [last, lastWorth] = pieces[pieces.length - 1];
  const end = Math.ceil(1.15 * Math.max(last, trucks)) + 1;
  const kept = pieces.filter((_, index) => index % stride === 0 || index === pieces.length - 1);
  return [...kept.map(([truck, worth]) => ({ truck, worth })), { truck: end, worth: lastWorth }];
}

/** The slopes of the concave value functions, from the first run that has any. */
export function valueCurvesChart(runs: readonly Run[], palette: Palette, calendar?: Calendar): Chart | undefined {
  const run = runs.find(({ stats }) => valueCurvesOf(stats).length > 0);
  if (run === undefined) return undefined;
  const curves = valueCurvesOf(run.stats);
  const { colour } = palette(run.engine);
  const values = curves.flatMap((curve, place) =>
    corners(curve).map((corner, index) => ({ ...corner, place, stood: index === 0 ? curve.trucks : null })),
  );
  const names = curves.map(({ location, vehicleClass, period }) => {
    const when = periodName(calendar, period);
    // A date needs a line of its own.
    const rest = calendar ? [shorten(vehicleClass, 18), when] : [`${shorten(vehicleClass, 8)}, ${when}`];
    return [shorten(location, 18), ...rest];
  });
  const axis = { title: 'trucks', titlePadding: 2, tickCount: 3, tickMinStep: 1, format: '~s', grid: false };
  const x = { field: 'truck', type: 'quantitative', scale: { nice: false }, axis } as const;
  const y = {
    field: 'worth',
    type: 'quantitative',
    // A line that touches the top would push its panel out of line with the shared axis.
    scale: { domainMax: Math.max(0.01, 1.1 * Math.max(...values.map(({ worth }) => worth))) },
    axis: { title: 'money', tickCount: 3, labelExpr: MONEY_LABELS },
  } as const;
  const columns = Math.min(3, curves.length);
  return {
    name: 'plan-value-curves',
    title: `What ${shorten(run.engine)} learned one more truck is worth`,
    note: 'The slopes of its value functions by location and class, on its own account.',
    key: [{ label: 'trucks there in the last pass', colour: INK, dash: [3, 3] }],
    spec: {
      data: { values },
      params: [{ name: 'names', value: names }],
      facet: {
        field: 'place',
        type: 'ordinal',
        header: {
          title: null,
          labelExpr: NAMED,
          labelFontSize: 12,
          labelColor: INK,
          labelPadding: 0,
          labelBaseline: 'bottom',
        },
      },
      columns,
      spacing: { row: 12, column: 20 },
      resolve: { scale: { x: 'independent' } },
      spec: {
        width: 380 / columns - 18,
        height: curves.length > columns ? 66 : 150,
        layer: [
          { mark: { type: 'area', interpolate: 'step-after', color: colour, opacity: 0.15 }, encoding: { x, y } },
          { mark: { type: 'line', interpolate: 'step-after', color: colour }, encoding: { x, y } },
          { mark: { type: 'rule', color: INK, strokeDash: [3, 3] }, encoding: { x: { ...x, field: 'stood' } } },
        ],
      },
    },
  };
}
