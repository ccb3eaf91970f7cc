import { DAY, HOUR } from '../../../model/formats/calendar.js';
import { readTime } from '../../tables/times.js';
import type { DateOrder } from '../settings.js';

/** The time that a text means under each order of its parts, where it means one. */
export type Readings = Partial<Record<DateOrder, number>> & { form?: 'serial' | 'zoned' | 'yearless' };

const WEEKDAY = String.raw`(?:\p{L}+\.?,? )?`;
const ORDINAL = '(?:st|nd|rd|th)?';
const NO_YEAR = new RegExp(
  String.raw`^(${WEEKDAY}(?:\d\d?([-/.])\d\d?|\d\d?${ORDINAL}(?: de |[-/. ]*)\p{L}{3,}|\p{L}{3,}\.?[-/ ]+\d\d?${ORDINAL}))\.?(?=$|,? )`,
  'iu',
);
const CLOCK_ALONE = /^\d\d?([:h]\d\d(:\d\d)?|h)? ?([ap]\.?m\.?)?(?<!^\d+)$/i;
const SHORT_YEAR_FIRST = /^\d\d([-/.])\d\d?\1\d\d?(?!\d)/;

/** A date without a year is read in the given one. */
export function readDate(text: string, year: number): Readings {
  const { dmy, mdy, form } = readTime(text);
  if (SHORT_YEAR_FIRST.test(text)) return { dmy, mdy, ymd: readTime(`20${text}`).dmy, form };
  if ((dmy ?? mdy) !== undefined) return { dmy, mdy, ymd: dmy === mdy ? dmy : undefined, form };
  if (!NO_YEAR.test(text)) return {};
  const dated = readTime(text.replace(NO_YEAR, (_, day, sign = ' ') => day + sign + year));
  return (dated.dmy ?? dated.mdy) === undefined ? {} : { ...dated, ymd: dated.mdy, form: 'yearless' };
}

export function isDate(text: string): boolean {
  const { dmy, mdy, ymd } = readDate(text, 2000);
  return (dmy ?? mdy ?? ymd) !== undefined;
}

/** Since midnight, for a time of day without a date. */
export function readClock(text: string): number | undefined {
  return CLOCK_ALONE.test(text) || /^\d{4}$/.test(text) ? readTime(`1970-01-01 ${text}`).dmy : undefined;
}

/** A range in a cell. Its end may be a time of day alone. */
export interface Range {
  opens: string;
  closes: string;
  /** What it would be ahead of UTC, if "08:00-03:00" is one time and its zone. */
  asZone?: { offset: number; isLikely: boolean };
}

const DASH = String.raw`\s*[-–—~]\s*|\s+(?:to|until|thru|a|as|às|até|bis|hasta)\s+`;
const HALF = String.raw`\s?[ap]\.?m\.?`;
const CLOCK = String.raw`\d\d?(?::\d\d){1,2}(?:${HALF})?|\d\d?h(?:\d\d)?|\d\d?${HALF}|\d{4}`;
const CLOCKS = new RegExp(String.raw`^(|.*[\sT])(${CLOCK}|\d\d?)(?:${DASH})(${CLOCK})(?: [a-z]{2,4})?$`, 'i');
/** As in "5/14-15" or "May 14-15, 2026", and in "14-15/05" or "14-15 May". */
const DAYS = [
  /^(\d\d?\/|\p{L}+\.? )(\d\d?)[-–](\d\d?)(|, \d{4}|\/\d{4})$/u,
  /^()(\d\d?)[-–](\d\d?)(\/\d\d?(?:\/\d+)?| \p{L}.*)$/u,
];
/** The commonest spellings, which need no search for a range. */
const ONE_TIME = /^(?:\d{4}-\d\d-\d\d|[\d/.]+)(?:[ T][\d:.]+(?: ?[ap]m)?)?$/i;
const LONGEST_RANGE = 120;
const WIDEST_ZONE = 12 * HOUR;

function rangeOfClocks(text: string): Range | undefined {
  const [, day, first, closes] = CLOCKS.exec(text) ?? [];
  if (closes === undefined) return undefined;
  let clock = /^\d\d?$/.test(first) ? `${first}:00` : first;
  const end = readClock(closes);
  // In "1-4 pm" both are after noon.
  if (/p/i.test(closes) && !/m/i.test(clock) && (readClock(`${clock} pm`) ?? DAY) <= (end ?? 0)) clock += ' pm';
  const start = readClock(clock);
  if (start === undefined || end === undefined || (day !== '' && !isDate(day + clock))) return undefined;
  if (end > WIDEST_ZONE || day === '' || readTime(text).form !== 'zoned') return { opens: day + clock, closes };
  const isMachineMade = /T$/i.test(day) || /:.*:/.test(first);
  const isLikely = isMachineMade || (end <= start && end + DAY - start > WIDEST_ZONE);
  return { opens: day + clock, closes, asZone: { offset: -end, isLikely } };
}

export function rangeIn(text: string): Range | undefined {
  if (text.length > LONGEST_RANGE || ONE_TIME.test(text)) return undefined;
  const clocks = rangeOfClocks(text);
  if (clocks) return clocks;
  for (const days of DAYS) {
    const [, before, first, last, after] = days.exec(text) ?? [];
    const [opens, closes] = [first, last].map((day) => before + day + after);
    if (Number(first) < Number(last) && isDate(opens) && isDate(closes)) return { opens, closes };
  }
  const dashes = [...text.matchAll(new RegExp(DASH, 'gi'))];
  if (dashes.length === 0 || isDate(text)) return undefined;
  return dashes
    .sort((a, b) => b[0].length - a[0].length)
    .map(({ index, 0: dash }) => ({ opens: text.slice(0, index), closes: text.slice(index + dash.length) }))
    .find(({ opens, closes }) => isDate(opens) && isDate(closes));
}
