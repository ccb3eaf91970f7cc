import { InputError, show } from '../../../model/errors.js';
import { didYouMean } from '../../../model/suggest.js';
import { columnLetters, findHeader, type Grid, type HeaderTest } from '../../tables/grid.js';
import { spelledAs } from '../../tables/layout.js';
import { BARE_STATE, type FieldRule, isAmong, type Vocabulary } from './headings.js';
import { headingKey, wordsOf } from './words.js';

/** What most of a column's cells hold. A clock is a time of day without a date. */
export type Holding = 'date' | 'clock' | 'number' | 'text' | 'nothing';

/** What a column's cells tell, where its heading leaves a doubt. */
export interface Contents {
  holdingOf(column: number): Holding;
  isUnique(column: number): boolean;
}

const MOST_HINTS = 4;
const UNSEEN: Contents = { holdingOf: () => 'nothing', isUnique: () => false };
const HOLDS: Record<FieldRule['kind'], Holding> = {
  name: 'text',
  label: 'text',
  time: 'date',
  number: 'number',
  degrees: 'number',
};

/** A flag with its value, as a shell takes it. */
export const spelledFlag = (flag: string, value: string): string =>
  `${flag} ${/^[\w=+.-]+$/.test(value) ? value : /["$`\\!]/.test(value) ? `'${value.replaceAll("'", "'\\''")}'` : `"${value}"`}`;

export const suchAs = (hint: string): string => hint && `, such as ${hint}`;

/** The fields that a table may have, and the headings that the user named for them with `flag`. */
export class Wanted<Field extends string> {
  readonly fields: Field[];
  readonly needed: Field[];
  private readonly named = new Map<Field, string>();

  constructor(
    readonly rules: Vocabulary<Field>,
    readonly flag?: string,
    choices: readonly string[] = [],
  ) {
    this.fields = Object.keys(rules) as Field[];
    this.needed = this.fields.filter((field) => rules[field].isNeeded);
    for (const choice of choices) {
      const [, typed, heading] = /^([^=]*)=(.*)$/s.exec(choice) ?? [];
      if (typed === undefined) throw new InputError(`${flag}: ${show(choice)} must be written FIELD=HEADING`);
      const field = spelledAs(typed, this.fields);
      if (field === undefined) {
        const hint = didYouMean(typed, this.fields);
        throw new InputError(`${flag}: ${show(typed)} is an unknown field${hint}; there are ${this.fields.join(', ')}`);
      }
      if (this.named.has(field)) throw new InputError(`${flag}: the field ${field} is named twice`);
      this.named.set(field, heading.trim());
    }
  }

  /** The number of fields that a row names. One alone may be a title's "Date:". */
  readonly headerTest: HeaderTest = (cells) => {
    const headings = cells.map((cell) => String(cell).trim());
    const keys = headings.map(headingKey);
    const found = this.fields.filter((field) => {
      const named = this.named.get(field);
      if (named) return [named, ...named.split(/[+*]/)].some((part) => columnsHeaded(part, headings).length > 0);
      return keys.some((key) => isAmong(key, this.rules[field].headings));
    });
    return found.length >= Math.min(2, this.needed.length) ? found.length : 0;
  };

  /** Whether a sheet could be the table. */
  readonly fits = ({ rows }: Grid): boolean => {
    const header = rows[findHeader(rows, this.headerTest).index];
    return [...this.match(header?.cells.map(String) ?? []).questions].every(
      ([field, question]) => !this.rules[field].isNeeded || question.includes('could be'),
    );
  };

  /** The columns of each field, and a question wherever that would take a guess. */
  match(headings: readonly string[], contents: Contents = UNSEEN): Match<Field> {
    const match: Match<Field> = { columns: new Map(), factors: new Map(), questions: new Map() };
    const taken = new Set<number>();
    for (const [field, heading] of this.named) {
      const found = heading === '' ? [] : namedColumns(heading, headings);
      if (typeof found === 'string') match.questions.set(field, `${this.flag} ${field}: ${found}`);
      else if (found.length > 0) {
        const factors = found.flatMap((term) => term.map((_, index) => index > 0));
        if (factors.includes(true) && this.rules[field].kind !== 'number') {
          match.questions.set(field, `${this.flag} ${field}: only numbers can be multiplied`);
        }
        match.columns.set(field, found.flat());
        match.factors.set(field, factors);
        // The miles of a product are still the distance, and the date of a window's end is still the pickup's.
        const own = found.slice(this.rules[field].kind === 'time' ? -1 : 0).filter((term) => term.length === 1);
        for (const [column] of own) taken.add(column);
      }
    }
    const keys = headings.map(headingKey);
    const headed = (phrases: FieldRule['completedBy']): number[] =>
      keys.flatMap((key, column) => (!taken.has(column) && isAmong(key, phrases) ? [column] : []));
    const holdsClocks = (column: number): boolean => contents.holdingOf(column) === 'clock';

    for (const field of this.fields) {
      const { kind, headings: phrases, completedBy, ifUnique, prefers, takesFirst, isNeeded } = this.rules[field];
      const narrowed = (rivals: number[]): number[] => {
        const preferred = rivals.filter((column) => prefers?.test(wordsOf(headings[column])));
        return (preferred.length > 0 ? preferred : rivals).slice(0, takesFirst ? 1 : undefined);
      };
      // "Delivery" may head a town.
      const candidates = headed(phrases).filter(
        (column) => !(takesFirst && kind === 'time' && contents.holdingOf(column) === 'text'),
      );
      const others = narrowed(candidates.filter((column) => kind !== 'time' || !holdsClocks(column)));
      if (this.named.has(field)) {
        const own = match.columns.get(field) ?? [];
        if (isNeeded && own.length === 1 && holdsClocks(own[0]) && kind === 'time' && others.length === 1)
          own.unshift(others[0]);
        continue;
      }
      if (candidates.length === 0) others.push(...headed(ifUnique).filter(contents.isUnique).slice(0, 1));
      const clocks = kind === 'time' ? narrowed([...candidates, ...headed(completedBy)].filter(holdsClocks)) : [];
      if (others.length === 1 && clocks.length <= 1) match.columns.set(field, [...others, ...clocks]);
      else if (others.length === 0 && clocks.length === 1 && candidates.length > 0) match.columns.set(field, clocks);
      else if (candidates.length > 0) {
        const rivals = [...new Set([...candidates, ...clocks])].map(
          (column) => `${show(headings[column])} (column ${columnLetters(column)})`,
        );
        match.questions.set(field, `${field} could be ${rivals.join(' or ')}; ${this.advice(field, 'choose')}`);
      }
    }
    this.joinStates(match, headed);
    const isSettled = (field: string | undefined): boolean =>
      match.columns.has(field as Field) || match.questions.has(field as Field);
    for (const field of this.needed.filter((field) => !isSettled(field) && !isSettled(this.rules[field].orElse))) {
      const hint = suchAs(this.hint(field, headings, match.columns, contents));
      match.questions.set(field, `no column gives ${field}; ${this.advice(field, 'name one')}${hint}`);
    }
    return match;
  }

  /** The flags that would name the unused columns that look like the field, or nothing. */
  hint(field: Field, headings: readonly string[], columns: Map<Field, number[]>, { holdingOf }: Contents): string {
    const { kind, like, unlike, isNeeded } = this.rules[field];
    const used = new Set([...columns].flatMap(([other, own]) => (other === 'id' ? [] : own)));
    const flags = headings.flatMap((heading, column) => {
      const [words, holding] = [wordsOf(heading), () => holdingOf(column)];
      if (this.flag === undefined || used.has(column) || !like?.test(words) || unlike?.test(words)) return [];
      if (holding() !== HOLDS[kind] && !(kind === 'time' && !isNeeded && holding() === 'clock')) return [];
      const isBefore = holding() === 'date' && holdingOf(column + 1) === 'clock' && !used.has(column + 1);
      const next = headings[column + 1] ?? '';
      const completes = kind === 'name' ? isNeeded && /state\b|\buf\b/.test(wordsOf(next)) : isBefore;
      return spelledFlag(this.flag, `${field}=${heading}${completes ? `+${next}` : ''}`);
    });
    return flags.slice(0, MOST_HINTS).join(' or ');
  }

  isNamed(field: Field): boolean {
    return this.named.has(field);
  }

  /** A state is added to every needed place or to none, so that origins and destinations are spelled alike. */
  private joinStates({ columns }: Match<Field>, headed: (phrases: FieldRule['completedBy']) => number[]): void {
    const stateOf = (field: Field): number[] | undefined => {
      const [town, joined] = columns.get(field) ?? [];
      if (this.named.has(field)) return joined === undefined ? undefined : [];
      const own = headed(this.rules[field].completedBy);
      const found = own.length > 0 ? own : headed(BARE_STATE).filter((column) => column === town + 1);
      return found.length === 1 ? found : undefined;
    };
    const places = this.fields.filter((field) => this.rules[field].kind !== 'time' && this.rules[field].completedBy);
    const states = new Map(places.map((field) => [field, stateOf(field)]));
    if (this.needed.some((field) => states.has(field) && states.get(field) === undefined)) return;
    for (const [field, state = []] of states) columns.get(field)?.push(...state);
  }

  private advice(field: Field, verb: string): string {
    return this.flag ? `${verb} with ${this.flag} ${field}=HEADING` : `head exactly one column ${show(field)}`;
  }
}

interface Match<Field> {
  columns: Map<Field, number[]>;
  /** For each of a field's columns, whether it multiplies the one before it. */
  factors: Map<Field, boolean[]>;
  questions: Map<Field, string>;
}

/** An exact match wins. */
function columnsHeaded(typed: string, headings: readonly string[]): number[] {
  const where = (test: (heading: string) => boolean): number[] =>
    headings.flatMap((heading, column) => (heading !== '' && test(heading) ? [column] : []));
  const exact = where((heading) => heading === typed.trim());
  const key = headingKey(typed);
  return exact.length > 0 || key === '' ? exact : where((heading) => headingKey(heading) === key);
}

/** The column that a heading or else a letter names, or why it names none. */
export function namedColumn(typed: string, headings: readonly string[]): number | string {
  const found = columnsHeaded(typed, headings);
  if (found.length > 1) {
    return `${show(typed)} heads the columns ${found.map(columnLetters).join(' and ')}; name one by its letter`;
  }
  const column = found[0] ?? headings.findIndex((_, column) => columnLetters(column) === typed.trim());
  return column < 0 ? `there is no heading ${show(typed)}${didYouMean(typed, headings)}` : column;
}

/** The columns that `A*B+C` names, as the factors of each term; or why it names none. */
function namedColumns(typed: string, headings: readonly string[]): number[][] | string {
  // "Rate*Miles" has the letters of a heading "Rate/Miles", but does not mean it.
  const isWhole = (text: string, sign: string): boolean =>
    columnsHeaded(text, headings).some((column) => sign === '+' || headings[column].includes(sign));
  const parts = (text: string, sign: string): string[] => (isWhole(text, sign) ? [text] : text.split(sign));
  const terms = parts(typed, '+').map((term) => parts(term, '*').map((factor) => namedColumn(factor, headings)));
  return terms.flat().find((column) => typeof column === 'string') ?? (terms as number[][]);
}
