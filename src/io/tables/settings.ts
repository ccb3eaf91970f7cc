import { show } from '../../model/errors.js';
import { type Calendar, DAY, MINUTE } from '../../model/formats/calendar.js';
import type { Road } from '../../model/formats/instance.js';
import { didYouMean } from '../../model/suggest.js';
import type { Row } from './grid.js';
import { nearClassHeading, splitHeading } from './header.js';
import { spelledAs } from './layout.js';
import type { Table } from './table.js';

const ROAD: (keyof Road)[] = ['unit', 'speed', 'driveMinutes', 'restMinutes', 'handlingMinutes'];
const PLAIN = ['version', 'name', 'periods', 'start', 'periodMinutes', '$schema', ...ROAD.map((key) => `road:${key}`)];

/** The table of settings. */
export class Settings {
  /** The row of each setting. */
  readonly plain = new Map<string, Row>();
  readonly holdCost: { typed: string; row: Row }[] = [];

  constructor(private readonly table: Table) {
    const column = table.column('setting');
    for (const row of table.rows) {
      const text = table.text(row, 'setting');
      const setting = spelledAs(text, PLAIN);
      const [start, typed] = splitHeading(text);
      if (setting !== undefined) {
        if (this.plain.has(setting)) table.refuse(row, column, `the setting ${show(setting)} is repeated`);
        this.plain.set(setting, row);
      } else if (spelledAs(start, ['holdCost']) && typed !== undefined) this.holdCost.push({ typed, row });
      else {
        const unknown = `${show(text)} is an unknown setting${didYouMean(text, PLAIN)}; there are name, periods, start, periodMinutes and holdCost:CLASS`;
        table.refuse(row, column, nearClassHeading(text, ['holdCost']) ?? unknown);
      }
    }
  }

  text(setting: string): string | undefined {
    const row = this.plain.get(setting);
    return row && this.table.text(row, 'value');
  }

  number(setting: string): number | undefined {
    const row = this.plain.get(setting);
    return row && this.table.number(row, 'value');
  }

  calendar(): Calendar | undefined {
    const { table, plain } = this;
    const [start, length] = [plain.get('start'), plain.get('periodMinutes')];
    if (length && !start)
      table.refuse(length, table.column('value'), 'periodMinutes needs the setting "start" beside it');
    return start && { start: table.time(start, 'value'), periodMinutes: this.number('periodMinutes') ?? DAY / MINUTE };
  }

  road(): Road | undefined {
    const given = ROAD.filter((key) => this.plain.has(`road:${key}`));
    const entries = given.map((key) => [key, key === 'unit' ? this.text('road:unit') : this.number(`road:${key}`)]);
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  }
}
