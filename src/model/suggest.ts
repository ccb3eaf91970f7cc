import { distance } from 'fastest-levenshtein';
import { show } from './errors.js';

// Past these sizes the search would cost more than the hint is worth.
const MOST_NAMES = 2000;
const LONGEST_NAME = 100;

/** The known name that a misspelt one is nearest to, if any is close. */
export function closest<Name extends string>(typed: string, known: Iterable<Name>): Name | undefined {
  if (typed.length > LONGEST_NAME) return undefined;
  let best: Name | undefined;
  let allowed = Math.max(typed.length > 1 ? 1 : 0, Math.round(typed.length / 3));
  let seen = 0;
  for (const name of known) {
    if (++seen > MOST_NAMES) break;
    if (Math.abs(name.length - typed.length) > allowed) continue;
    const edits = distance(typed.toLowerCase(), name.toLowerCase());
    if (edits <= allowed) [best, allowed] = [name, edits - 1];
  }
  return best;
}

const asSeen = (name: string): string => name.normalize('NFC').replace(/\p{Zs}/gu, ' ');

/** A "did you mean" clause for a misspelt name, or nothing when no known name is close. */
export function didYouMean(typed: string, known: Iterable<string>): string {
  const names: string[] = [];
  for (const name of known) if (names.push(name) === MOST_NAMES) break;
  const seen = asSeen(typed);
  const twin = names.find((name) => name !== typed && asSeen(name) === seen);
  if (twin !== undefined) return ` (${show(twin)} looks the same, but encodes an accent or a space differently)`;
  const best = closest(typed, names);
  return best === undefined ? '' : ` (did you mean ${show(best)}?)`;
}
