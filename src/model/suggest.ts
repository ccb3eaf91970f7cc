import { distance } from 'fastest-levenshtein';
import { show } from './errors.js';

// Past these sizes the search would cost more than the hint is worth.
const MOST_NAMES = 2000;
const LONGEST_NAME = 100;

/** A "did you mean" clause for a misspelt name, or nothing when no known name is close. */
export function didYouMean(typed: string, known: Iterable<string>): string {
  if (typed.length > LONGEST_NAME) return '';
  let best: string | undefined;
  let allowed = Math.max(typed.length > 1 ? 1 : 0, Math.round(typed.length / 3));
  let seen = 0;
  for (const name of known) {
    if (++seen > MOST_NAMES) break;
    if (Math.abs(name.length - typed.length) > allowed) continue;
    const edits = distance(typed.toLowerCase(), name.toLowerCase());
    if (edits <= allowed) [best, allowed] = [name, edits - 1];
  }
  return best === undefined ? '' : ` (did you mean ${show(best)}?)`;
}
