import { show } from '../../../model/errors.js';
import { groupBy } from '../../../model/group-by.js';
import { counted, firstFew } from '../../../model/wording.js';
import type { Row } from '../../tables/grid.js';
import { commonest, median } from '../collections.js';
import type { FileUnit } from '../settings.js';
import { isNoName, numberOf } from './cells.js';
import type { ExportTable } from './export-table.js';
import type { OrderField } from './headings.js';
import { ratedBy, unitIn, wordsOf } from './words.js';

export type OrderTable = ExportTable<OrderField>;

/** A quantity that is mostly above this, beside a weight, counts goods. */
const MOST_TRUCKLOADS = 5;

const LENGTHS: [FileUnit, RegExp][] = [
  ['km', /^(kms?|kmt|(k|qu)ilomet\w+)$/],
  ['miles', /^(mi|miles?|milhas?|millas?|smi)$/],
  ['metres', /^(m|met(er|re|ro)s?)$/],
];
const UNIT_HEADING = /\b(uom|u\/m|um|units?|unidade?|einheit|measure)\b/;
const RATE_TYPE_HEADING =
  /(rate|price|pay|charge|tarif\w*|fre[ti]\w+) ?(type|basis|unit|uom|method|code|per$)|^(per|basis)$/;
const FLAT =
  /^(f|fl|flt|flat.*|fixed|fix[oa]|lump.*|total|all in|(per |por |\/)?(load|trip|truck|truckload|viagem|viaje))$/;
const TRUCKLOADS = /^(f?tl|(full )?(truck ?)?loads?|trucks?|trailers?|containers?|trips?|cargas?|viage(m|ns)|viajes?)$/;
const GOODS =
  /^(pal+ets?|paletes?|plts?|pal|skids?|pcs?|pieces?|cases?|cs|ctns?|cartons?|box(es)?|cx|caixas?|cajas?|bags?|drums?|rolls?|kgs?|lbs?|t|to|tons?|tonnes?|gal|l|m3|cbm|ea|each|un)$/;

const lengthIn = (code: string): FileUnit | undefined => LENGTHS.find(([, name]) => name.test(wordsOf(code)))?.[0];

/** Whether a column with these values and these words in its heading is the one sought. */
type Fits = (codes: string[], heading: string, column: number) => boolean;

/** What a rate type says: that the price is for the load, or for a unit of distance, named or not; or neither. */
function basisOf(code: string): 'flat' | 'distance' | FileUnit | undefined {
  const words = wordsOf(code);
  if (words === '' || FLAT.test(words)) return 'flat';
  if (/^(d|m|pm|(per )?dist\w*)$/.test(words)) return 'distance';
  const unit = ratedBy(code) ?? unitIn(code);
  return unit === 'metres' ? undefined : unit;
}

/**
 * What other columns say of the price, the count and the distance. Such a column is found by its cells, since its
 * heading can be anything.
 */
export class Qualifiers {
  /** The unit in which the orders say that their distances are. */
  readonly stated?: { unit: FileUnit; by: string };
  private readonly ratedByHeading: FileUnit | 'distance' | undefined;

  constructor(private readonly table: OrderTable) {
    this.find('rateType', 'price', (codes, heading) => {
      const isTold = (code: string): boolean => /^flat/i.test(code) || ratedBy(code) !== undefined;
      return RATE_TYPE_HEADING.test(heading) || (codes.some(isTold) && codes.every(basisOf));
    });
    this.find('distanceUnit', 'distance', (codes, heading) => {
      const isBareLetter = codes.every((code) => code.length === 1) && !/dist/.test(heading);
      return !isBareLetter && codes.every(lengthIn);
    });
    this.find('countUnit', 'count', (codes, heading, column) => {
      const isUnit = UNIT_HEADING.test(heading) || /pack|embalagem/.test(heading);
      const isNext = column === table.columnsOf('count')[0] + 1;
      const before = isNext ? '' : wordsOf(table.nameOf(column - 1));
      const isOther = /weight|wt|peso|dist|vol|temp|dim|length/.test(`${heading} ${before}`);
      const isCounted = (code: string): boolean => GOODS.test(code) || TRUCKLOADS.test(code);
      return !isOther && (isUnit || isNext) && codes.map(wordsOf).some(isCounted);
    });
    this.ratedByHeading = table.has('price') ? this.rateOfColumn() : undefined;
    this.stated = this.statedUnit();
    this.doubtCount();
  }

  /** The unit of distance that a term of the price is for, if it is a rate. */
  rateIn(row: Row, text: string, isFirst: boolean): FileUnit | 'distance' | undefined {
    const own = /[a-z]\.?$/i.test(text) ? (ratedBy(text) ?? (/flat/i.test(text) ? 'flat' : undefined)) : undefined;
    const typed = isFirst && this.table.has('rateType') ? basisOf(this.table.text(row, 'rateType')) : undefined;
    const basis = own ?? typed ?? (isFirst ? this.ratedByHeading : undefined);
    return basis === 'flat' ? undefined : basis;
  }

  /** Whether the row's count is one of truckloads, and not of the goods in one. */
  countsTruckloads(row: Row): boolean {
    const code = this.table.has('countUnit') ? wordsOf(this.table.text(row, 'countUnit')) : '';
    return code === '' || TRUCKLOADS.test(code);
  }

  /** The unit that the row's distance must be converted from, if a column gives it or it is metres. */
  distanceUnitOf(row: Row): FileUnit | undefined {
    const code = this.table.text(row, 'distanceUnit');
    if (!isNoName(code)) return lengthIn(code) ?? unitIn(code);
    return this.stated?.unit === 'metres' ? 'metres' : undefined;
  }

  /** Tells how the columns bore on the rows that were kept. */
  report(rows: readonly Row[]): void {
    const { table } = this;
    const listed = (field: OrderField, test: (code: string) => unknown = () => true): string[] =>
      [...groupBy(table.has(field) ? rows : [], (row) => table.text(row, field))]
        .filter(([code]) => code !== '' && test(code))
        .map(([code, [first]]) => `${show(code)} in row ${first.number}`);
    const [price, type] = [show(table.headingOf('price')), show(table.headingOf('rateType'))];
    const isProduct = table.headingOf('price').includes(' * ');
    const odd = listed('rateType', (code) => (isProduct ? basisOf(code) === 'flat' : basisOf(code) === undefined));
    if (odd.length > 0) {
      const advice = isProduct ? 'name the rate alone, and its type is followed' : '--column price=A*B multiplies it';
      table.warn(`${type} says ${firstFew(odd)}, but ${price} is taken as the price of the load; ${advice}`);
    }
    const goods = listed('countUnit', (code) => !TRUCKLOADS.test(wordsOf(code)));
    if (goods.length > 0) {
      table.account.assume(
        `${show(table.headingOf('count'))} counts goods where its unit is ${firstFew(goods)}, so such an order is one truckload`,
      );
    }
    if (table.has('distanceUnit') && new Set(rows.flatMap((row) => this.distanceUnitOf(row) ?? [])).size > 1) {
      table.warn(`the distances are in two units, and are converted to one: ${firstFew(listed('distanceUnit'))}`);
    }
  }

  private find(field: OrderField, of: OrderField, fits: Fits): void {
    const { table } = this;
    if (!table.has(of) || table.wanted.isNamed(field)) return;
    table.adopt(
      field,
      (codes, column) => table.holdingOf(column) === 'text' && fits(codes, wordsOf(table.headings[column]), column),
    );
  }

  private numbersIn(column: number): number[] {
    return this.table.rows.slice(0, 200).map(({ cells }) => {
      const read = [numberOf(cells[column], this.table.markOf('price') ?? 'point'), numberOf(cells[column], 'comma')];
      return read.find((value) => typeof value === 'number') ?? Number.NaN;
    });
  }

  /** A price is a rate if its heading says so, or if another column is its product with the distance. */
  private rateOfColumn(): FileUnit | 'distance' | undefined {
    const { table } = this;
    const [[price], [distance]] = [table.columnsOf('price'), table.columnsOf('distance')];
    const byHeading = ratedBy(table.headings[price]);
    if (byHeading || distance === undefined || table.has('rateType')) return byHeading;
    const [rates, lengths] = [price, distance].map((column) => this.numbersIn(column));
    const rows = [...rates.keys()].filter((row) => rates[row] > 0 && lengths[row] > 1);
    const total = table.unusedColumns().find((column) => {
      const totals = table.holdingOf(column) === 'number' ? this.numbersIn(column) : [];
      // The rate may have been rounded to the cent, and the total to the unit.
      const isProduct = (row: number): boolean =>
        Math.abs(totals[row] - rates[row] * lengths[row]) <= 0.005 * lengths[row] + 0.5;
      return rows.length > 0 && rows.every(isProduct);
    });
    if (total === undefined) return undefined;
    const [rate, length, product] = [price, distance, total].map((column) => show(table.nameOf(column)));
    table.account.assume(`${rate} is a rate by distance, since ${product} is ${rate} × ${length}`);
    return 'distance';
  }

  private statedUnit(): Qualifiers['stated'] {
    const { table } = this;
    const usual = table.has('distanceUnit') && commonest(table.rows.flatMap((row) => this.distanceUnitOf(row) ?? []));
    if (usual) return { unit: usual, by: `the column ${show(table.headingOf('distanceUnit'))}` };
    const heading = table.headingOf('distance');
    const unit = unitIn(heading) ?? unitIn(table.rows.length > 0 ? table.text(table.rows[0], 'distance') : '');
    return unit && { unit, by: `the column ${show(heading)}` };
  }

  /** "Qty" beside a weight counts what is in the truck, unless its numbers are small. */
  private doubtCount(): void {
    const { table } = this;
    const heading = table.headingOf('count');
    if (!/^(q\w+|cant\w*)$/.test(wordsOf(heading)) || table.wanted.isNamed('count') || table.has('countUnit')) return;
    const weight = table.headings.find((other) => /weight|peso|gewicht|\b(kgs?|lbs?)\b/.test(wordsOf(other)));
    const usual = median(this.numbersIn(table.columnsOf('count')[0]).filter((count) => count > 0));
    if (weight === undefined || !(usual > MOST_TRUCKLOADS)) return;
    table.drop('count');
    const cause = `${show(heading)} stands beside ${show(weight)} and would make ${counted(usual, 'truckload')} of the median order`;
    table.warn(
      `${cause}, so it is taken to count goods; --column count=HEADING reads it, and "--column count=" ignores it`,
    );
  }
}
