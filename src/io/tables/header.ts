import { show } from '../../model/errors.js';
import { closest, didYouMean } from '../../model/suggest.js';
import { firstFew } from '../../model/wording.js';
import type { Warn } from '../read-options.js';
import { type Faults, formatPlace, type Place } from './faults.js';
import { columnLetters, type Grid, headingsIn, isBlank, type Row, widestRow } from './grid.js';
import { IMPORT_HINT, LAYOUTS, type Layout, spelledAs, squeeze } from './layout.js';
import { cellText } from './names.js';

const MOST_HEADINGS = 40;

interface ClassColumn {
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

/** Such as `lateCost:S` or `Late cost a day`. Tables older than the term may have such a note, so they still open. */
function nearMoneyHeading(heading: string, { optionalMoney = [] }: Layout): string | undefined {
  const field = optionalMoney.find((field) => squeeze(heading).startsWith(field.toLowerCase()));
  return (
    field && `ignored ${show(heading)}, so no such cost is charged; to charge it, for all classes, write ${show(field)}`
  );
}

function whyIgnored(heading: string, { beside, numbers, optional = [] }: Layout): string {
  const companion = beside?.[spelledAs(heading, numbers) ?? ''];
  if (companion) return `column ${show(heading)}, which needs ${show(companion)} beside it`;
  const label = `label:${heading}`;
  return `unknown column ${show(heading)}${didYouMean(spelledAs(label, numbers) ? label : heading, optional)}`;
}

/** The headings that a table has, beside those that it needs. */
export function headerAdvice(rows: readonly Row[], layout: Layout): string {
  const { texts, numbers, byClass, optional } = layout;
  const found = rows.length > 0 ? headingsIn(rows[Math.max(0, widestRow(rows))]).filter(Boolean) : [];
  const needed = [
    ...[...texts, ...numbers].filter((field) => !optional?.includes(field)),
    ...byClass.slice(0, 1).map((field) => `${field}:CLASS`),
  ];
  return [
    ...(found.length > 0 ? [`the headings are ${firstFew(found.map(show), MOST_HEADINGS)}`] : []),
    `the columns needed are ${needed.join(', ')}`,
    ...(layout === LAYOUTS.loads ? [IMPORT_HINT] : []),
  ].join('; ');
}

export function readHeader(
  { source }: Grid,
  [header, ...rows]: Row[],
  layout: Layout,
  { faults, warn }: { faults: Faults; warn: Warn },
): Columns {
  const isHeaded = (field?: string): boolean =>
    field === undefined || headingsIn(header).some((heading) => spelledAs(heading, [field]));
  const fields = [...layout.texts, ...layout.numbers].filter((field) => isHeaded(layout.beside?.[field]));
  const columns: Columns = { plain: new Map(), byClass: [] };
  const unknown: string[] = [];
  headingsIn(header).forEach((heading, column) => {
    const place: Place = { source, row: header.number, column, label: columnLetters(column) };
    const field = spelledAs(heading, fields);
    const [start, typed] = splitHeading(heading);
    const classField = spelledAs(start, layout.byClass);
    const nearMiss = nearClassHeading(heading, layout.byClass);
    const nearMoney = nearMoneyHeading(heading, layout);
    if (field !== undefined) {
      if (columns.plain.has(field)) faults.add(place, `the column ${show(field)} is repeated`);
      else columns.plain.set(field, column);
    } else if (classField !== undefined && typed !== undefined) {
      columns.byClass.push({ field: classField, typed, column });
    } else if (nearMiss !== undefined) faults.add(place, nearMiss);
    else if (nearMoney !== undefined) warn(`${formatPlace(place)}: ${nearMoney}`);
    else if (heading !== '') {
      unknown.push(heading);
      warn(`${formatPlace(place)}: ignored the ${whyIgnored(heading, layout)}`);
    } else if (rows.some((row) => !isBlank(row.cells[column]) && !row.continued?.has(column))) {
      warn(`${formatPlace(place)}: ignored a column without a heading`);
    }
  });

  const hasMean = columns.plain.has('mean');
  const missing = fields.filter(
    (field) => !columns.plain.has(field) && !layout.optional?.includes(field) && !(field === 'count' && hasMean),
  );
  for (const field of missing) {
    const misspelt = closest(field, unknown);
    const hint = misspelt === undefined ? '' : `; ${show(misspelt)} is unknown${didYouMean(misspelt, [field])}`;
    faults.add({ source, row: header.number }, `the column ${show(field)} is missing${hint}`);
  }
  if (missing.length > 1) faults.add({ source, row: header.number }, headerAdvice([header], layout));
  return columns;
}
