import { show } from '../../model/errors.js';
import { hasDecimals } from '../../model/money.js';
import { counted } from '../../model/wording.js';
import type { DecimalMark, Warn } from '../read-options.js';
import { formatPlace, type Place } from './faults.js';
import { Figure, RECALCULATE, UNCALCULATED, type Value } from './grid.js';

/** What a text means under each decimal mark, where it means anything. */
type Readings = Partial<Record<DecimalMark, number>> & { hasCurrency?: boolean };

const LONGEST_NUMBER = 60;
const CODES = Intl.supportedValuesOf('currency').join('|');
const CURRENCY = new RegExp(String.raw`[A-Z]{0,3}\p{Sc}|Rs\.?|kr\.?|zł|${CODES}`, 'u');
const SIGNED = /^(?:\+?([^-()+].*)(?<!-)|-(.+)|(.+)-|\((.+)\))$/;

/** Captures the whole part, the decimals and the exponent. */
function grammar(mark: string, grouped: RegExp): RegExp {
  return new RegExp(String.raw`^(?=[${mark}]?\d)(${grouped.source}|\d*)(?:[${mark}](\d*))?(e[+-]?\d+)?$`, 'i');
}

const GRAMMARS = {
  // Thousands come in threes, or in India in twos before the last three.
  point: grammar('.', /[1-9]\d{0,2}(?:[, '’]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}/),
  comma: grammar(',', /[1-9]\d{0,2}(?:[. '’]\d{3})+/),
};

function readingsOf(cell: string): Readings {
  if (/^\d{1,15}$/.test(cell)) return { point: Number(cell), comma: Number(cell) };
  if (cell.length > LONGEST_NUMBER) return {};
  const plain = cell.replace(/[\s\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC')).replace(/[−–]/g, '-');
  // Only at an end, so that "5$5" is not read as 55.
  const bare = plain.replace(CURRENCY, (sign, at: number) =>
    /\d/.test(plain.slice(0, at)) && /\d/.test(plain.slice(at)) ? sign : '',
  );
  // The accounting format shows zero as a currency sign and a dash.
  if (bare !== plain && bare.trim() === '-') return { point: 0, comma: 0 };
  const [, positive, ...negative] = SIGNED.exec(bare.trim()) ?? [];
  const digits = (positive ?? negative.find(Boolean) ?? '').trim();
  const read = (mark: DecimalMark): number | undefined => {
    const [matched, whole, fraction = '', exponent = ''] = GRAMMARS[mark].exec(digits) ?? [];
    if (matched === undefined) return undefined;
    const size = Number(`0${whole.replace(/\D/g, '')}.${fraction}${exponent}`);
    return positive === undefined ? 0 - size : size;
  };
  return { point: read('point'), comma: read('comma'), hasCurrency: bare !== plain };
}

/** A number without one reads the same under either. */
export const hasMark = (cell: string): boolean => /[.,．，]/.test(cell);

export const currencyIn = (cell: string): string | undefined => CURRENCY.exec(cell)?.[0];

/** Beside a currency sign, three digits after a lone mark are thousands. */
function markOfMoney({ point = 0, comma = 0, hasCurrency }: Readings): DecimalMark | undefined {
  if (!hasCurrency || point === comma) return undefined;
  return Math.abs(point) > Math.abs(comma) ? 'point' : 'comma';
}

/** The decimal mark that a table's plain cases, such as 12,5, agree on; without any, that of its sums such as $1,250. */
export function markShownBy(cells: Iterable<string>): DecimalMark | undefined {
  const [plain, ofMoney] = [new Set<DecimalMark>(), new Set<DecimalMark>()];
  for (const cell of cells) {
    const readings = readingsOf(cell);
    const { point, comma } = readings;
    const mark = markOfMoney(readings);
    if ((point === undefined) !== (comma === undefined)) plain.add(point === undefined ? 'comma' : 'point');
    else if (mark !== undefined) ofMoney.add(mark);
  }
  const shown = plain.size > 0 ? plain : ofMoney;
  return shown.size === 1 ? [...shown][0] : undefined;
}

/** The number that a cell spells, or why it spells none. `decimalMark` is asked only about an ambiguous one. */
export function readNumber(cell: string, decimalMark: () => DecimalMark | undefined): number | { refusal: string } {
  if (cell === UNCALCULATED) return { refusal: `${show(cell)} must be a number; ${RECALCULATE}` };
  const readings = readingsOf(cell);
  const { point, comma } = readings;
  if (point === undefined || comma === undefined || point === comma) {
    return point ?? comma ?? { refusal: `${show(cell)} must be a number` };
  }
  const mark = decimalMark() ?? markOfMoney(readings);
  if (mark !== undefined) return mark === 'point' ? point : comma;
  return { refusal: ambiguity(cell, point, comma) };
}

export function ambiguity(cell: Value | undefined, point: unknown, comma: unknown): string {
  return `${show(cell)} is ambiguous: it is ${point} with --decimal point, and ${comma} with --decimal comma`;
}

/** Whether a cell holds fractions of a cent that nobody typed, or that its format hides. */
export function hidesDecimals(cell: Value | undefined): boolean {
  return (
    cell instanceof Figure &&
    (cell.isComputed || cell.format?.showsCentsAtMost === true) &&
    !hasDecimals(Number(cell), 2)
  );
}

export function warnOfRounding(cells: readonly Place[], warn: Warn): void {
  const others = cells.length > 1 ? `, here and in ${counted(cells.length - 1, 'other cell')}` : '';
  if (cells.length > 0) warn(`${formatPlace(cells[0])}: money was rounded to the cent${others}`);
}
