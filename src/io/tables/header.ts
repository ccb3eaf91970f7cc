import { show } from '../../model/errors.js';
import { closest, didYouMean } from '../../model/suggest.js';
import type { Warn } from '../read-options.js';
import { type Faults, formatPlace, type Place } from './faults.js';
import { columnLetters, type Grid, isBlank, type Row } from './grid.js';
import { type Layout, spelledAs, squeeze } from './layout.js';
import { cellText } from './names.js';

export interface ClassColumn {
  field: string;
  /** The class as the heading spells it. */
  typed: string;
  column: number;
}

export interface Columns {
  plain: Map<string, number>;
  byClass: ClassColumn[];
}

/** Takes `Own Reward: S` apart. */
export function splitHeading(heading: string): [field: string, typed: string | undefined] {
  const colon = heading.indexOf(':');
  if (colon < 0) return [heading, undefined];
  const typed = heading.slice(colon + 1);
  return [heading.slice(0, colon), isBlank(typed) ? undefined : cellText(typed)];
}

/** Ignoring a heading that was meant as money would change the answer, so a near miss is refused. */
export function nearClassHeading(heading: string, fields: readonly string[]): string | undefined {
  const [start, typed] = splitHeading(heading);
  const field =
    fields.find((field) => squeeze(start).startsWith(field.toLowerCase())) ?? closest(squeeze(start), fields);
  return (
    field && `${show(heading)} must be written ${show(`${field}:${typed ?? 'CLASS'}`)}, or renamed if it is a note`
  );
}

export function readHeader(
  { source }: Grid,
  [header, ...rows]: Row[],
  layout: Layout,
  { faults, warn }: { faults: Faults; warn: Warn },
): Columns {
  const fields = [...layout.texts, ...layout.numbers];
  const columns: Columns = { plain: new Map(), byClass: [] };
  const unknown: string[] = [];
  header.cells.forEach((cell, column) => {
    const place: Place = { source, row: header.number, column, label: columnLetters(column) };
    const heading = String(cell).trim();
    const field = spelledAs(heading, fields);
    const [start, typed] = splitHeading(heading);
    const classField = spelledAs(start, layout.byClass);
    const nearMiss = nearClassHeading(heading, layout.byClass);
    if (field !== undefined) {
      if (columns.plain.has(field)) faults.add(place, `the column ${show(field)} is repeated`);
      else columns.plain.set(field, column);
    } else if (classField !== undefined && typed !== undefined) {
      columns.byClass.push({ field: classField, typed, column });
    } else if (nearMiss !== undefined) faults.add(place, nearMiss);
    else if (heading !== '') {
      unknown.push(heading);
      warn(`${formatPlace(place)}: ignored the unknown column ${show(heading)}`);
    } else if (rows.some((row) => !isBlank(row.cells[column]))) {
      warn(`${formatPlace(place)}: ignored a column without a heading`);
    }
  });

  const hasMean = columns.plain.has('mean');
  for (const field of fields) {
    if (columns.plain.has(field) || layout.optional?.includes(field) || (field === 'count' && hasMean)) continue;
    const misspelt = closest(field, unknown);
    const hint = misspelt === undefined ? '' : `; ${show(misspelt)} is unknown${didYouMean(misspelt, [field])}`;
    faults.add({ source, row: header.number }, `the column ${show(field)} is missing${hint}`);
  }
  return columns;
}
