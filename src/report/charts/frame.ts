import { CHART_WIDTH, type Chart, type KeyEntry, WIDE_WIDTH } from './chart.js';
import { FONT, FONT_STYLE, textWidth, wrap } from './labels.js';
import { type Content, type Markup, markup } from './markup.js';
import { INK, MUTED } from './palette.js';

export interface Drawing {
  width: number;
  height: number;
  svg: Markup;
}

/** An SVG picture that is filled from the top down. */
class Sheet {
  private readonly parts: Content[] = [];
  private bottom = 0;

  constructor(
    private readonly width: number,
    private readonly margin = 0,
  ) {}

  add(part: Content, height: number): void {
    this.parts.push(markup`<g transform="translate(${this.margin},${this.margin + this.bottom})">${part}</g>`);
    this.bottom += height;
  }

  write(text: string, size: number, style: 'title' | 'note'): void {
    const [colour, weight, widening] = style === 'title' ? [INK, 'bold', 1.08] : [MUTED, 'normal', 1];
    for (const line of wrap(text, size * widening, this.width - 8)) {
      const element = markup`<text y="${size}" font-size="${size}" font-weight="${weight}" fill="${colour}">${line}</text>`;
      this.add(element, Math.round(size * 1.35));
    }
  }

  finish(label: string): Drawing {
    const [width, height] = [this.width + 2 * this.margin, Math.ceil(this.bottom) + 2 * this.margin];
    const size = markup`width="${width}" height="${height}"`;
    const svg = markup`<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${width} ${height}" role="img" aria-label="${label}" font-family="${FONT}" style="${FONT_STYLE}"><rect ${size} fill="#fff"/>${this.parts}</svg>`;
    return { width, height, svg };
  }
}

function keyEntry({ label, colour, dash, shape, hollow, opacity = 1 }: KeyEntry): Drawing {
  const room = dash ? 22 : 12;
  const line = dash && markup`<path d="M0,9H${room}" stroke-width="2" stroke-dasharray="${dash.join(' ') || 'none'}"/>`;
  const fill = hollow ? '#fff' : colour;
  const mark =
    shape &&
    markup`<path d="${shape}" transform="translate(${room / 2},9) scale(4)" fill="${fill}" stroke-width="${hollow ? 0.45 : 0}"/>`;
  const svg = markup`<g stroke="${colour}" opacity="${opacity}">${line}${mark}</g><text x="${room + 5}" y="13" font-size="12" fill="${INK}">${label}</text>`;
  return { width: room + 5 + textWidth(label, 12), height: 18, svg };
}

/** Sets drawings side by side, and starts a new row when one is full. */
function flow(sheet: Sheet, drawings: readonly Drawing[], width: number, space: { x: number; y: number }): void {
  let [left, tallest] = [0, 0];
  for (const drawing of drawings) {
    if (left > 0 && left + drawing.width > width) {
      sheet.add(false, tallest + space.y);
      [left, tallest] = [0, 0];
    }
    sheet.add(markup`<g transform="translate(${Math.round(left)},0)">${drawing.svg}</g>`, 0);
    left += drawing.width + space.x;
    tallest = Math.max(tallest, drawing.height);
  }
  sheet.add(false, tallest);
}

/** A plot under its title, note and key. vega wraps none of these, so they would set the chart's width. */
export function frame({ title, note, key = [], wide }: Chart, plot: Drawing): Drawing {
  const width = wide ? WIDE_WIDTH : CHART_WIDTH;
  const sheet = new Sheet(width);
  sheet.write(title, 15, 'title');
  if (note) sheet.write(note, 12, 'note');
  sheet.add(false, 4);
  flow(sheet, key.map(keyEntry), width, { x: 14, y: 0 });
  sheet.add(false, 6);
  const scale = Math.min(1, width / plot.width);
  sheet.add(markup`<g transform="scale(${scale})">${plot.svg}</g>`, plot.height * scale);
  return sheet.finish(title);
}

/** Charts in two columns under one heading. */
export function poster(title: string, note: string, charts: readonly Drawing[]): Drawing {
  const space = { x: WIDE_WIDTH - 2 * CHART_WIDTH, y: 24 };
  const sheet = new Sheet(WIDE_WIDTH, 20);
  sheet.write(title, 20, 'title');
  sheet.write(note, 14, 'note');
  sheet.add(false, 18);
  flow(sheet, charts, WIDE_WIDTH, space);
  return sheet.finish(title);
}
