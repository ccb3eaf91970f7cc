import { byEngine } from '../harness/compare/gate.js';
import type { Row } from '../harness/compare/judge.js';
import { summarise, TIME_SHIFT_SECONDS } from '../harness/compare/summary.js';
import { formatMoney } from '../model/money.js';
import { formatGap, formatSeconds, formatTable } from './text.js';

const MOST_INSTANCES = 50;

function gapCell(row: Row): string {
  if (row.status !== 'optimal' && row.status !== 'feasible') return row.status;
  // With no reference there is no gap, and the plan's value is all that can be shown.
  const figure = row.gapPercent === null ? formatMoney(row.objective ?? 0) : formatGap(row.gapPercent);
  return row.timedOut ? `${figure}*` : figure;
}

function worstFirst(instances: Row[][]): Row[][] {
  const worst = (rows: Row[]): number => Math.max(...rows.map((row) => row.gapPercent ?? Number.MAX_VALUE));
  return instances.toSorted((a, b) => worst(b) - worst(a));
}

/** A line an instance: its reference, and each engine's gap and time. */
export function instanceTable(rows: readonly Row[]): string {
  const engines = [...byEngine(rows).keys()];
  const groups = new Map<string, Row[]>(rows.map((row) => [row.instance, []]));
  for (const row of rows) groups.get(row.instance)?.push(row);
  const all = [...groups.values()];
  const shown = all.length > MOST_INSTANCES ? worstFirst(all).slice(0, 10) : all;
  const table = formatTable(
    ['instance', 'reference', 'kind', ...engines.flatMap((engine) => [engine, 'time'])],
    shown.map((runs) => [
      runs[0].instance,
      runs[0].reference === null ? '-' : formatMoney(runs[0].reference),
      runs[0].referenceKind,
      ...runs.flatMap((row) => [gapCell(row), formatSeconds(row.seconds)]),
    ]),
  );
  const notes = [
    shown.length < all.length && `The ${shown.length} worst of ${all.length} instances; --out DIR keeps them all.`,
    shown.flat().some((row) => row.timedOut && row.objective !== null) && '* stopped by the time limit',
    rows.some((row) => row.referenceKind === 'none') && 'Where nothing proves a reference, a plan shows its value.',
  ];
  return [table, ...notes.filter(Boolean)].join('\n');
}

/** The header and a line an engine, for a terminal or Markdown. */
export function summaryCells(rows: readonly Row[]): string[][] {
  const lines = summarise(rows).map(({ engine, runs, exact, withoutGap, timeOuts, meanGap, worstGap, seconds }) => [
    engine,
    `${exact}/${runs}`,
    formatGap(meanGap?.mean ?? null),
    meanGap?.high ? `${formatGap(meanGap.low)} to ${formatGap(meanGap.high)}` : '-',
    formatGap(worstGap),
    String(withoutGap),
    seconds === null ? '-' : formatSeconds(seconds),
    String(timeOuts),
  ]);
  return [['engine', 'exact', 'mean gap', '95% interval', 'worst gap', 'no gap', 'time', 'time-outs'], ...lines];
}

export const TIME_NOTE = `Time is the geometric mean, shifted by ${TIME_SHIFT_SECONDS} s, with time-outs counted.`;

export function summaryTable(rows: readonly Row[]): string {
  const [header, ...lines] = summaryCells(rows);
  return `${formatTable(header, lines)}\n${TIME_NOTE}`;
}
