import { decode, Parser } from 'saxen';

export type Attributes = Record<string, string | undefined>;

/** Tags come without their namespace prefix, which differs between writers. */
interface Visitor {
  open?(tag: string, attributes: () => Attributes): void;
  /** `text` is what stands since the last tag opened. */
  close?(tag: string, text: string): void;
}

/** Of sheets, links or styles. A spreadsheet holds 65,490 styles. */
const MOST_ELEMENTS = 2 ** 17;

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** saxen cuts a character reference to 16 bits. */
function unescapeXml(text: string): string {
  if (!text.includes('&')) return text;
  return decode(
    text.replace(/&#([1-9]\d{4,6}|x[1-9a-f][\da-f]{4,5});/gi, (_, code) => String.fromCodePoint(Number(`0${code}`))),
  );
}

export function scan(xml: string, { open, close }: Visitor): void {
  let text = '';
  new Parser()
    .on('openTag', (name, attributes) => {
      text = '';
      open?.(localName(name), attributes);
    })
    .on('text', (piece) => {
      text += unescapeXml(piece);
    })
    .on('cdata', (piece) => {
      text += piece;
    })
    .on('closeTag', (name) => close?.(localName(name), text))
    .parse(xml);
}

/** The attributes of each element with this tag, or of those within a parent. */
export function elements(xml: string, wanted: string, parent?: string): Attributes[] {
  const found: Attributes[] = [];
  let isWithin = parent === undefined;
  scan(xml, {
    open(tag, attributes) {
      if (tag === parent) isWithin = true;
      if (tag !== wanted || !isWithin) return;
      const entries = Object.entries(attributes()).map(([name, value = '']) => [localName(name), unescapeXml(value)]);
      if (found.push(Object.fromEntries(entries)) > MOST_ELEMENTS) {
        throw new Error(`it has more than ${MOST_ELEMENTS} of the element ${wanted}`);
      }
    },
    close(tag) {
      if (tag === parent) isWithin = false;
    },
  });
  return found;
}

export const isSet = (attribute: string | undefined): boolean => attribute === '1' || attribute === 'true';

/** Excel writes a character that XML cannot hold as `_x000D_`. */
export function unescapeText(text: string): string {
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** Joins the runs of a cell's text, and leaves out their phonetic guides. */
export class RichText {
  private runs = '';
  private lastRun = '';

  close(tag: string, text: string): void {
    if (tag === 'rPh') this.runs = this.runs.slice(0, this.runs.length - this.lastRun.length);
    if (tag !== 't') return;
    this.runs += text;
    this.lastRun = text;
  }

  take(): string {
    const text = unescapeText(this.runs);
    this.runs = '';
    return text;
  }
}
