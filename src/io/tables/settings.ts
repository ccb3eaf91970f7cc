import { show } from '../../model/errors.js';
import { didYouMean } from '../../model/suggest.js';
import type { Row } from './grid.js';
import { nearClassHeading, splitHeading } from './header.js';
import { spelledAs } from './layout.js';
import type { Table } from './table.js';

const PLAIN = ['version', 'name', 'periods', '$schema'] as const;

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
      const unknown = `${show(text)} is an unknown setting${didYouMean(text, PLAIN)}; there are name, periods and holdCost:CLASS`;
      table.refuse(row, column, nearClassHeading(text, ['holdCost']) ?? unknown);
    }
  }
  return settings;
}
