import type { Tally } from '../harness/compare/compare.js';
import type { TracePoint } from '../harness/run/run.js';
import { formatJson } from '../io/json.js';
import { formatMoney } from '../model/money.js';
import { formatSeconds, formatWait, printable } from '../report/text.js';
import { callersStreams } from '../sandbox/caller.js';

/** Results go to standard output. */
export function print(text: string): void {
  callersStreams().stdout.write(`${printable(text)}\n`);
}

export function printJson(document: object): void {
  // The escapes that `printable` writes are JSON's own.
  callersStreams().stdout.write(printable(formatJson(document)));
}

/** Progress and errors go to standard error. */
export function note(text: string): void {
  callersStreams().stderr.write(`${printable(text)}\n`);
}

export function warn(text: string): void {
  note(`warning: ${text}`);
}

/** Every command that writes an instance says this, since a solver's answer would have the wrong sign. */
export function noteIfMinimised(out: string): void {
  if (/\.mps$/i.test(out)) note(`${out} minimises the loss, so its optimum is minus the profit`);
}

const MOST_LINES = 20;

export function noteSome(lines: readonly string[]): void {
  for (const line of lines.slice(0, MOST_LINES)) note(line);
  if (lines.length > MOST_LINES) note(`and ${lines.length - MOST_LINES} more`);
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

/** Counts runs as they finish, with an estimate from the pace so far. A long night's lines grow sparser. */
export function tallyNoter(): (tally: Tally) => void {
  let started = Date.now();
  let lastTally = started;
  return ({ done, reused, total }) => {
    const now = Date.now();
    if (done === reused) {
      [started, lastTally] = [now, now];
      if (reused > 0) note(`reusing ${reused} of ${total} runs`);
      return;
    }
    if (done === total || now - lastTally < Math.max(MS_BETWEEN_LINES, (now - started) / 50)) return;
    [lastLine, lastTally] = [now, now];
    const secondsLeft = (((now - started) / 1000) * (total - done)) / (done - reused);
    note(`${done} of ${total} runs done, about ${formatWait(secondsLeft)} left`);
  };
}
