import type { Manifest } from '../../harness/store/manifest.js';
import type { Chart } from '../charts/chart.js';
import { type Content, type Markup, markup } from '../charts/markup.js';
import type { Palette } from '../charts/palette.js';
import { cutAfter, type Table } from '../text.js';

export interface Section {
  heading: string;
  lead?: Content;
  charts?: Chart[];
  /** Also saves the charts together in one file. */
  poster?: { name: string; title: string; note: string };
  /** What follows the charts. */
  body?: Content;
}

export interface Conclusion {
  tone: 'passed' | 'failed' | 'neutral';
  /** A few words on a gate or a fault. */
  alert?: string;
  finding: string;
  caveat?: string;
}

/** What one command's results add to a report. */
export interface Part {
  title: string;
  conclusion: Conclusion;
  sections: Section[];
  manifest: Manifest<object>;
  /** What could not be shown. */
  warnings?: string[];
}

/** The first column names the row, and an engine gets its colour. On a narrow screen the table scrolls, not the page. */
export function tableOf({ title, header, lines, textColumns, notes, engines }: Table, palette: Palette): Markup {
  const swatch = (name: string, engine: string): Markup =>
    markup`<span class="name"><span class="swatch" style="background:${palette(engine).colour}"></span>${name}</span>`;
  const kind = (at: number): Content => at > 0 && at < textColumns && markup` class="text"`;
  const head = header.map((name, at) => markup`<th scope="col"${kind(at)}>${name}</th>`);
  const rows = lines.map((line, row) => {
    const [name, ...cells] = line.map((cell, at) => (at === engines?.column ? swatch(cell, engines.specs[row]) : cell));
    return markup`<tr><th scope="row">${name}</th>${cells.map((cell, at) => markup`<td${kind(at + 1)}>${cell}</td>`)}</tr>\n`;
  });
  const table = markup`<table><thead><tr>${head}</tr></thead><tbody>\n${rows}</tbody></table>`;
  const note = notes.length > 0 && markup`<p class="note">${notes.join(' ')}</p>`;
  return markup`${title && markup`<h3>${title}</h3>`}<div class="scroll" tabindex="0">${table}</div>${note}`;
}

/** Each word is a box, so that a line does not break at the hyphen of a flag. */
function command(line: string): Markup {
  const words = line.split(' ').map((word, index) => markup`${index > 0 && ' '}<span>${word}</span>`);
  return markup`<code class="command">${words}</code>`;
}

const OPEN_ITEMS = 5;
const MOST_ITEMS = 50;
const MOST_LETTERS = 1000;

/** Sentences, each perhaps with a command. An engine's message may be of any length, so it is cut. */
export function itemList(items: readonly { message: string; replay?: string }[]): Markup {
  const shown = items
    .slice(0, MOST_ITEMS)
    .map(({ message, replay }) => markup`<li>${cutAfter(message, MOST_LETTERS)}${replay && command(replay)}</li>\n`);
  const more =
    items.length > MOST_ITEMS && markup`<p class="note">The last ${items.length - MOST_ITEMS} are not listed.</p>`;
  const folded =
    items.length > OPEN_ITEMS &&
    markup`<details><summary>${items.length - OPEN_ITEMS} more</summary><ul class="items">${shown.slice(OPEN_ITEMS)}</ul>${more}</details>`;
  return markup`<ul class="items">${shown.slice(0, OPEN_ITEMS)}</ul>${folded}`;
}
