import stringWidth from 'string-width';
import { formatMoney } from '../model/money.js';

export { formatSeconds } from '../harness/wording.js';

/** Spells out control and direction characters, so that a name cannot steer a terminal. Keeps line breaks. */
export function printable(text: string): string {
  return text.replace(
    /(?!\n)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** With its line breaks spelt out too. */
export const oneLine = (text: string): string => printable(text).replaceAll('\n', '\\n');

export const cutAfter = (text: string, most: number): string => (text.length > most ? `${text.slice(0, most)}…` : text);

export const capitalised = (text: string): string => text.replace(/^./, (letter) => letter.toUpperCase());

/** Joins those of the parts that apply. */
export function joined(separator: string, ...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(separator);
}

/** A dash stands for what is unknown. */
export function orDash<Value>(value: Value | null | undefined, format: (value: Value) => string): string {
  return value === null || value === undefined ? '-' : format(value);
}

export const formatWhole = (value: number): string => Math.round(value).toLocaleString('en-US');

export const formatChange = (money: number): string => `${money > 0 ? '+' : ''}${formatMoney(money)}`;

export const formatExponent = (value: number): string => value.toFixed(2).replace('-0.00', '0.00');

export function formatGap(gap: number | null): string {
  if (gap === null) return '-';
  if (gap === 0) return '0%';
  return gap < 0.0005 ? '<0.001%' : `${gap.toFixed(3)}%`;
}

/** A gap that is known only to lie between its figures to the best checked plan and to the bound. */
export function formatBracket(toBest: number | null, toBound: number | null): string {
  if (toBest === null || toBound === null || toBest === toBound) return formatGap(toBound);
  // For a plan that loses money where a profit is possible, the gap to the bound is the smaller percentage.
  return `[${formatGap(Math.min(toBest, toBound))}, ${formatGap(Math.max(toBest, toBound))}]`;
}

/** An estimate, no more exact than it deserves. */
export function formatWait(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Aligned columns under a ruled header. The first `textColumns` are set left, and the rest right. */
export function formatTable(header: readonly string[], rows: readonly (readonly string[])[], textColumns = 1): string {
  const cells = [header, ...rows].map((row) => row.map(oneLine));
  const widths = header.map((_, column) => cells.reduce((most, row) => Math.max(most, stringWidth(row[column])), 0));
  const line = (row: string[]): string =>
    row
      .map((cell, column) => {
        const padding = ' '.repeat(widths[column] - stringWidth(cell));
        return column < textColumns ? cell + padding : padding + cell;
      })
      .join('  ')
      .trimEnd();
  return [cells[0], widths.map((width) => '-'.repeat(width)), ...cells.slice(1)].map(line).join('\n');
}

/** A table for a terminal, Markdown, LaTeX or a page. */
export interface Table {
  title?: string;
  header: string[];
  lines: string[][];
  textColumns: number;
  notes: string[];
  /** The column that names engines, and the spec behind each of its lines. */
  engines?: { column: number; specs: string[] };
}

export function tableText({ title, header, lines, textColumns, notes }: Table): string {
  return joined('\n', title && `${title}:`, formatTable(header, lines, textColumns), ...notes);
}
