import { Info } from 'luxon';
import { stripAccents } from '../../model/doubts/look-alike.js';
import { DAY } from '../../model/formats/calendar.js';

/** The wall-clock time that a text means under each order of day and month, where it means one. */
type TimeReadings = {
  dmy?: number;
  mdy?: number;
  /** What had to be assumed. */
  form?: 'serial' | 'zoned';
};

const SERIAL_OF_1970 = 25_569;
const LONGEST_TIME = 80;
const MONTHS = new Map(
  ['nl', 'it', 'fr', 'de', 'en', 'pt', 'es'].flatMap((locale) =>
    Info.months('long', { locale }).flatMap((name, index) =>
      [3, 4, name.length].map((letters) => [stripAccents(name).toLowerCase().slice(0, letters), index + 1] as const),
    ),
  ),
);
// Juin or juillet.
MONTHS.delete('jui');
MONTHS.set('mrz', 3).set('mrt', 3).set('set', 9);

/** "Mar" is Tuesday only before a day and its month. */
const WEEKDAY =
  /^(?:(?:mon|tue|wed|thu|fri|sat|sun|seg|ter|qua|qui|sex|sab|dom|lun|martes|mardi|martedi|mie|jue|vie|mer|jeu|ven|sam|dim|gio|die|mit|don|fre|son)[a-z-]*|mo|di|mi|do|fr|sa|so|mar(?=\.?,? \d\d?(?:\.? (?:de )?[a-z]{3}|[-/.]\d\d?[-/.])|\.?,? \d{4}-))\.?,? /;
const CLOCK =
  /(?:,? |t)(?:(?:at|as|a las|-) )?(\d\d?)(?=[:h]| ?[ap]\.? ?m)(?:[:h](\d\d)?(?::(\d\d)(?:[.,]\d+)?)?)?(?: ?(?:h|hs|min))? ?(?:([ap])\.? ?m\.?)? ?(z|utc|gmt|[a-z]{1,4}t|msk|me[s]?z|[a-z]+\/[a-z_/]+|(?:utc|gmt)?[+-]\d\d?(?::?\d\d)?)?$/;
/** A clock without colons, as in 20260531T143000 or 5/31/26 1430. */
const BARE_CLOCK = /^(\d{8}|\d+[-/.]\d+[-/.]\d+)[t ](\d\d)(\d\d)(?:\d\d)?(z?)$/;
const YEAR_FIRST = /^(\d{4})(?:[-/.](\d\d?)[-/.](\d\d?)|(\d\d)(\d\d))$/;
const YEAR_LAST = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)$/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th)?(?: de |[-/. ]*)([a-z]+)(?:\.? del? |[-/., ]+)(\d{4}|\d\d)$/;
const NAME_THEN_DAY = /^([a-z]+)[-/. ]+(\d\d?)(?:st|nd|rd|th)?[-/, ]+(\d{4}|\d\d)$/;

/** A spreadsheet's count of days, to the second. */
export function dateOfSerial(serial: number): Date {
  return new Date(Math.round(((serial - SERIAL_OF_1970) * DAY) / 1000) * 1000);
}

/** A workbook's date as text. A time of day alone is stored on the day that its count starts from, and 24:00 as 1. */
export function textOfDate(date: Date): string {
  if (Number.isNaN(date.getTime())) return '#####';
  const [day, clock] = date.toISOString().slice(0, -5).split('T');
  if (day < '1900') return date.getTime() === dateOfSerial(1).getTime() ? '24:00:00' : clock;
  return clock === '00:00:00' ? day : `${day} ${clock}`;
}

function midnight(year: string, month: string | number | undefined, day: string): number | undefined {
  if (month === undefined) return undefined;
  const century = year.length > 2 ? 0 : Number(year) < 70 ? 2000 : 1900;
  const date = new Date(0);
  date.setUTCFullYear(century + Number(year), Number(month) - 1, Number(day));
  // A day or a month that does not exist runs over into another month.
  return date.getUTCMonth() === Number(month) - 1 ? date.getTime() : undefined;
}

function readDate(text: string): TimeReadings {
  const either = (time: number | undefined): TimeReadings => ({ dmy: time, mdy: time });
  const iso = YEAR_FIRST.exec(text);
  if (iso) return either(midnight(iso[1], iso[2] ?? iso[4], iso[3] ?? iso[5]));
  const [, first, second, year] = YEAR_LAST.exec(text) ?? [];
  if (year !== undefined) return { dmy: midnight(year, second, first), mdy: midnight(year, first, second) };
  const european = DAY_THEN_NAME.exec(text);
  if (european) return either(midnight(european[3], MONTHS.get(european[2]), european[1]));
  const american = NAME_THEN_DAY.exec(text);
  return american ? either(midnight(american[3], MONTHS.get(american[1]), american[2])) : {};
}

function sinceMidnight([, hours = '0', minutes = '0', seconds = '0', half]: readonly string[]): number | undefined {
  const hour = half === undefined ? Number(hours) : (Number(hours) % 12) + (half === 'p' ? 12 : 0);
  const time = ((hour * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
  const isValid = Number(hours) <= (half === 'a' ? 12 : 24) && Number(minutes) < 60 && Number(seconds) < 60;
  return isValid && time <= DAY ? time : undefined;
}

export function readTime(cell: string): TimeReadings {
  if (cell.length > LONGEST_TIME) return {};
  // The years 1982 to 2091, in a cell that has lost its format.
  if (/^[3-6]\d{4}([.,]\d+)?$/.test(cell)) {
    const time = dateOfSerial(Number(cell.replace(',', '.'))).getTime();
    return { dmy: time, mdy: time, form: 'serial' };
  }
  const text = stripAccents(cell)
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(WEEKDAY, '')
    .replace(BARE_CLOCK, '$1 $2:$3$4');
  const clock = CLOCK.exec(text);
  const offset = sinceMidnight(clock ?? []);
  if (offset === undefined) return {};
  const { dmy, mdy } = readDate(text.slice(0, clock?.index));
  const at = (day: number | undefined): number | undefined => (day === undefined ? undefined : day + offset);
  return { dmy: at(dmy), mdy: at(mdy), form: clock?.[5] === undefined ? undefined : 'zoned' };
}

/** The time, if it is the same in either order or valid in only one. */
export function plainTime({ dmy, mdy }: Omit<TimeReadings, 'form'>): number | undefined {
  return dmy === undefined || mdy === undefined || dmy === mdy ? (dmy ?? mdy) : undefined;
}
