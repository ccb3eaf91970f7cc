import { show } from '../../model/errors.js';
import { DAY, formatDuration, formatTime, HOUR, MINUTE } from '../../model/formats/calendar.js';
import type { Lane } from '../../model/formats/instance.js';
import { LIMITS } from '../../model/formats/limits.js';
import { groupBy } from '../../model/group-by.js';
import type { Account } from './account.js';
import type { Fleet } from './fleet.js';
import type { Frame } from './frame.js';
import { periodsIn } from './pace.js';

const PERIODS = [
  ...[24, 12, 8, 6, 4, 3, 2, 1].map((hours) => hours * HOUR),
  ...[30, 20, 15, 10, 5, 2, 1].map((minutes) => minutes * MINUTE),
];
/** The search gives up after trying this many pairs of a truck and a load. */
const MOST_STEPS = 3e6;

/** A load at the file's own times, to the minute. */
interface Job {
  id: string;
  from: string;
  to: string;
  pickup: number;
  latest: number;
  duration: number;
  classes: readonly string[];
}

/** A truck that a plan takes to be free when `period` begins, and that is really free at `time`. */
interface Freed {
  /** Who it is, for the message. */
  after: Job | string;
  location: string;
  classes: readonly string[];
  period: number;
  time: number;
}

interface Schedule {
  jobs: readonly Job[];
  trucks: readonly Omit<Freed, 'period'>[];
  /** How long an empty move takes, by origin and destination. */
  empty: ReadonlyMap<string, ReadonlyMap<string, number>>;
}

function scheduleOf({ trips, pace, locations, equipment }: Frame, fleet: Fleet, lanes: readonly Lane[]): Schedule {
  const minuteOf = (time: number): number => Math.floor(time / MINUTE) * MINUTE;
  const owned = new Set(fleet.trucks.map(({ vehicleClass }) => vehicleClass));
  const jobs = trips.map((trip) => {
    const { id, from, to, duration } = trip;
    const [pickup, latest] = [trip.pickup, trip.latest].map(minuteOf);
    const classes = equipment.carriersOf(trip).filter((name) => owned.has(name));
    return { id, from: locations.nameOf(from), to: locations.nameOf(to), pickup, latest, duration, classes };
  });
  const trucks = fleet.trucks.flatMap(({ id, location, vehicleClass, free }) => {
    if (free === undefined) return [];
    const after = `${id ? show(id) : 'a truck'}, free at ${formatTime(free)},`;
    return { after, location, classes: [vehicleClass], time: minuteOf(free) };
  });
  const empty = new Map<string, Map<string, number>>();
  for (const [from, leaving] of groupBy(lanes, (lane) => lane.from)) {
    empty.set(from, new Map(leaving.map(({ to, distance = 0 }) => [to, pace.empty(distance)])));
  }
  return { jobs, trucks, empty };
}

/**
 * A plan takes a truck to be free from the start of a period, but it may really be so only later in it. This follows
 * every such lag, from load to load, until one makes a truck miss a pickup that the plan allows.
 */
function missedPickup(
  { jobs, trucks, empty }: Schedule,
  start: number,
  length: number,
): { truck: Freed; job: Job; time: number } | 'none' | 'unknown' {
  const periodOf = (time: number): number => Math.floor((time - start) / length);
  const timeOf = (period: number): number => start + period * length;
  const after = (job: Job, leaves: number, classes: readonly string[]): Freed => ({
    after: job,
    location: job.to,
    classes,
    period: periodOf(leaves) + periodsIn(job.duration, length),
    time: leaves + job.duration,
  });
  const lags = ({ period, time }: Freed): boolean => time > timeOf(period);
  const queue = [
    ...trucks.map((truck) => ({ ...truck, period: periodOf(truck.time) })),
    ...jobs.map((job) => after(job, job.pickup, job.classes)),
  ].filter(lags);
  if (queue.length === 0) return 'none';
  const leaving = groupBy(jobs, ({ from }) => from);
  const worst = new Map<Job, Map<number, number>>();
  let steps = 0;
  for (const truck of queue) {
    for (const [origin, own] of leaving) {
      const duration = origin === truck.location ? 0 : empty.get(truck.location)?.get(origin);
      if (++steps > MOST_STEPS) return 'unknown';
      if (duration === undefined) continue;
      const period = truck.period + (origin === truck.location ? 0 : periodsIn(duration, length));
      const [begins, time] = [timeOf(period), truck.time + duration];
      if (time <= begins) continue;
      steps += own.length;
      for (const job of own) {
        if (job.latest < begins || job.pickup >= time || job === truck.after) continue;
        const classes = job.classes.filter((name) => truck.classes.includes(name));
        if (classes.length === 0) continue;
        if (time > job.latest) return { truck, job, time };
        const [next, seen] = [after(job, time, classes), worst.get(job) ?? new Map<number, number>()];
        if (!lags(next) || (seen.get(period) ?? Number.NEGATIVE_INFINITY) >= time) continue;
        worst.set(job, seen.set(period, time));
        queue.push(next);
      }
    }
  }
  return 'none';
}

/** Warns if a plan on this clock might not be driven at the file's own times, and names a period on which it can. */
export function doubtClock(frame: Frame, fleet: Fleet, lanes: readonly Lane[], account: Account): void {
  const { period, periods } = frame.timeline;
  const schedule = scheduleOf(frame, fleet, lanes);
  // Dates without times say nothing of the hours within a day.
  if (period % DAY === 0 && schedule.jobs.every(({ pickup, latest }) => pickup % DAY === 0 && latest % DAY === 0))
    return;
  const start = frame.timeline.timeOf(0);
  const missed = missedPickup(schedule, start, period);
  if (typeof missed === 'string') return;
  const { truck, job, time } = missed;
  const finer = PERIODS.find((length) => length < period && missedPickup(schedule, start, length) === 'none') ?? MINUTE;
  const who = typeof truck.after === 'string' ? truck.after : `the truck of ${show(truck.after.id)}`;
  const [arrives, closes] = [Math.ceil(time / MINUTE), Math.floor(job.latest / MINUTE)].map((minutes) =>
    formatTime(minutes * MINUTE),
  );
  const example = `${who} may be given ${show(job.id)}, which it reaches at ${arrives}, after the last pickup at ${closes}`;
  const shorter = (periods * period) / finer > LIMITS.periods ? ', over a shorter span' : '';
  const advice = `--period ${formatDuration(finer)} keeps every pickup${shorter}`;
  account.warn(
    `periods of ${formatDuration(period)} are so coarse that a plan may not be drivable: ${example}; ${advice}`,
  );
}
