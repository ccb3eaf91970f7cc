import type { Manifest } from '../../harness/store/manifest.js';
import type { Drawing } from '../charts/frame.js';
import { type Markup, markup } from '../charts/markup.js';
import { CHART_FOLDER } from './files.js';
import type { Conclusion, Part, Section } from './part.js';
import { STYLE } from './style.js';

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

function section({ heading, lead, charts = [], body }: Section, { drawings, chartFolder }: Contents): Markup {
  const figures = charts.map(
    ({ name }) =>
      markup`<figure${(drawings.get(name)?.height ?? 0) > TALL && markup` class="tall"`}>${drawings.get(name)?.svg}${chartFolder && markup`<figcaption>${chartFolder}/${name}.svg</figcaption>`}</figure>\n`,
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
    .map(
      ([name, words]) => markup`<dt>${name}</dt><dd>${words.length > 2000 ? `${words.slice(0, 2000)}…` : words}</dd>\n`,
    );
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
