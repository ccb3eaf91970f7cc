import { InputError, show } from '../../../model/errors.js';
import { didYouMean } from '../../../model/suggest.js';
import { columnLetters, type HeaderTest } from '../../tables/grid.js';
import { spelledAs } from '../../tables/layout.js';
import { BARE_STATE, type FieldRule, headingKey, isAmong, type Vocabulary } from './headings.js';

/** What a column's cells tell, where its heading leaves a doubt. */
export interface Contents {
  holdsClocks(column: number): boolean;
  isUnique(column: number): boolean;
}

const UNSEEN: Contents = { holdsClocks: () => false, isUnique: () => false };

/** The fields that a table may have, and the headings that the user named for them with `flag`. */
export class Wanted<Field extends string> {
  readonly fields: Field[];
  private readonly named = new Map<Field, string>();

  constructor(
    readonly rules: Vocabulary<Field>,
    readonly flag?: string,
    choices: readonly string[] = [],
  ) {
    this.fields = Object.keys(rules) as Field[];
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
      if (named) return [named, ...named.split('+')].some((part) => columnsHeaded(part, headings).length > 0);
      return keys.some((key) => isAmong(key, this.rules[field].headings));
    });
    return found.length >= Math.min(2, this.needed.length) ? found.length : 0;
  };

  get needed(): Field[] {
    return this.fields.filter((field) => this.rules[field].isNeeded);
  }

  /** The columns of each field, and a question wherever that would take a guess. */
  match(headings: readonly string[], { holdsClocks, isUnique }: Contents = UNSEEN): Match<Field> {
    const match: Match<Field> = { columns: new Map(), questions: new Map() };
    for (const [field, heading] of this.named) {
      const found = heading === '' ? [] : namedColumns(heading, headings);
      if (typeof found === 'string') match.questions.set(field, `${this.flag} ${field}: ${found}`);
      else if (found.length > 0) match.columns.set(field, found);
    }
    const taken = new Set([...match.columns.values()].flat());
    const keys = headings.map(headingKey);
    const headed = (phrases: FieldRule['completedBy']): number[] =>
      keys.flatMap((key, column) => (!taken.has(column) && isAmong(key, phrases) ? [column] : []));

    for (const field of this.fields.filter((field) => !this.named.has(field))) {
      const { kind, headings: phrases, completedBy, ifUnique } = this.rules[field];
      const candidates = headed(phrases);
      if (candidates.length === 0) candidates.push(...headed(ifUnique).filter(isUnique).slice(0, 1));
      const clocks = kind === 'time' ? [...candidates, ...headed(completedBy)].filter(holdsClocks) : [];
      const others = candidates.filter((column) => !clocks.includes(column));
      if (others.length === 1 && clocks.length <= 1) match.columns.set(field, [...others, ...clocks]);
      else if (candidates.length === 1 && clocks.length === 1) match.columns.set(field, candidates);
      else if (candidates.length > 0) {
        const rivals = [...new Set([...candidates, ...clocks])].map(
          (column) => `${show(headings[column])} (column ${columnLetters(column)})`,
        );
        match.questions.set(field, `${field} could be ${rivals.join(' or ')}; ${this.advice(field, 'choose')}`);
      }
    }
    // A state is added to every place or to none, so that origins and destinations are spelled alike.
    const places = this.fields.filter((field) => this.rules[field].kind === 'name' && this.rules[field].completedBy);
    const states = places.map((field): number[] | undefined => {
      const [town, joined] = match.columns.get(field) ?? [];
      if (this.named.has(field)) return joined === undefined ? undefined : [];
      const own = headed(this.rules[field].completedBy);
      const found = own.length > 0 ? own : headed(BARE_STATE).filter((column) => column === town + 1);
      return found.length === 1 ? found : undefined;
    });
    if (!states.includes(undefined)) {
      for (const [index, field] of places.entries()) match.columns.get(field)?.push(...(states[index] ?? []));
    }
    for (const field of this.needed.filter((field) => !match.columns.has(field) && !match.questions.has(field))) {
      match.questions.set(field, `no column gives ${field}; ${this.advice(field, 'name one')}`);
    }
    return match;
  }

  isNamed(field: Field): boolean {
    return this.named.has(field);
  }

  private advice(field: Field, verb: string): string {
    return this.flag ? `${verb} with ${this.flag} ${field}=HEADING` : `head exactly one column ${show(field)}`;
  }
}

export interface Match<Field> {
  columns: Map<Field, number[]>;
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

/** The columns that `A+B` names, by their headings or else their letters; or why it names none. */
function namedColumns(typed: string, headings: readonly string[]): number[] | string {
  const columns: number[] = [];
  for (const part of columnsHeaded(typed, headings).length > 0 ? [typed] : typed.split('+')) {
    const found = columnsHeaded(part, headings);
    if (found.length > 1) {
      return `${show(part)} heads the columns ${found.map(columnLetters).join(' and ')}; name one by its letter`;
    }
    const column = found[0] ?? headings.findIndex((_, column) => columnLetters(column) === part.trim());
    if (column < 0) return `there is no heading ${show(part)}${didYouMean(part, headings)}`;
    columns.push(column);
  }
  return columns;
}
