import type { Run, TracePoint } from '../../harness/run/run.js';
import { formatMoney, MOST_CENTS } from '../../model/money.js';
import {
  type Chart,
  type Encoding,
  engineKey,
  engineMarks,
  layer,
  layered,
  MONEY_LABELS,
  OWN_LINE,
  STEPS,
} from '../charts/chart.js';
import { INK, MUTED } from '../charts/palette.js';
import { referenceName, type Subject } from './subject.js';

const DASHES = { bound: [6, 3], reference: [2, 3] };

/** One figure of a trace by iteration. Points from before the first plan all share iteration 0, and are left out. */
export function progressOf(trace: readonly TracePoint[], figure: 'objective' | 'bound'): [number, number][] {
  const latest = new Map<number, number>();
  for (const { iteration, objective, [figure]: money } of trace) {
    if (iteration === undefined || money === undefined || Math.abs(money) > MOST_CENTS) continue;
    if (iteration > 0 || objective !== undefined) latest.set(iteration, money);
  }
  return [...latest];
}

export function progressChart({ runs, reference, palette }: Subject): Chart | undefined {
  const shown = runs.filter(({ trace }) => progressOf(trace, 'objective').length > 0);
  if (shown.length === 0) return undefined;
  const pointsOf = ({ engine, trace }: Run, figure: 'objective' | 'bound') =>
    progressOf(trace, figure).map(([iteration, money]) => ({
      iteration,
      money,
      line: runs.findIndex((run) => run.engine === engine),
      ...palette(engine),
    }));
  const plans = shown.map((run) => pointsOf(run, 'objective'));
  const bounds = shown.flatMap((run) => pointsOf(run, 'bound'));
  const last = Math.max(...plans.flat().map(({ iteration }) => iteration));
  const encoding = {
    x: {
      field: 'iteration',
      type: 'quantitative',
      scale: { zero: true, nice: false, domainMax: Math.max(2, last) },
      axis: { title: 'iteration', format: ',d', tickMinStep: 1, tickCount: 6, grid: false },
    },
    y: {
      field: 'money',
      type: 'quantitative',
      scale: { zero: false, padding: 10 },
      axis: { title: 'money', tickCount: 5, labelExpr: MONEY_LABELS },
    },
    ...OWN_LINE,
  } satisfies Encoding;
  const ends = plans.flatMap((points) => points.slice(-1));
  const level = reference ? [{ money: reference.value }] : [];
  const layers = [
    layer(bounds, { ...STEPS, strokeWidth: 1.5, strokeDash: DASHES.bound }, encoding),
    layer(plans.flat(), STEPS, encoding),
    engineMarks(ends, { size: 70 }, encoding),
    layer(level, { type: 'rule', color: INK, strokeWidth: 1.5, strokeDash: DASHES.reference }, { y: encoding.y }),
  ];
  const engines = shown.map(({ engine }) => engine);
  const key = engineKey(engines, palette);
  if (bounds.length > 0) key.push({ label: "an engine's bound", colour: MUTED, dash: DASHES.bound });
  if (reference) {
    const label = `${referenceName(reference)}, ${formatMoney(reference.value)}`;
    key.push({ label, colour: INK, dash: DASHES.reference });
  }
  return {
    name: 'plan-progress',
    title: 'Best plan and bound by iteration',
    note: "Each engine's own account of its progress. Only its last plan is checked.",
    key,
    spec: layered(200, layers),
  };
}
