import { show } from '../../model/errors.js';
import { type Calendar, DAY, isoTime, MINUTE } from '../../model/formats/calendar.js';
import { didYouMean } from '../../model/suggest.js';
import type { Row } from './grid.js';
import { nearClassHeading, splitHeading } from './header.js';
import { spelledAs } from './layout.js';
import type { Table } from './table.js';
import { plainTime, readTime, textOfDate } from './times.js';

const PLAIN = ['version', 'name', 'periods', 'start', 'periodMinutes', '$schema'] as const;

/** The row of each setting. */
export interface Settings {
  plain: Map<string, Row>;
  holdCost: { typed: string; row: Row }[];
}

export function readSettings(table: Table | undefined): Settings {
  const settings: Settings = { plain: new Map(), holdCost: [] };
  if (table === undefined) return settings;
  const column = table.column('setting');
  for (const row of table.rows) {
    const text = table.text(row, 'setting');
    const setting = spelledAs(text, PLAIN);
    const [start, typed] = splitHeading(text);
    if (setting !== undefined) {
      if (settings.plain.has(setting)) table.refuse(row, column, `the setting ${show(setting)} is repeated`);
      settings.plain.set(setting, row);
    } else if (spelledAs(start, ['holdCost']) && typed !== undefined) settings.holdCost.push({ typed, row });
    else {
      const unknown = `${show(text)} is an unknown setting${didYouMean(text, PLAIN)}; there are name, periods, start, periodMinutes and holdCost:CLASS`;
      table.refuse(row, column, nearClassHeading(text, ['holdCost']) ?? unknown);
    }
  }
  return settings;
}

/** A spreadsheet may have turned the start into a date of its own spelling. */
export function calendarIn(table: Table, { plain }: Settings): { calendar?: Calendar } {
  const [start, length, column] = [plain.get('start'), plain.get('periodMinutes'), table.column('value')];
  if (start === undefined) {
    if (length !== undefined) table.refuse(length, column, 'periodMinutes needs the setting "start" beside it');
    return {};
  }
  const cell = start.cells[column ?? -1] ?? '';
  const text = cell instanceof Date ? textOfDate(cell) : String(cell).trim();
  const time = plainTime(readTime(text));
  if (time === undefined)
    table.refuse(start, column, `${show(text)} must be a date, written as 2026-05-31 or 2026-05-31 14:00`);
  return {
    calendar: { start: isoTime(time ?? 0), periodMinutes: length ? table.number(length, 'value') : DAY / MINUTE },
  };
}
