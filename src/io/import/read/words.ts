import { stripAccents } from '../../../model/doubts/look-alike.js';
import type { FileUnit } from '../settings.js';

const FILLER = /^(of|the|de|da|do|del|la|el|em|en|in|a|r|rs|us|usd|brl|eur|gbp|inr|mxn|cad|ars|clp|cop)$/;
/** Without its sign, "R$/km" would head a distance. */
const PRICE_PER = /(?:\p{Sc}|\b(?:rs|usd|brl|eur|gbp|inr|mxn|cad|ars|clp|cop))\s*\/(?=\s*(?:k|mi|q))/iu;

/** A heading without its case, accents, punctuation, little words, currency and hint of a date format. */
export function headingKey(heading: string): string {
  const words =
    stripAccents(heading)
      .replace(/\([^)]*(dd|hh|yy)[^)]*\)/i, '')
      .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
      .replaceAll('#', ' no ')
      .replace(PRICE_PER, ' per ')
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? [];
  const telling = words.filter((word) => !FILLER.test(word));
  return (telling.length > 0 ? telling : words).join('');
}

/** A heading as lower-case words. */
export function wordsOf(heading: string): string {
  return stripAccents(heading)
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}/]+/gu, ' ')
    .trim();
}

export function unitIn(text: string): FileUnit | undefined {
  const words = wordsOf(text);
  if (/(?<![a-z])(mi|miles?|mileage|milhas?|millas?)(?![a-z])|[a-z]miles\b/.test(words)) return 'miles';
  if (/(?<![a-z])(kms?|kilomet\w+|quilometr\w+)(?![a-z])/.test(words)) return 'km';
  return /(?<![a-z])(m|met(er|re|ro)s?)$/.test(words) ? 'metres' : undefined;
}

/** The unit of a rate by distance, in a text such as "$2.45/mi" or "Rate per km". */
export function ratedBy(text: string): FileUnit | undefined {
  const per = /(?:\/|\b(?:per|por|pro|by the) ) ?(?:loaded )?(\p{L}+)|\b[rc]pm\b/u.exec(wordsOf(text));
  if (per === null) return undefined;
  const unit = per[1] === undefined ? 'miles' : unitIn(per[1]);
  return unit === 'metres' ? undefined : unit;
}
