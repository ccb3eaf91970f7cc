import { show } from '../../../model/errors.js';
import { LIMITS } from '../../../model/formats/limits.js';
import { groupBy } from '../../../model/group-by.js';
import type { DecimalMark } from '../../read-options.js';
import { Figure, type Row, type Value } from '../../tables/grid.js';
import { cellText } from '../../tables/names.js';
import { ambiguity, hasMark, markShownBy, readNumber } from '../../tables/numbers.js';
import { textOfDate } from '../../tables/times.js';

/** How databases export an empty cell. */
const NULL = /^(null|\\N)$/i;
/** What people type for a name that they do not know. */
const NO_NAME = /^([-–—?]+|n\/[ad]|tb[ad]|unk|unknown)$/i;
const UNIT_AFTER = /(?<=[\d\p{Sc}])\s*(?:(?:\/|per |por )?\s*(?:kms?|mi|miles?)|(?<=\s)met(?:er|re)s|flat)\.?$/iu;
/** Far past any real sum or distance, and still exact in cents. */
const LARGEST = 1e12;
/** A column with more values than this is no code. */
const MOST_CODES = 20;

type Refusal = { refusal: string };

/** A cell as it is shown. */
export function textOf(cell: Value | undefined): string {
  if (cell instanceof Date) return textOfDate(cell);
  const text = cellText(String(cell ?? ''));
  return NULL.test(text) ? '' : text;
}

export const filledIn = ({ cells }: Row): number => cells.filter((cell) => textOf(cell) !== '').length;

export const isNoName = (text: string): boolean => text === '' || NO_NAME.test(text);

function withoutUnit(text: string): string {
  return text.replace(UNIT_AFTER, '');
}

/** Nothing for an empty cell. */
export function numberOf(cell: Value | undefined, mark: DecimalMark | undefined): number | Refusal | undefined {
  const isStored = typeof cell === 'number' || cell instanceof Figure;
  const text = isStored ? '' : textOf(cell);
  if (!isStored && text === '') return undefined;
  const read = isStored ? Number(cell) : readNumber(withoutUnit(text), () => mark);
  return typeof read === 'number' && !(Math.abs(read) <= LARGEST) ? { refusal: `${show(read)} is too large` } : read;
}

/** Whether a cell such as 1.234 needs to be told its decimal mark. */
export function needsMark(cell: Value | undefined): boolean {
  if (typeof cell !== 'string' || !/[.,]\d{3}(?!\d)/.test(cell)) return false;
  return typeof numberOf(cell, undefined) === 'object' && typeof numberOf(cell, 'point') === 'number';
}

export function markIn(cells: readonly (Value | undefined)[]): DecimalMark | undefined {
  const texts = cells.filter((cell) => typeof cell === 'string').map(textOf);
  return markShownBy([...new Set(texts.filter(hasMark))].map(withoutUnit));
}

export function markQuestion(where: string, cell: Value | undefined): string {
  return `${where}: ${ambiguity(cell, numberOf(cell, 'point'), numberOf(cell, 'comma'))}`;
}

/** Says how a number breaks it, if it does. */
export type Rule = (value: number) => string | false;

export const notNegative: Rule = (value) => value < 0 && 'must not be negative';
export const wholeCount: Rule = (value) =>
  notNegative(value) ||
  (!Number.isInteger(value) && 'must be a whole number') ||
  (value > LIMITS.count && `must be at most ${LIMITS.count}`);

/** The rows of each value of a column, or none if it has too many to be a code. */
export function codesIn(rows: readonly Row[], column: number): Map<string, Row[]> {
  const seen = new Set<string>();
  for (const { cells } of rows) if (seen.add(String(cells[column])).size > MOST_CODES) return new Map();
  const codes = groupBy(rows, ({ cells }) => textOf(cells[column]));
  codes.delete('');
  return codes;
}
