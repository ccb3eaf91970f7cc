import { groupBy } from '../../model/group-by.js';
import { byEngine } from '../compare/groups.js';
import { FIGURE_KEYS, FIGURES, type Figure, type Point, type Series } from './entry.js';
import { findShifts, stands } from './shifts.js';

export interface Step {
  series: string;
  engine: string;
  figure: Figure;
  /** The first night at the new level, and the night that showed it. */
  night: number;
  foundAt: number;
  before: number;
  after: number;
  worse: boolean;
  /** Whether any machine would have seen it. Only such a step can fail a gate. */
  certain: boolean;
  /** The first night on which a certain step's figure was again as good as before it. */
  mendedAt?: number;
}

type Change = Pick<Step, 'night' | 'foundAt' | 'before' | 'after' | 'certain' | 'mendedAt'>;
type Measured = Point & { value: number };

/** Gaps that the clock decides are compared as factors, and this keeps one of 0 from being infinitely far from the rest. */
const LEAST_GAP = 0.01;

const alike = (points: readonly Measured[], terms: (point: Point) => unknown[]): Measured[][] => [
  ...groupBy(points, (point) => JSON.stringify(terms(point))).values(),
];

/** A gap to another reference is another figure. On such a night the profit is judged in its place. */
function isJudged(figure: Figure, point: Point, level: Point): boolean {
  const hasLikeGap = point.references === level.references && point.meanGap !== undefined;
  if (figure === 'profit') return !hasLikeGap;
  return hasLikeGap || (figure !== 'meanGap' && figure !== 'worstGap');
}

function isAsGood(figure: Figure, point: Point, level: Point): boolean {
  const [value, before] = [point[figure], level[figure]];
  if (value === undefined || before === undefined) return false;
  return figure === 'profit' ? value >= before : value <= before + (FIGURES[figure].slack?.(before) ?? 0);
}

/** Within the slack the level stays where it was, so that a creep adds up to a step. */
function exactChanges(points: readonly Measured[], figure: Figure): Change[] {
  const changes: Change[] = [];
  let level = points[0];
  for (const point of points) {
    const { night, value } = point;
    const slack = FIGURES[figure].slack?.(level.value) ?? 0;
    const hasStepped = Math.abs(value - level.value) > slack;
    if (hasStepped && isJudged(figure, point, level)) {
      const mends = (later: Point): boolean =>
        isAsGood(isJudged(figure, later, level) ? figure : 'profit', later, level);
      const mendedAt = points.find((later) => later.night > night && mends(later))?.night;
      changes.push({ night, mendedAt, foundAt: night, before: level.value, after: value, certain: true });
    }
    if (hasStepped || slack === 0) level = point;
  }
  return changes;
}

function noisyChanges(points: readonly Measured[], figure: Figure): Change[] {
  const { unit } = FIGURES[figure];
  const offset = unit === 'percent' ? LEAST_GAP : 0;
  // An exponent is a logarithm already.
  const toLog = (value: number): number => (unit === 'exponent' ? value : Math.log(value + offset));
  const fromLog = (log: number): number => (unit === 'exponent' ? log : Math.max(0, Math.exp(log) - offset));
  const usable = points.filter(({ value }) => Number.isFinite(toLog(value)));
  return findShifts(usable.map(({ value }) => toLog(value)))
    .filter(stands)
    .map(({ at, foundAt, before, after }) => ({
      night: usable[at].night,
      foundAt: usable[foundAt].night,
      before: fromLog(before),
      after: fromLog(after),
      certain: false,
    }));
}

function onLikeMachines(points: readonly Measured[], figure: Figure): Change[] {
  const placed = points.filter(({ machine, reused }) => machine !== undefined && !reused);
  const groups = alike(placed, ({ machine, timeLimit, leftOut }) => [machine, timeLimit, leftOut]);
  return groups.flatMap((like) => noisyChanges(like, figure));
}

/** Sets each night only against those that measured the same thing. */
function changesIn(points: readonly Point[], figure: Figure): Change[] {
  const measured = points.flatMap((point) => (point[figure] === undefined ? [] : [{ ...point, value: point[figure] }]));
  if (figure === 'failed') return exactChanges(measured, figure);
  if (FIGURES[figure].slack === undefined) return onLikeMachines(measured, figure);
  const stopped = measured.filter(({ timedOut }) => timedOut);
  const finished = measured.filter(({ timedOut }) => !timedOut);
  return [
    ...alike(finished, ({ leftOut }) => [leftOut]).flatMap((like) => exactChanges(like, figure)),
    ...(figure === 'meanGap' ? onLikeMachines(stopped, figure) : []),
  ];
}

/** Every step of a series, in the order of the nights. */
export function stepsOf({ name: series, points }: Series): Step[] {
  const steps = [...byEngine(points)].flatMap(([engine, own]) =>
    FIGURE_KEYS.flatMap((figure) =>
      changesIn(own, figure).map((change): Step => {
        const worse = figure === 'profit' ? change.after < change.before : change.after > change.before;
        return { series, engine, figure, ...change, worse };
      }),
    ),
  );
  return steps.sort((a, b) => a.night - b.night);
}
