import { byEngine } from '../compare/groups.js';
import { type Entry, type Point, type Series, seriesOf } from './entry.js';
import { type Step, stepsOf } from './steps.js';

export interface SteppedSeries extends Series {
  steps: Step[];
}

/** A history with its steps, and the verdict on its last entry. */
export interface Review {
  entries: readonly Entry[];
  series: SteppedSeries[];
  /** The steps for the worse that any machine would show, and that are neither mended nor accepted. The latest is first. */
  failures: Step[];
  /** The last entry's steps for the worse that may be its machine's. */
  alarms: Step[];
  /** What the last entry could not be judged on. */
  doubts: string[];
}

/** Why an engine's night cannot be judged in full against its night before. */
function doubtOf(now: Point, before: Point): string | undefined {
  if (now.timedOut) {
    const isNews = !before.timedOut && now.failed <= before.failed;
    return isNews ? 'the time limit now stops it, so its gap and work are not judged' : undefined;
  }
  if (now.leftOut !== before.leftOut) {
    return now.failed > 0 && now.failed <= before.failed ? 'it fails on other runs than before' : undefined;
  }
  const isWider = before.meanGap !== undefined && (now.meanGap === undefined || now.meanGap > before.meanGap);
  return isWider && now.references !== before.references
    ? 'the references have changed, so its profit is judged in place of its gap'
    : undefined;
}

function doubtsOf({ name, points }: Series, last: number): string[] {
  const previous = points.findLast(({ night }) => night < last)?.night;
  if (points[points.length - 1].night < last) return [];
  if (previous === undefined && last > 0) return [`${name}: these instances are new, and start a series`];
  return [...byEngine(points)].flatMap(([engine, own]) => {
    const now = own[own.length - 1];
    if (now.night === previous) return [`${engine} is no longer run on ${name}`];
    if (now.night < last) return [];
    const doubts = [
      now.reused && "its runs are an earlier command's, reused, so their times are not judged",
      own.length > 1 && doubtOf(now, own[own.length - 2]),
    ];
    return doubts.filter(Boolean).map((doubt) => `${engine} on ${name}: ${doubt}`);
  });
}

export function review(entries: readonly Entry[]): Review {
  const last = entries.length - 1;
  const series = seriesOf(entries).map((own) => ({ ...own, steps: stepsOf(own) }));
  const accepted = entries.findLastIndex((entry) => entry.accepted);
  const worse = series.flatMap(({ steps }) => steps.filter((step) => step.worse && step.foundAt > accepted));
  return {
    entries,
    series,
    failures: worse
      .filter(({ certain, mendedAt }) => certain && mendedAt === undefined)
      .sort((a, b) => b.night - a.night),
    alarms: worse.filter(({ certain, foundAt }) => !certain && foundAt === last),
    doubts: series.flatMap((own) => doubtsOf(own, last)),
  };
}
