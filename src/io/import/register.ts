import { stripAccents } from '../../model/doubts/look-alike.js';
import { show } from '../../model/errors.js';
import { groupBy } from '../../model/group-by.js';
import { addTo, highest } from './collections.js';

/** Letters that Unicode does not take apart, as they are typed without them. */
const PLAIN: Record<string, string> = {
  ł: 'l',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  ħ: 'h',
  ŧ: 't',
  ı: 'i',
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  þ: 'th',
  ə: 'e',
  '’': "'",
};
const STROKED = new RegExp(`[${Object.keys(PLAIN).join('')}]`, 'g');

/** A comma counts as spacing, so that "Dallas TX" is "Dallas, TX". */
export const nameKey = (name: string): string =>
  stripAccents(name)
    .toLowerCase()
    .replace(STROKED, (letter) => PLAIN[letter])
    .replace(/[\s,\p{Cc}\p{Cf}]+/gu, '');

const townKey = (name: string): string => nameKey(name.replace(/(?<=\S) ?(?:[,/-] ?\p{L}{2}|\(\p{L}{2}\))$/u, ''));
const hasState = (name: string): boolean => townKey(name) !== nameKey(name);

/** Places or classes, numbered as they are met, under any case, accents and spacing. */
export class Register {
  private readonly numbers = new Map<string, number>();
  private readonly typed = new Map<string, number>();
  /** How often each was spelled each way. */
  private readonly spellings: Map<string, number>[] = [];

  get size(): number {
    return this.spellings.length;
  }

  find(name: string): number | undefined {
    return this.typed.get(name) ?? this.numbers.get(nameKey(name));
  }

  /** Counts the spelling toward the name. */
  mention(name: string): number {
    const number = this.numberOf(name);
    addTo(this.spellings[number], name, 1);
    return number;
  }

  numberOf(name: string): number {
    let number = this.find(name);
    if (number === undefined) {
      number = this.spellings.push(new Map([[name, 0]])) - 1;
      this.numbers.set(nameKey(name), number);
    }
    this.typed.set(name, number);
    return number;
  }

  /** Its commonest spelling. */
  nameOf(number: number): string {
    return highest([...this.spellings[number]], ([, uses]) => uses)[0];
  }

  /** The commonest spelling, as a message shows it. */
  readonly shown = (number: number): string => show(this.nameOf(number));

  names(): string[] {
    return this.spellings.map((_, number) => this.nameOf(number));
  }

  /** Those that were spelled in several ways, each as a phrase. */
  merged(): string[] {
    return this.spellings.filter(({ size }) => size > 1).map((ways) => [...ways.keys()].map(show).join(' = '));
  }

  /** Lets another file's "Natal" mean "Natal, RN", or the reverse, where neither side has a second Natal. */
  matchTowns(names: Iterable<string>): string[] {
    const known = groupBy(this.spellings.keys(), (number) => townKey(this.nameOf(number)));
    const distinct = new Map([...new Set(names)].map((name) => [nameKey(name), name]));
    return [...groupBy(distinct.values(), townKey)].flatMap(([town, [name, rival]]) => {
      const [number, second] = known.get(town) ?? [];
      if (rival !== undefined || number === undefined || second !== undefined) return [];
      if (this.find(name) !== undefined || hasState(name) === hasState(this.nameOf(number))) return [];
      this.numbers.set(nameKey(name), number);
      return `${show(name)} is ${show(this.nameOf(number))}`;
    });
  }
}

/** Towns that stand both with and without their state. */
export function halfNamed(names: readonly string[]): string[] {
  return [...groupBy(names, townKey).values()]
    .filter((group) => group.length > 1 && !group.every(hasState))
    .map((group) => group.map(show).join(' and '));
}
