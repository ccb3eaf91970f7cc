/** Of Latin, Greek and Cyrillic letters. In other scripts such marks are vowels. */
export function stripAccents(text: string): string {
  return /^[ -~]*$/.test(text) ? text : text.normalize('NFKD').replace(/[\u0300-\u036f]/g, '');
}

/** A word this short may differ from another by a letter and still be meant, as the states in "Portland, OR" do. */
const SHORTEST_MISTYPED = 5;
const LONGEST_NAME = 100;

const wordsOf = (name: string): string[] =>
  stripAccents(name)
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .match(/[\p{L}\p{M}]+|\p{N}+(?:\P{L}\p{N}+)*|\p{S}/gu)
    ?.map((word) => word.replace(/^0+(?=\d)/, '')) ?? [];

/** What a name would be with one letter of a long word left out. Two names that share one differ by a slip. */
function slipsOf(words: readonly string[]): string[] {
  const whole = words.join('');
  const slips: string[] = [];
  let start = 0;
  for (const word of words) {
    // A first letter is seldom mistyped, and tells Kenton from Benton.
    for (let at = start + 1; word.length >= SHORTEST_MISTYPED && /^\D/.test(word) && at < start + word.length; at++) {
      slips.push(whole.slice(0, at) + whole.slice(at + 1));
    }
    start += word.length;
  }
  return slips;
}

/** Pairs of names that differ only by case, accents, punctuation, leading zeros or one slip of the keyboard. */
export function lookAlikes(names: readonly string[]): [string, string][] {
  const owners = new Map<string, string>();
  const pairs: [string, string][] = [];
  for (const name of names.filter(({ length }) => length <= LONGEST_NAME)) {
    const words = wordsOf(name);
    const keys = words.length === 0 ? [] : [words.join(''), ...slipsOf(words)];
    const twin = keys.map((key) => owners.get(key)).find((owner) => owner !== undefined);
    if (twin !== undefined) pairs.push([twin, name]);
    for (const key of keys) if (!owners.has(key)) owners.set(key, name);
  }
  return pairs;
}
