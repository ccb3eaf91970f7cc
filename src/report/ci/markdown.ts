import type { Findings } from '../../harness/compare/findings.js';
import { summaryCells, TIME_NOTE } from '../comparison-table.js';
import { printable } from '../text.js';

/** GitHub drops a job summary of more than a mebibyte. */
const MOST_ITEMS = 50;

const oneLine = (text: string): string => printable(text).replaceAll('\n', '\\n');

function plain(text: string): string {
  return oneLine(text)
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
  const lines = items
    .slice(0, MOST_ITEMS)
    .map(({ message, replay }) => `- ${plain(message)}${replay ? `\\\n  ${code(replay)}` : ''}`);
  if (items.length > MOST_ITEMS) lines.push(`- and ${items.length - MOST_ITEMS} more`);
  return [`### ${title}`, lines.join('\n')];
}

function verdict({ gated, failures, faults }: Findings): string {
  if (failures.length > 0) return 'a gate failed';
  if (faults.length > 0) return 'a run failed';
  return gated ? 'the gates passed' : 'finished, with no gate set';
}

export function markdownSummary(findings: Findings): string {
  const [header, ...lines] = summaryCells(findings.rows).map((cells) => cells.map(plain));
  const rule = header.map((_, column) => (column === 0 ? ':--' : '--:'));
  const blocks = [
    `## haulbench: ${verdict(findings)}`,
    [header, rule, ...lines].map((cells) => `| ${cells.join(' | ')} |`).join('\n'),
    TIME_NOTE,
    ...section('Failed gates', findings.failures),
    ...section('Failed runs', findings.faults),
    ...section(
      'Warnings',
      findings.warnings.map((message) => ({ message })),
    ),
  ];
  return `${blocks.join('\n\n')}\n`;
}
