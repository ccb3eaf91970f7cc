import stringWidth from 'string-width';
import { legible } from './markup.js';

export const FONT = 'Helvetica, Arial, sans-serif';
/** Scales a stand-in, such as the wider DejaVu Sans, until its digits are as wide as Helvetica's. */
export const FONT_STYLE = 'font-size-adjust: ch-width 0.556';

/** An estimate in pixels, since no font is at hand to measure. */
export function textWidth(text: string, size: number): number {
  const narrow = text.match(/[ .,:;'()fijlrtI-]/g)?.length ?? 0;
  const wide = text.match(/[A-HK-Zmw%@]/g)?.length ?? 0;
  const cells = /^[ -~]*$/.test(text) ? text.length : stringWidth(text);
  return size * (0.56 * cells - 0.26 * narrow + 0.2 * wide);
}

/** A name on one line. It loses its middle, because specs and numbered names differ at the end. */
export function shorten(name: string, most = 28): string {
  const letters = [...legible(name).replaceAll('\n', ' ')];
  if (letters.length <= most) return letters.join('');
  const head = Math.floor(most / 2);
  return `${letters.slice(0, head).join('')}…${letters.slice(head + 1 - most).join('')}`;
}

/** A spec of several options that does not fit first loses their names, since their values tell it from its neighbours. */
export function shortenSpec(spec: string, most: number): string {
  const isCrowded = spec.length > most && spec.split('=').length > 2;
  return shorten(isCrowded ? spec.replace(/(?<=[:,])[\w-]+=/g, '') : spec, most);
}

export function wrap(text: string, size: number, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, size) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
