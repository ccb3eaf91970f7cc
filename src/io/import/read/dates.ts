import { show } from '../../../model/errors.js';
import { DAY } from '../../../model/formats/calendar.js';
import { Figure, RECALCULATE, type Row, UNCALCULATED } from '../../tables/grid.js';
import { plainTime, readTime, type TimeReadings } from '../../tables/times.js';
import type { Account } from '../account.js';
import type { DateOrder } from '../settings.js';
import { isClock, textOf } from './cells.js';
import type { ExportTable } from './export-table.js';

const IN_WORDS: Record<DateOrder, string> = { dmy: 'day/month/year', mdy: 'month/day/year' };

/** The times of one table, which share an order of day and month. */
export class Dates<Field extends string> {
  readonly order: DateOrder | undefined;
  private readonly readings = new Map<string, TimeReadings>();

  /** `usual` serves if the table cannot decide. Without it, that becomes one of the table's questions. */
  constructor(
    private readonly table: ExportTable<Field>,
    { given, usual }: { given?: DateOrder; usual?: DateOrder },
    account: Account,
  ) {
    // The first cell of each kind.
    const found: Partial<Record<DateOrder | 'either' | 'serial' | 'zoned' | 'early' | 'late', string>> = {};
    for (const field of table.fieldsOf('time')) {
      for (const row of table.rows) {
        const text = this.textOf(row, field);
        const { dmy, mdy, form } = this.read(text);
        const [cell] = table.cells(row, field);
        const kinds = [
          form,
          dmy !== mdy && (dmy === undefined ? 'mdy' : mdy === undefined ? 'dmy' : 'either'),
          cell instanceof Date && (cell.getUTCDate() > 12 ? 'late' : 'early'),
        ] as const;
        for (const kind of kinds) if (kind) found[kind] ??= `${show(text)} in row ${row.number}`;
      }
    }

    const shown = (['dmy', 'mdy'] as const).filter((order) => found[order]);
    const ask = (doubt: string): number => table.questions.push(`${doubt}; give --date-order dmy or --date-order mdy`);
    this.order = given ?? (shown.length > 0 ? shown[0] : usual);
    if (given === undefined && shown.length > 1) {
      ask(`the dates disagree: ${found.dmy} has the day first, and ${found.mdy} the month`);
    } else if (this.order === undefined) {
      if (found.either) ask(`${found.either} could have the day or the month first, and no other date tells`);
    } else if (given === undefined && (found.either || shown.length > 0)) {
      const reason = shown.length > 0 ? `as ${found[this.order]} shows` : 'like those of the orders';
      account.assume(`${table.source}: dates are ${IN_WORDS[this.order]}, ${reason}`);
    }
    if (found.serial) account.assume(`${table.source}: ${found.serial} is a spreadsheet's count of days`);
    if (found.zoned)
      account.assume(`${table.source}: times are wall-clock times, so the zone of ${found.zoned} is ignored`);
    if (shown.length > 0 && found.early && !found.late && !found.either) {
      const cause = 'a spreadsheet that expected the other order may have swapped their day and month';
      account.warn(`${table.source}: only dates up to the 12th, such as ${found.early}, are not text; ${cause}`);
    }
  }

  /** Nothing for an empty cell, and NaN for a faulty one. A time of day alone falls on the day of `sameDayAs`. */
  time(row: Row, field: Field, sameDayAs?: number): number | undefined {
    const text = this.textOf(row, field);
    if (text === '' && !this.table.wanted.rules[field].isNeeded) return undefined;
    const clock = sameDayAs !== undefined && isClock(text) ? this.read(`1970-01-01 ${text}`).dmy : undefined;
    if (sameDayAs !== undefined && clock !== undefined) return Math.floor(sameDayAs / DAY) * DAY + clock;
    const readings = this.read(text);
    const time = this.order ? readings[this.order] : plainTime(readings);
    if (time === undefined) this.table.refuse(row, field, this.refusalOf(text));
    return time ?? Number.NaN;
  }

  private refusalOf(text: string): string {
    if (text === '') return 'is empty; it must be a date';
    if (text === UNCALCULATED) return `${show(text)} must be a date; ${RECALCULATE}`;
    if (this.order && plainTime(this.read(text)) !== undefined) return `${show(text)} is not ${IN_WORDS[this.order]}`;
    return `${show(text)} must be a date that exists, such as 2026-05-31 or 31/05/2026 14:00`;
  }

  private textOf(row: Row, field: Field): string {
    const parts = this.table.cells(row, field).map((cell) => textOf(cell instanceof Figure ? Number(cell) : cell));
    return parts.join(' ').trim();
  }

  private read(text: string): TimeReadings {
    const readings = this.readings.get(text) ?? readTime(text);
    this.readings.set(text, readings);
    return readings;
  }
}
