import { squeeze } from './layout.js';

/** The apostrophe that keeps a spreadsheet from taking text for a formula. */
const GUARD = /^'(?=[-=+@＝＋－＠])/;
const EXCEL_TEXT = /^="([^"]*)"$/;
/** Any other cell, as nearly all are, stands for itself. */
const DRESSED = /^[\s\u200b'=]|[\s\u200b]$/;
/** What CSV, XML or a terminal would mangle, and what a workbook takes for its own escapes. */
const FRAGILE = /[\p{Cc}\p{Cs}\p{Bidi_Control}\p{Noncharacter_Code_Point}\ufffd]|_(?=x[\da-fA-F]{4}_)/gu;

/** The text that a cell stands for. */
export function cellText(cell: string): string {
  if (!DRESSED.test(cell)) return cell;
  const text = cell.replace(/^\u200b|\u200b$/g, '').trim();
  if (text.startsWith(`'"`)) {
    try {
      return JSON.parse(text.slice(1));
    } catch {
      return text;
    }
  }
  return EXCEL_TEXT.exec(text)?.[1] ?? text.replace(GUARD, '');
}

/** As JSON and regular expressions spell any character. */
export function escaped(text: string): string {
  return text.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** A name as a cell. One that would not come back as it is goes as an apostrophe and a JSON string. */
export function nameCell(name: string): string {
  if (name !== '' && cellText(name) === name && name.search(FRAGILE) < 0) return name;
  return `'${JSON.stringify(name).replace(FRAGILE, escaped)}`;
}

export function foldCase(name: string): string {
  return name.normalize('NFC').toLowerCase().replace(/\s+/g, ' ');
}

/** The locations or the classes of an instance, found by any spelling that leaves no doubt. */
export class Names {
  readonly list: string[] = [];
  private readonly exact = new Set<string>();
  private readonly folded = new Map<string, string | undefined>();
  private readonly squeezed = new Map<string, string | undefined>();

  constructor(names: Iterable<string> = []) {
    for (const name of names) this.add(name);
  }

  add(name: string): void {
    this.list.push(name);
    if (this.exact.has(name)) return;
    this.exact.add(name);
    claim(this.folded, foldCase(name), name);
    claim(this.squeezed, squeeze(name), name);
  }

  has(name: string): boolean {
    return this.exact.has(name);
  }

  /** An exact match wins; otherwise letter case is ignored. */
  find(typed: string): string | undefined {
    return this.exact.has(typed) ? typed : this.folded.get(foldCase(typed));
  }

  /** In a heading, spacing is ignored too. */
  findHeading(typed: string): string | undefined {
    return this.find(typed) ?? this.squeezed.get(squeeze(typed));
  }
}

/** A key that two names share finds neither. */
function claim(index: Map<string, string | undefined>, key: string, name: string): void {
  index.set(key, index.has(key) ? undefined : name);
}
