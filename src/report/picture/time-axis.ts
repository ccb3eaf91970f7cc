import { DAY, formatTime, isDaily, MINUTE, timeOf } from '../../model/formats/calendar.js';
import type { Instance } from '../../model/formats/instance.js';

const MOST_TICKS = 6;
const ROUND_MINUTES = [5, 15, 30, 60, 120, 180, 360, 720, ...[1, 2, 7, 14, 28, 91, 364].map((days) => days * 1440)];

/** What turns an axis of periods into one of dates, if the instance has a calendar. */
export function dateTicks({ calendar, periods }: Instance, remark = '') {
  if (calendar === undefined) return {};
  const { periodMinutes } = calendar;
  const least = Math.ceil(periods / MOST_TICKS);
  const round = ROUND_MINUTES.map((minutes) => minutes / periodMinutes);
  const step = round.find((step) => Number.isInteger(step) && step >= least) ?? least;
  const [start, length] = [timeOf(calendar, 0), periodMinutes * MINUTE];
  const areMidnights = isDaily(calendar) || (start % DAY === 0 && (step * length) % DAY === 0);
  const labelIn = (format: string): string => `utcFormat(${start} + datum.value * ${length}, '${format}')`;
  const day = labelIn(periods * length > 300 * DAY ? '%-d %b %Y' : '%-d %b');
  return {
    title: `from ${formatTime(start)}${remark}`,
    values: Array.from({ length: Math.floor(periods / step) + 1 }, (_, tick) => tick * step),
    labelExpr: areMidnights ? day : `[${labelIn('%H:%M')}, ${day}]`,
  };
}
