import type { Verdict } from '../../model/checker/check.js';
import { formatMoney, fromCents, toCents } from '../../model/money.js';
import {
  amountColumn,
  type Chart,
  layer,
  layered,
  MONEY_LABELS,
  OWN_COLOUR,
  rowAxis,
  squareKey,
} from '../charts/chart.js';
import { shorten } from '../charts/labels.js';
import { GREY, LOSS, type Palette } from '../charts/palette.js';
import { formatChange } from '../text.js';
import { moneyLines } from '../verdict-text.js';
import type { CheckedPlan } from './subject.js';

const ROW_HEIGHT = 34;

interface Bar {
  row: number;
  money: number;
  colour: string;
  label: string;
}

/** Bars from zero, with their exact amounts in a column on the right. */
function bars(values: readonly Bar[], names: readonly string[], size: number, title: string): Chart['spec'] {
  const y = rowAxis(names.length);
  const axis = { title, tickCount: 4, labelExpr: MONEY_LABELS };
  const x = { field: 'money', type: 'quantitative', axis, stack: null } as const;
  const layers = [
    layer(values, { type: 'bar', orient: 'horizontal', size }, { x, y, color: OWN_COLOUR }),
    layer([{}], { type: 'rule', color: GREY }, { x: { datum: 0, type: 'quantitative' } }),
    amountColumn(values, y),
  ];
  return layered(ROW_HEIGHT * names.length, layers, names);
}

export function moneyChart(plans: readonly CheckedPlan[], palette: Palette): Chart {
  const values = plans.flatMap(({ engine, verdict }, index) =>
    moneyLines(verdict).map(([, money], line) => ({
      row: line + 0.4 * (index - (plans.length - 1) / 2),
      money,
      colour: palette(engine).colour,
      label: formatMoney(money),
    })),
  );
  const names = moneyLines(plans[0].verdict).map(([item]) => item);
  return {
    name: 'plan-money',
    title: 'Where the money goes',
    note: 'As the checker counts it.',
    key: plans.map(({ engine }) => squareKey(shorten(engine), palette(engine).colour)),
    spec: bars(values, names, plans.length > 1 ? 12 : 18, 'money'),
  };
}

/** What the first plan gains on the second, item by item. The last line is the sum of the others. */
export function moneyDifferences(first: Verdict, second: Verdict): [item: string, money: number][] {
  const theirs = moneyLines(second);
  return moneyLines(first).map(([item, money], line) => [item, fromCents(toCents(money) - toCents(theirs[line][1]))]);
}

export function differenceChart(first: CheckedPlan, second: CheckedPlan): Chart {
  const lines = moneyDifferences(first.verdict, second.verdict);
  const values = lines.map(([, money], row) => ({
    row,
    money,
    colour: money < 0 ? LOSS : GREY,
    label: formatChange(money),
  }));
  const [ours, theirs] = [first, second].map(({ engine }) => shorten(engine, 20));
  const names = lines.map(([item]) => item);
  return {
    name: 'plan-difference',
    title: first.verdict.objective < second.verdict.objective ? 'Where the gap comes from' : 'Where the plans differ',
    note: 'The other lines add up to the last.',
    key: [squareKey(`${ours} does worse`, LOSS), squareKey(`${ours} does better`, GREY)],
    spec: bars(values, names, 18, `money, ${ours} less ${theirs}`),
  };
}
