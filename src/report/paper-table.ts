import { EXPERIMENTS } from '../families/paper.js';
import { byEngine } from '../harness/compare/groups.js';
import type { Row } from '../harness/compare/judge.js';
import { isReference } from '../harness/run/run.js';
import { formatMoney } from '../model/money.js';
import { formatChange, formatGap, formatTable, joined } from './text.js';

function claimLine(engine: string, rows: Row[]): string {
  const exact = rows.filter((row) => row.gapPercent === 0).length;
  const gaps = rows.flatMap((row) => row.gapPercent ?? []);
  const reasons = joined(
    ', ',
    gaps.some((gap) => gap > 0) && `worst gap ${formatGap(Math.max(...gaps))}`,
    gaps.length < rows.length && `no gap in ${rows.length - gaps.length}`,
  );
  const verdict = exact === rows.length ? 'holds' : `fails (${reasons})`;
  return `  ${engine}: exact in ${exact} of ${rows.length}; the claim ${verdict}`;
}

/** The paper's Table 3, with each engine's total and the optimum's change beside the published one. */
export function paperTable(rows: readonly Row[]): string {
  const engines = [...byEngine(rows)];
  const optima = engines[0][1].map((row) => (row.referenceKind === 'optimum' ? row.reference : null));
  const believed = engines[0][1].filter((row) => row.referenceProof === 'solver').length;
  const lines = EXPERIMENTS.map(({ change, published }, index) => {
    const [optimum, original] = [optima[index], optima[0]];
    return [
      String(index + 1),
      change,
      ...engines.map(([, runs]) => {
        const { objective, status } = runs[index];
        return objective === null || status === 'invalid' ? status : formatMoney(objective);
      }),
      index === 0 || optimum === null || original === null ? '-' : formatChange(optimum - original),
      index === 0 ? '-' : formatChange(published),
    ];
  });
  return [
    formatTable(['#', 'experiment', ...engines.map(([engine]) => engine), 'change', 'in paper'], lines, 2),
    '',
    "The paper's claim that ADP equals the global optimum:",
    ...engines.filter(([engine]) => !isReference(engine)).map(([engine, runs]) => claimLine(engine, runs)),
    ...(believed > 0
      ? [`  In ${believed} of ${optima.length} the reference is the solver's word, with no certificate.`]
      : []),
    '',
    'The instance is a reconstruction: the paper prints no travel times, no empty costs and only one',
    "period's loads. Its total of 1,834.60 and its changes in reward cannot be recomputed from it.",
  ].join('\n');
}
