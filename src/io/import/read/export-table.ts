import { InputError, show } from '../../../model/errors.js';
import type { Point } from '../../../model/great-circle.js';
import type { DecimalMark } from '../../read-options.js';
import { Faults, type Place } from '../../tables/faults.js';
import {
  columnLetters,
  FORMULA_ERROR,
  type Grid,
  headingsIn,
  RECALCULATE,
  type Row,
  TOTAL,
  UNCALCULATED,
  type Value,
} from '../../tables/grid.js';
import { Records } from '../../tables/records.js';
import type { Account, FileRead } from '../account.js';
import { codesIn, isNoName, markIn, markQuestion, needsMark, numberOf, type Rule, textOf } from './cells.js';
import type { Contents, Holding, Wanted } from './columns.js';
import { holdingOf, sortLines } from './lines.js';

/** One term of a sum: a cell, or the product of several. */
interface Term {
  value: number;
  /** Of its first cell. */
  text: string;
  isProduct: boolean;
}

const within = (most: number) => (value: number) => Math.abs(value) > most && `must be from -${most} to ${most}`;

function withState(name: string, state: string): string {
  const town = name.replace(/\/$/, '');
  return !state || town.endsWith(`, ${state}`) || town.endsWith(`,${state}`) ? town : `${name}, ${state}`;
}

/** A table under somebody else's headings. A cell that cannot be read spoils its row. */
export class ExportTable<Field extends string> extends Records implements Contents {
  readonly headings: string[];
  /** What the user must settle before the rows can be read. */
  readonly questions: string[];
  readonly badRows = new Map<Row, { column?: number; message: string }[]>();
  /** The rows that a filter leaves out. They stay in `rows`, since they still show how the table is written. */
  readonly unwanted = new Set<Row>();
  readonly filteredColumns = new Set<number>();
  private readonly read: FileRead;
  private readonly columns: Map<Field, number[]>;
  private readonly factors: Map<Field, boolean[]>;
  private readonly asked: Set<Field>;
  private readonly marks = new Map<Field, DecimalMark | undefined>();
  private readonly holdings: Holding[] = [];

  constructor(
    grid: Grid,
    readonly wanted: Wanted<Field>,
    decimal: DecimalMark | undefined,
    readonly account: Account,
  ) {
    super(grid, account.warn);
    const { header, body, others } = sortLines(grid, wanted.headerTest, account);
    [this.header, this.rows, this.headings] = [header, body, headingsIn(header)];
    const { columns, factors, questions } = wanted.match(this.headings, this);
    [this.columns, this.factors] = [columns, factors];
    [this.questions, this.asked] = [[...questions.values()], new Set(questions.keys())];
    const keys = [...wanted.needed, ...this.fieldsOf('name')]
      .filter((field) => wanted.rules[field].kind !== 'number')
      .flatMap((field) => columns.get(field) ?? []);
    const filled = (row: Row) => row.cells.filter((cell, column) => cell !== '' && !row.continued?.has(column));
    const isNote = (row: Row): boolean => wanted.needed.length > 1 && filled(row).length === 1;
    // With one column of names, only its label can tell a total.
    const records = new Set(keys).size > 1 ? body : body.filter((row) => !TOTAL.test(textOf(filled(row)[0])));
    this.take(records, [...new Set(keys)], Math.max(...[...columns.values()].flat()), isNote);
    for (const row of this.rows.filter(isNote)) {
      const only = show(textOf(filled(row)[0]));
      this.refuse(row, undefined, `holds only ${only}, like a note or a row that was cut short`);
    }
    this.settleMarks(decimal);
    this.read = { source: this.source, rows: this.rows.length, columns: {}, ignored: [], lines: {} };
    for (const [kind, count] of Object.entries({ ...others, total: body.length - this.rows.length }))
      this.tally(kind, count);
    this.describeColumns();
    account.files.push(this.read);
  }

  readonly holdingOf = (column: number): Holding => {
    this.holdings[column] ??= holdingOf(this.rows, column);
    return this.holdings[column];
  };

  readonly isUnique = (column: number): boolean => {
    const filled = this.rows.map((row) => textOf(row.cells[column])).filter(Boolean);
    return new Set(filled).size === filled.length;
  };

  /** Accounts for some lines of the file. */
  tally(kind: string, count = 1): void {
    if (count > 0) this.read.lines[kind] = (this.read.lines[kind] ?? 0) + count;
  }

  /** Leaves out the rows that a column's filter does not pass. The cells of a bad row may be shifted, so it stays. */
  leaveOut(column: number, failed: readonly Row[]): void {
    this.filteredColumns.add(column);
    for (const row of failed) if (!this.badRows.has(row)) this.unwanted.add(row);
    this.describeColumns();
  }

  /** Gives a field the first unused column whose values fit it, whatever its heading. */
  adopt(field: Field, fits: (codes: string[], column: number) => boolean): void {
    const found = this.unusedColumns().find((column) => {
      const codes = [...codesIn(this.rows, column).keys()].filter((code) => !isNoName(code));
      return codes.length > 0 && fits(codes, column);
    });
    if (found !== undefined) this.columns.set(field, [found]);
    this.describeColumns();
  }

  drop(field: Field): void {
    this.columns.delete(field);
    this.describeColumns();
  }

  has(field: Field): boolean {
    return this.columns.has(field);
  }

  /** Whether the field has no column, and no question about it is open. */
  lacks(field: Field): boolean {
    return !this.has(field) && !this.asked.has(field);
  }

  /** The flags that would name a column that looks like the field, or nothing. */
  hint(field: Field): string {
    return this.wanted.hint(field, this.headings, this.columns, this);
  }

  columnsOf(field: Field): readonly number[] {
    return this.columns.get(field) ?? [];
  }

  /** A column's heading, or else its letter. */
  nameOf(column: number): string {
    return this.headings[column] || columnLetters(column);
  }

  headingOf(field: Field): string {
    const sign = (index: number): string => (index === 0 ? '' : this.factors.get(field)?.[index] ? ' * ' : ' + ');
    return this.columnsOf(field)
      .map((column, index) => sign(index) + this.nameOf(column))
      .join('');
  }

  /** Those without a heading count only if they hold anything. */
  unusedColumns(): number[] {
    const used = new Set([...this.columns.values()].flat());
    const isFilled = (column: number): boolean =>
      this.headings[column] !== '' || (!this.header.continued?.has(column) && this.holdingOf(column) !== 'nothing');
    return [...this.headings.keys()].filter((column) => !used.has(column) && isFilled(column));
  }

  /** The fields of a kind that have a column. */
  fieldsOf(kind?: string): Field[] {
    const { fields, rules } = this.wanted;
    return fields.filter((field) => this.has(field) && (kind === undefined || rules[field].kind === kind));
  }

  placeOf(row: Row, field?: Field): Place {
    return this.place(row, field && this.columns.get(field)?.[0]);
  }

  refuse(row: Row, field: Field | undefined, message: string): void {
    const fault = { column: field && this.columns.get(field)?.[0], message };
    this.badRows.set(row, this.badRows.get(row)?.concat(fault) ?? [fault]);
  }

  /** Its questions and some more, each as a line of an error. */
  asks(more: readonly string[] = []): string[] {
    return [...this.questions, ...more].map((question) => `${this.source}: ${question}`);
  }

  requireNoQuestions(): void {
    if (this.questions.length > 0) throw new InputError(this.asks().join('\n'));
  }

  markOf(field: Field): DecimalMark | undefined {
    return this.marks.get(field);
  }

  /** A place is spelled out only when it is asked for, since a million rows may be bad. */
  *faults(rows: Iterable<Row> = this.badRows.keys()): Generator<{ place: Place; message: string }> {
    for (const row of rows) {
      for (const { column, message } of this.badRows.get(row) ?? []) yield { place: this.place(row, column), message };
    }
  }

  /** Throws every fault at once. */
  requireNoBadRows(advice?: string): void {
    const faults = new Faults(advice);
    for (const { place, message } of this.faults()) faults.add(place, message);
    faults.throwIfAny();
  }

  cells(row: Row, field: Field): Value[] {
    return this.columnsOf(field).map((column) => row.cells[column]);
  }

  /** Of the field's first cell. Empty if it has no column. */
  text(row: Row, field: Field): string {
    const column = this.columns.get(field)?.[0];
    return column === undefined ? '' : textOf(row.cells[column]);
  }

  isEmpty(row: Row, field: Field): boolean {
    return this.cells(row, field).every((cell) => textOf(cell) === '');
  }

  /** Empty for an empty cell, or one such as N/A. A state alone names no town. */
  name(row: Row, field: Field): string {
    const parts = this.cells(row, field).map((cell) => textOf(cell).replace(/\s+/g, ' '));
    const failed = parts.find((part) => part === UNCALCULATED || FORMULA_ERROR.test(part));
    if (failed) this.refuse(row, field, `${show(failed)} must be a name; ${RECALCULATE}`);
    if (!isNoName(parts[0] ?? '')) return parts.reduce(withState);
    const fault = parts[0] ? `${show(parts[0])} names nothing` : 'is empty';
    if (this.wanted.rules[field].isNeeded) this.refuse(row, field, `${fault}; it must be a name`);
    return '';
  }

  /** The terms that a field's cells add up to. An empty cell gives none, and a faulty one NaN. */
  terms(row: Row, field: Field): Term[] {
    const terms: (Omit<Term, 'value'> & { value?: number })[] = [];
    this.cells(row, field).forEach((cell, index) => {
      // Degrees never reach a thousand, so their mark is a decimal one.
      const mark = this.marks.has(field) ? this.marks.get(field) : String(cell).includes(',') ? 'comma' : 'point';
      const text = textOf(cell);
      const read = field === 'price' && /^[-–—]$/.test(text) ? undefined : numberOf(cell, mark);
      if (typeof read === 'object') this.refuse(row, field, read.refusal);
      const value = typeof read === 'object' ? Number.NaN : read;
      const last = this.factors.get(field)?.[index] ? terms.pop() : undefined;
      if (last === undefined) terms.push({ value, text, isProduct: false });
      else if (last.value === undefined || value !== undefined)
        terms.push({ ...last, value: last.value && last.value * (value ?? 1), isProduct: true });
      else {
        const heading = show(this.nameOf(this.columnsOf(field)[index]));
        this.refuse(row, field, `has nothing in ${heading} to be multiplied by`);
      }
    });
    return terms.filter((term): term is Term => term.value !== undefined);
  }

  /** Nothing for an empty cell, and NaN for a faulty one. */
  number(row: Row, field: Field, rule: Rule): number | undefined {
    const terms = this.has(field) ? this.terms(row, field) : [];
    if (terms.length === 0) return undefined;
    const sum = terms.reduce((total, { value }) => total + value, 0);
    const broken = !Number.isNaN(sum) && rule(sum);
    if (broken) this.refuse(row, field, `${sum} ${broken}`);
    return sum;
  }

  point(row: Row, latitudeField: Field, longitudeField: Field): Point | undefined {
    const latitude = this.number(row, latitudeField, within(90));
    const longitude = this.number(row, longitudeField, within(180));
    // Failed geocoding gives 0, 0, which is at sea.
    if (latitude === undefined || longitude === undefined || (latitude === 0 && longitude === 0)) return undefined;
    return { latitude, longitude };
  }

  /** A place's name. In a table without names, its coordinates are its name. */
  town(row: Row, field: Field, point: Point | undefined): string {
    if (this.has(field)) return this.name(row, field);
    const spelled = (degrees: number, [ahead, behind]: string): string =>
      Math.abs(degrees).toFixed(4) + (degrees < 0 ? behind : ahead);
    if (point) return `${spelled(point.latitude, 'NS')} ${spelled(point.longitude, 'EW')}`;
    this.refuse(row, this.wanted.rules[field].orElse as Field, 'is empty; a place needs its coordinates or a name');
    return '';
  }

  private describeColumns(): void {
    this.read.columns = Object.fromEntries(this.fieldsOf().map((field) => [field, this.headingOf(field)]));
    const ignored = this.unusedColumns().filter((column) => !this.filteredColumns.has(column));
    this.read.ignored = ignored.map((column) => this.nameOf(column));
  }

  /** A column's own numbers show its decimal mark, or else those of the whole table. */
  private settleMarks(given: DecimalMark | undefined): void {
    const fields = this.fieldsOf('number');
    const shownBy = (some: Field[]): DecimalMark | undefined => {
      const columns = some.flatMap((field) => this.columnsOf(field));
      return markIn(columns.flatMap((column) => this.rows.map(({ cells }) => cells[column])));
    };
    for (const field of fields) {
      const doubtful = this.rows.find((row) => this.cells(row, field).some(needsMark));
      const mark = given ?? shownBy([field]) ?? (doubtful && shownBy(fields));
      this.marks.set(field, mark);
      if (doubtful === undefined || given !== undefined) continue;
      const cell = this.cells(doubtful, field).find(needsMark);
      const { row, label } = this.placeOf(doubtful, field);
      if (mark === undefined) this.questions.push(markQuestion(`row ${row}, column ${label}`, cell));
      else
        this.account.assume(`${show(cell)} is ${numberOf(cell, mark)}, as the table has decimal ${mark}s (--decimal)`);
    }
  }
}
