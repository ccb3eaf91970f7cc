import { show } from '../../model/errors.js';
import type { DecimalMark } from '../read-options.js';

/** What a text means under each decimal mark, where it means anything. */
type Readings = Partial<Record<DecimalMark, number>>;

const LONGEST_NUMBER = 60;
const CODES = Intl.supportedValuesOf('currency').join('|');
const CURRENCY = new RegExp(String.raw`[A-Z]{0,3}\p{Sc}|Rs\.?|kr\.?|zł|${CODES}`, 'u');
const SIGNED = /^(?:\+?([^-()+].*)(?<!-)|-(.+)|(.+)-|\((.+)\))$/;

function grammar(mark: string, separator: string): RegExp {
  // Thousands come in threes, or in India in twos before the last three.
  const grouped = String.raw`[1-9]\d{0,2}(?:[${separator} '’]\d{3})+|[1-9]\d?(?:${separator === ',' ? ',' : '(?!)'}\d\d)+,\d{3}`;
  return new RegExp(String.raw`^(?=[${mark}]?\d)(${grouped}|\d*)(?:[${mark}](\d*))?(e[+-]?\d+)?$`, 'i');
}
const GRAMMARS = { point: grammar('.', ','), comma: grammar(',', '.') };

function readingsOf(cell: string): Readings {
  if (/^\d{1,15}$/.test(cell)) return { point: Number(cell), comma: Number(cell) };
  if (cell.length > LONGEST_NUMBER) return {};
  const plain = cell.normalize('NFKC').replace(/[−–]/g, '-');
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
  return { point: read('point'), comma: read('comma') };
}

/** The decimal mark that a table's plain cases, such as 12,5, agree on. */
export function markShownBy(cells: Iterable<string>): DecimalMark | undefined {
  const shown = new Set<DecimalMark>();
  for (const cell of cells) {
    const { point, comma } = readingsOf(cell);
    if ((point === undefined) !== (comma === undefined)) shown.add(point === undefined ? 'comma' : 'point');
  }
  return shown.size === 1 ? [...shown][0] : undefined;
}

/** The number that a cell spells, or why it spells none. `shownMark` is asked only about an ambiguous one. */
export function readNumber(
  cell: string,
  given: DecimalMark | undefined,
  shownMark: () => DecimalMark | undefined,
): number | { refusal: string } {
  const readings = readingsOf(cell);
  const { point, comma } = readings;
  const either = point ?? comma;
  if (either === undefined) return { refusal: `${show(cell)} must be a number` };
  if (given !== undefined)
    return readings[given] ?? { refusal: `${show(cell)} is not a number under --decimal ${given}` };
  if (point === undefined || comma === undefined || point === comma) return either;
  const mark = shownMark();
  if (mark !== undefined) return mark === 'point' ? point : comma;
  return {
    refusal: `${show(cell)} is ambiguous: it is ${point} with --decimal point, and ${comma} with --decimal comma`,
  };
}
