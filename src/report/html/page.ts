import type { Manifest } from '../../harness/store/manifest.js';
import { draw } from '../charts/draw.js';
import { type Drawing, poster } from '../charts/frame.js';
import { Markup, markup } from '../charts/markup.js';
import { FAINT, GREY, INK, LOSS, MUTED } from '../charts/palette.js';
import { cutAfter } from '../text.js';
import { CHART_FOLDER } from './files.js';
import type { Conclusion, Part, Section } from './part.js';

const STYLE = new Markup(`
body { margin: 0; background: #fff; color: ${INK}; font: 16px/1.5 Helvetica, Arial, sans-serif; }
main { max-width: 1000px; margin: 0 auto; padding: 28px 16px 64px; overflow-wrap: anywhere; }
h1 { margin: 0 0 12px; font-size: 15px; font-weight: normal; color: ${MUTED}; }
h2 { margin: 44px 0 10px; padding-top: 16px; border-top: 1px solid ${FAINT}; font-size: 21px; line-height: 1.25; }
h3 { margin: 20px 0 6px; font-size: 16px; }
p { margin: 8px 0; }
.verdict { margin-bottom: 12px; padding: 10px 20px; border-left: 5px solid ${GREY}; background: #f5f7f9; }
.verdict.passed { border-color: #007a59; background: #eef8f4; }
.verdict.failed { border-color: ${LOSS}; background: #fdf2ea; }
.finding { font-size: 21px; line-height: 1.35; }
.note { color: ${MUTED}; font-size: 14px; }
.charts { display: grid; grid-template-columns: 1fr 1fr; gap: 28px 40px; margin: 20px 0; }
figure { min-width: 0; margin: 0; break-inside: avoid; }
.tall { grid-row: span 2; }
figure > svg { display: block; width: 100%; max-width: 520px; height: auto; }
.wide { grid-column: 1 / -1; overflow-x: auto; }
.wide > svg { min-width: 760px; max-width: none; }
figcaption { color: ${MUTED}; font-size: 12px; }
.scroll { margin: 12px 0; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 15px; font-variant-numeric: tabular-nums; }
th, td { padding: 6px 0 6px 18px; border-bottom: 1px solid ${FAINT}; text-align: right; white-space: nowrap; }
th:first-child { position: sticky; left: 0; padding: 6px 6px 6px 0; background: #fff; text-align: left; }
.text { text-align: left; }
thead th { color: ${MUTED}; font-size: 13px; font-weight: normal; }
tbody th span.name { display: inline-block; width: max-content; max-width: 38vw; white-space: normal; }
.swatch { display: inline-block; width: 10px; height: 10px; margin-right: 7px; border-radius: 2px; }
.items { margin: 8px 0; padding: 0; list-style: none; }
.items li { margin: 0 0 12px; }
summary { margin-bottom: 12px; color: ${MUTED}; cursor: pointer; }
.command { display: block; margin-top: 3px; padding: 6px 10px; background: #f5f7f9; font-size: 13px;
  white-space: pre-wrap; user-select: all; }
.command span { display: inline-block; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 3px 20px; margin: 8px 0; font-size: 15px; }
dt { color: ${MUTED}; }
dd { margin: 0; }
@media (max-width: 760px) {
  .charts { grid-template-columns: 1fr; }
  .finding { font-size: 18px; }
  .verdict { padding: 6px 14px; }
  table { font-size: 14px; }
}
`);

/** A chart above this height stands beside two others. */
const TALL = 480;

/** The page has no script and asks for nothing, and the browser is told to hold it to that. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

function verdict({ tone, alert, finding, caveat }: Conclusion): Markup {
  return markup`<div class="verdict ${tone}"><p class="finding">${alert && markup`<strong>${alert}</strong> `}${finding}</p>${caveat && markup`<p>${caveat}</p>`}</div>\n`;
}

interface Contents {
  title: string;
  conclusions: readonly Conclusion[];
  sections: readonly Section[];
  drawings: ReadonlyMap<string, Drawing>;
  /** Where the charts are also saved, if they are. */
  chartFolder?: string;
}

/** The sections' charts and posters, by name. */
export async function drawAll(sections: readonly Section[]): Promise<Map<string, Drawing>> {
  const drawings = new Map<string, Drawing>();
  for (const { charts = [], poster: whole } of sections) {
    for (const chart of charts) drawings.set(chart.name, await draw(chart));
    const panels = charts.map(({ name }) => drawings.get(name) as Drawing);
    if (whole) drawings.set(whole.name, poster(whole.title, whole.note, panels));
  }
  return drawings;
}

function section({ heading, lead, charts = [], body }: Section, { drawings, chartFolder }: Contents): Markup {
  const figures = charts.map(
    ({ name, wide }) =>
      markup`<figure${wide ? markup` class="wide"` : (drawings.get(name)?.height ?? 0) > TALL && markup` class="tall"`}>${drawings.get(name)?.svg}${chartFolder && markup`<figcaption>${chartFolder}/${name}.svg</figcaption>`}</figure>\n`,
  );
  return markup`<section><h2>${heading}</h2>\n${lead}${figures.length > 0 && markup`<div class="charts">${figures}</div>`}${body}</section>\n`;
}

function wordsFor(value: unknown): string {
  if (Array.isArray(value)) return value.map(wordsFor).join(', ');
  if (typeof value !== 'object' || value === null) return String(value ?? '');
  return Object.entries(value)
    .map(([name, inner]) => `${name} ${wordsFor(inner)}`)
    .join('; ');
}

function provenance({ command, date, commit, options, environment }: Manifest<object>): Markup {
  const { haulbench, node, solvers, processor, cores, platform } = environment;
  const facts = Object.entries({
    ...options,
    date,
    commit,
    versions: `haulbench ${haulbench}; Node ${node}`,
    solvers,
    machine: `${processor}; ${cores} cores; ${platform}`,
  })
    .map(([name, value]) => [name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`), wordsFor(value)])
    .filter(([, words]) => words !== '')
    .map(([name, words]) => markup`<dt>${name}</dt><dd>${cutAfter(words, 2000)}</dd>\n`);
  return markup`<h3>haulbench ${command}</h3><dl>${facts}</dl>`;
}

/** Every part's verdict, then the evidence, then what stands behind it. */
export function page(parts: readonly Part[], drawings: ReadonlyMap<string, Drawing>): string {
  const behind = { heading: 'Behind the figures', body: parts.map(({ manifest }) => provenance(manifest)) };
  return document({
    title: parts.map(({ title }) => title).join('; '),
    conclusions: parts.map(({ conclusion }) => conclusion),
    sections: [...parts.flatMap(({ sections }) => sections), behind],
    drawings,
    chartFolder: CHART_FOLDER,
  });
}

export function document(contents: Contents): string {
  const title = `haulbench: ${contents.title}`;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body><main>
<h1>${title}</h1>
${contents.conclusions.map(verdict)}
${contents.sections.map((each) => section(each, contents))}
</main></body>
</html>
`.text;
}
