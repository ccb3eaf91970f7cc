import type { Findings } from '../../harness/compare/findings.js';
import { Grid } from '../../harness/compare/grid.js';
import { summaryTables } from '../cells.js';
import { COMPARED } from '../comparison-text.js';
import { cutAfter, joined, oneLine, type Table } from '../text.js';

/** GitHub drops a job summary of more than a mebibyte. */
const MOST_ITEMS = 50;
const MOST_LINES = 200;
const MOST_LETTERS = 700;

function plain(text: string): string {
  return cutAfter(oneLine(text), MOST_LETTERS)
    .replace(/[\\`*_[\]|~$#!@]|^[-+](?= )|(?<=^\d+)[.)](?= )|:(?=\/\/)|(?<=www)\./g, '\\$&')
    .replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Fenced by more backticks than it holds in a row. */
function code(text: string): string {
  const fence = '`'.repeat(Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return `${fence} ${oneLine(text)} ${fence}`;
}

function section(title: string, items: readonly { message: string; replay?: string }[]): string[] {
  if (items.length === 0) return [];
  const lines = items.slice(0, MOST_ITEMS).map(({ message, replay }) => {
    const fits = replay && oneLine(replay).length <= 2 * MOST_LETTERS;
    return `- ${plain(message)}${fits ? `\\\n  ${code(replay)}` : ''}`;
  });
  if (items.length > MOST_ITEMS) lines.push(`- and ${items.length - MOST_ITEMS} more`);
  return [`### ${title}`, lines.join('\n')];
}

function verdict({ gated, shard, failures, faults }: Findings): string {
  if (failures.length > 0) return 'a gate failed';
  if (faults.length > 0) return 'a run failed';
  if (shard) return `shard ${shard.index} of ${shard.count} finished; merge gives the verdict`;
  return gated ? 'the gates passed' : 'finished, with no gate set';
}

function table({ title, header, lines, textColumns, notes }: Table): string[] {
  const row = (cells: string[]): string => `| ${cells.map(plain).join(' | ')} |`;
  const rule = header.map((_, column) => (column < textColumns ? ':--' : '--:'));
  const grid = [header, rule, ...lines.slice(0, MOST_LINES)].map(row).join('\n');
  const cut = lines.length > MOST_LINES && `These are the first ${MOST_LINES} of ${lines.length} lines.`;
  return [title ? `### ${title}` : '', grid, joined(' ', cut, ...notes)].filter(Boolean);
}

export function markdownSummary(findings: Findings): string {
  const warnings = findings.warnings.map((message) => ({ message }));
  const blocks = [
    `## haulbench: ${verdict(findings)}`,
    ...summaryTables(new Grid(findings.rows, findings.by), COMPARED).flatMap(table),
    ...section('Failed gates', findings.failures),
    ...section('Failed runs', findings.faults),
    ...section('Warnings', warnings),
  ];
  return `${blocks.join('\n\n')}\n`;
}
