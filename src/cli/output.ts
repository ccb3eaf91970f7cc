import type { TracePoint } from '../harness/run.js';
import { formatJson } from '../io/json.js';
import { formatMoney } from '../model/money.js';
import { formatSeconds, printable } from '../report/text.js';

/** Results go to standard output. */
export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function printJson(document: object): void {
  // The escapes that `printable` writes are JSON's own.
  process.stdout.write(printable(formatJson(document)));
}

/** Progress and errors go to standard error. */
export function note(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

const MS_BETWEEN_LINES = 2000;
let lastLine = Date.now();

/** Shows how a long run is going, a plain line every few seconds. */
export function noteProgress(label: string, { seconds, iteration, objective, bound }: TracePoint): void {
  if (seconds < 1 || Date.now() - lastLine < MS_BETWEEN_LINES) return;
  lastLine = Date.now();
  const facts = [
    formatSeconds(seconds),
    iteration !== undefined && `iteration ${iteration}`,
    objective !== undefined && `best ${formatMoney(objective)}`,
    bound !== undefined && `bound ${formatMoney(bound)}`,
  ];
  note(`${label}: ${facts.filter(Boolean).join(', ')}`);
}
