import { show } from '../../../model/errors.js';
import { DAY, formatTime, HOUR } from '../../../model/formats/calendar.js';
import { Figure, RECALCULATE, type Row, UNCALCULATED } from '../../tables/grid.js';
import { plainTime } from '../../tables/times.js';
import type { DateOrder, ImportSettings } from '../settings.js';
import { textOf } from './cells.js';
import type { ExportTable } from './export-table.js';
import { type Range, type Readings, rangeIn, readClock, readDate } from './ranges.js';

const IN_WORDS: Record<DateOrder, string> = { dmy: 'day/month/year', mdy: 'month/day/year', ymd: 'year/month/day' };
/** Stands in until `--year` is given. It has a 29 February. */
const SOME_YEAR = 2000;
/** The years in which a list of orders is likelier to lie than in any other. */
const LIKELY_YEARS = [2020, 2039];

export const midnightOf = (time: number): number => Math.floor(time / DAY) * DAY;
const monthOf = (time: number): number => new Date(time).getUTCMonth() + 1;

/** What a cell says of time. Without a range, it opens and closes at once. NaN marks a faulty cell. */
interface When {
  opens: number;
  closes: number;
  isRange: boolean;
  /** It closes on a date without a time of day. */
  isDay: boolean;
}

/** The first cell of each kind in a table. */
type Found = Partial<
  Record<'dmy' | 'mdy' | 'either' | NonNullable<Readings['form']> | 'early' | 'late' | 'range', string>
>;

/** The times of one table, which share an order of day and month. */
export class Dates<Field extends string> {
  readonly order: DateOrder | undefined;
  /** Dates without a year run from December into January. */
  readonly passesNewYear: boolean;
  private readonly year: number;
  private readonly readings = new Map<string, Readings>();
  private readonly ranges = new Map<Field, Map<string, Range | undefined>>();
  private readonly withClocks = new Set<Field>();

  /** `usual` serves if the table cannot decide. Without it, that becomes one of the table's questions. */
  constructor(
    private readonly table: ExportTable<Field>,
    { dateOrder: given, year }: ImportSettings,
    usual?: Pick<Dates<string>, 'order' | 'passesNewYear'>,
  ) {
    this.year = year ?? SOME_YEAR;
    const found = this.survey();
    const assume = (assumption: string): void => table.account.assume(`${table.source}: ${assumption}`);
    const shown = (['dmy', 'mdy'] as const).filter((order) => found[order]);
    const ask = (doubt: string): number => table.questions.push(`${doubt}; give --date-order dmy or --date-order mdy`);
    this.order = given ?? (shown.length > 0 ? shown[0] : usual?.order);
    const yearFirst = given === undefined && this.doubtOfYears();
    if (yearFirst) table.questions.push(yearFirst);
    else if (given === undefined && shown.length > 1) {
      ask(`the dates disagree: ${found.dmy} has the day first, and ${found.mdy} the month`);
    } else if (this.order === undefined) {
      if (found.either) ask(`${found.either} could have the day or the month first, and no other date tells`);
    } else if (given === undefined && (found.either || shown.length > 0)) {
      const cause = shown.length > 0 ? `as ${found[shown[0]]} shows` : 'like those of the orders';
      assume(`dates are ${IN_WORDS[this.order]}, ${cause}`);
    }

    const yearless = [...this.readings.values()].filter(({ form }) => form === 'yearless');
    const months = [...new Set(yearless.map((readings) => monthOf(this.pick(readings) ?? Number.NaN)))];
    const has = (first: number, last: number): boolean => months.some((month) => month >= first && month <= last);
    this.passesNewYear = usual?.passesNewYear || (has(11, 12) && has(1, 2) && !has(5, 8));
    if (found.yearless && year === undefined) table.questions.push(`${found.yearless} has no year; give --year`);
    if (found.yearless && this.passesNewYear) assume(`dates from January to April are in ${this.year + 1}`);
    if (found.range) assume(`a range such as ${found.range} is a window`);
    if (found.serial) assume(`${found.serial} is a spreadsheet's count of days`);
    if (found.zoned) assume(`times are wall-clock times, so the zone of ${found.zoned} is ignored`);
    if (shown.length > 0 && found.early && !found.late && !found.either) {
      const cause = 'a spreadsheet that expected the other order may have swapped their day and month';
      table.warn(`only dates up to the 12th, such as ${found.early}, are not text; ${cause}`);
    }
  }

  /** A flag's date, which need not be in the table's order if it can be read in only one. */
  timeIn(text: string): number | undefined {
    const readings = this.read(text);
    if (readings.form === 'yearless' && this.year === SOME_YEAR) return undefined;
    return this.timeOf(text) ?? plainTime(readings);
  }

  /** Nothing for an empty cell. A time of day alone is the first such time from `after` on. */
  when(row: Row, field: Field, after?: number): When | undefined {
    const text = this.textOf(row, field);
    if (text === '' && !this.table.wanted.rules[field].isNeeded) return undefined;
    const range = this.ranges.get(field)?.get(text);
    const at = (part: string, from: number | undefined): number | undefined => {
      const clock = from === undefined ? undefined : readClock(part);
      if (from === undefined || clock === undefined) return this.timeOf(part);
      return midnightOf(from) + clock + (midnightOf(from) + clock < from ? DAY : 0);
    };
    // A range of hours may begin before the time that it follows.
    const opens = at(range?.opens ?? text, range && after !== undefined ? midnightOf(after) : after);
    const closes = range && opens !== undefined ? at(range.closes, opens) : opens;
    if (opens === undefined || closes === undefined || closes < opens) {
      const fault = closes === undefined ? this.refusalOf(text) : `${show(text)} ends before it starts`;
      this.table.refuse(row, field, fault);
      return { opens: Number.NaN, closes: Number.NaN, isRange: false, isDay: false };
    }
    // A workbook's midnight looks like a date alone.
    const isExact = this.withClocks.has(field) && this.table.cells(row, field)[0] instanceof Date;
    const isDay = closes % DAY === 0 && !isExact && !/:|\dh|\d ?am|\b(00|24)00$/i.test(range?.closes ?? text);
    return { opens, closes, isRange: range !== undefined, isDay };
  }

  private survey(): Found {
    const found: Found = {};
    for (const field of this.table.fieldsOf('time')) {
      const texts = this.table.rows.map((row) => this.textOf(row, field));
      const ranges = rangesAmong(texts);
      this.ranges.set(field, ranges);
      this.table.rows.forEach((row, index) => {
        const [text, [cell]] = [texts[index], this.table.cells(row, field)];
        const range = ranges.get(text);
        for (const part of range ? [range.opens, range.closes] : [text]) {
          const { dmy, mdy, form } = this.read(part);
          if ((dmy ?? mdy ?? 0) % DAY !== 0) this.withClocks.add(field);
          const kinds = [
            form,
            range && 'range',
            dmy !== mdy && (dmy === undefined ? 'mdy' : mdy === undefined ? 'dmy' : 'either'),
            cell instanceof Date && (cell.getUTCDate() > 12 ? 'late' : 'early'),
          ] as const;
          for (const kind of kinds) if (kind) found[kind] ??= `${show(text)} in row ${row.number}`;
        }
      });
    }
    return found;
  }

  /** "26/05/11" may have its year first. That is asked if it brings the dates closer together, or into our days. */
  private doubtOfYears(): string | undefined {
    const short = [...this.readings].filter(([text]) => /^\d\d[-/.]\d\d?[-/.]\d\d?(?!\d)/.test(text));
    if (short.length === 0 || short.some(([, { ymd }]) => ymd === undefined) || this.order === 'ymd') return undefined;
    const [usual, other] = [
      (readings: Readings) => this.pick(readings) ?? readings.dmy,
      ({ ymd }: Readings) => ymd,
    ].map((timeOf) => Float64Array.from(short, ([, readings]) => timeOf(readings) ?? Number.NaN).sort());
    const spanOf = (times: Float64Array): number => times[times.length - 1] - times[0];
    const isLikely = ([first]: Float64Array): boolean => {
      const year = new Date(first).getUTCFullYear();
      return year >= LIKELY_YEARS[0] && year <= LIKELY_YEARS[1];
    };
    const isCloser = !(spanOf(usual) < 300 * DAY) && !(spanOf(usual) <= spanOf(other));
    if (!isCloser && (isLikely(usual) || !isLikely(other) || spanOf(other) > spanOf(usual))) return undefined;
    const [[text, { ymd = 0 }]] = short;
    return `${show(text)} may be ${formatTime(ymd)}, with the year first; give --date-order ymd, or else dmy or mdy`;
  }

  private pick(readings: Readings): number | undefined {
    return this.order ? readings[this.order] : plainTime(readings);
  }

  private timeOf(text: string): number | undefined {
    const readings = this.read(text);
    const time = this.pick(readings);
    const isNextYear = this.passesNewYear && readings.form === 'yearless' && !(monthOf(time ?? Number.NaN) > 4);
    return isNextYear ? this.pick(readDate(text, this.year + 1)) : time;
  }

  private refusalOf(text: string): string {
    if (text === '') return 'is empty; it must be a date';
    if (text === UNCALCULATED) return `${show(text)} must be a date; ${RECALCULATE}`;
    const { dmy, mdy } = this.read(text);
    if (this.order && (dmy ?? mdy) !== undefined) return `${show(text)} is not ${IN_WORDS[this.order]}`;
    return `${show(text)} must be a date that exists, such as 2026-05-31 or 31/05/2026 14:00`;
  }

  private textOf(row: Row, field: Field): string {
    const parts = this.table.cells(row, field).map((cell) => textOf(cell instanceof Figure ? Number(cell) : cell));
    // A database gives a date its midnight, even beside a column of times.
    if (parts[1]) parts[0] = parts[0].replace(/[ T]00:00(:00(\.0+)?)?$/, '');
    return parts.join(' ').trim();
  }

  private read(text: string): Readings {
    const known = this.readings.get(text);
    if (known !== undefined) return known;
    const readings = readDate(text, this.year);
    this.readings.set(text, readings);
    return readings;
  }
}

/** The ranges of a column. Endings such as "-03:00" are zones if all could be, and they are few or machine-made. */
function rangesAmong(texts: readonly string[]): Map<string, Range | undefined> {
  const ranges = new Map([...new Set(texts)].map((text) => [text, rangeIn(text)]));
  const all = [...ranges.values()].flatMap((range) => range ?? []);
  const zones = all.flatMap(({ asZone }) => asZone ?? []);
  const isOneZone = zones.every(({ offset }) => Math.abs(offset - zones[0].offset) <= HOUR);
  const areZones =
    zones.length === all.length &&
    (isOneZone
      ? zones.some(({ isLikely }) => isLikely)
      : zones.filter(({ isLikely }) => isLikely).length > zones.length / 2);
  return areZones ? new Map() : ranges;
}
