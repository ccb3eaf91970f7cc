import type { Config, TopLevelSpec } from 'vega-lite';
import type { Chart } from './chart.js';
import { type Drawing, frame } from './frame.js';
import { FONT, textWidth } from './labels.js';
import { Markup } from './markup.js';
import { FAINT, GREY, INK, MUTED } from './palette.js';

const CONFIG: Config = {
  font: FONT,
  aria: false,
  padding: 2,
  view: { stroke: null },
  axis: {
    domainColor: GREY,
    tickColor: GREY,
    gridColor: FAINT,
    labelColor: INK,
    labelFontSize: 12,
    labelPadding: 4,
    labelLimit: 0,
    labelFlush: false,
    labelSeparation: 6,
    titleColor: MUTED,
    titleFontSize: 12,
    titleFontWeight: 'normal',
    titlePadding: 8,
  },
  text: { color: INK, fontSize: 12 },
  point: { opacity: 1 },
};

interface TextMetrics {
  width(item: { fontSize?: number }, text: unknown): number;
}

/** The frame is the labelled image, so vega's own root and its roles ("rule mark container") are only noise in it. */
function marksOf(svg: string): Markup {
  const inner = svg.replace(/^<svg[^>]*>|<\/svg>$/g, '');
  return new Markup(inner.replace(/<g [^>]*>/g, (tag) => tag.replace(/ (role|aria-\w+)="[^"]*"/g, '')));
}

async function render(spec: TopLevelSpec): Promise<Drawing> {
  const [vega, { compile }] = await Promise.all([import('vega'), import('vega-lite')]);
  // Without a canvas vega takes every letter for a wide one, and leaves gaping margins.
  const { textMetrics } = vega as unknown as { textMetrics: TextMetrics };
  textMetrics.width = ({ fontSize = 12 }, text) => textWidth(String(text), fontSize);

  // vega logs its errors and draws on, which would leave a chart silently incomplete.
  const errors: unknown[] = [];
  const logger = vega.logger(vega.Error, undefined, (_method, _level, input) => errors.push(...input));
  const view = new vega.View(vega.parse(compile(spec, { config: CONFIG, logger }).spec), { renderer: 'none', logger });
  const svg = await view.toSVG().finally(() => view.finalize());
  if (errors.length > 0) throw errors[0];
  const [, width, height] = /viewBox="0 0 ([\d.]+) ([\d.]+)"/.exec(svg) ?? [];
  return { width: Number(width), height: Number(height), svg: marksOf(svg) };
}

export async function draw(chart: Chart): Promise<Drawing> {
  return frame(chart, await render(chart.spec));
}
