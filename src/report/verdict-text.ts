import type { Verdict } from '../model/checker/check.js';
import { ITEMS, type Item } from '../model/checker/terms.js';
import type { Plan } from '../model/formats/plan.js';
import { formatMoney, gapPercent } from '../model/money.js';
import { formatGap, formatTable } from './text.js';

/** Where the money comes from and goes, with costs negative, and then the total. */
export function moneyLines({ breakdown, objective }: Verdict): [item: string, money: number][] {
  const items = Object.entries(breakdown) as [Item, number][];
  return [
    ...items.map(([item, money]): [string, number] => [ITEMS[item].label, ITEMS[item].sign * money]),
    ['objective', objective],
  ];
}

export function breakdownTable(verdict: Verdict): string {
  const lines = moneyLines(verdict).map(([item, money]) => [item, formatMoney(money)]);
  return formatTable(['item', 'money'], lines);
}

/** What is known of a valid plan's distance from the optimum, and on whose word. */
export function boundSentence(plan: Plan, { certifiedBound, objective, unverified }: Verdict): string {
  const leaves = plan.tree?.filter((node) => 'prices' in node).length ?? 1;
  const proof = leaves > 1 ? `its tree of ${leaves} leaves` : 'its prices';
  if (certifiedBound === objective) return `Optimal: verified from ${proof}.`;
  const sentences = unverified === 'optimal' ? ['Its claim to be optimal is unverified.'] : [];
  if (certifiedBound !== null) {
    const gap = formatGap(gapPercent(certifiedBound, objective));
    sentences.push(`Within ${gap} of the optimum: the bound ${formatMoney(certifiedBound)} is verified from ${proof}.`);
  } else if (plan.bound !== null) {
    const reason = plan.prices ? 'its prices take too much work to check' : 'the plan has no prices';
    sentences.push(`The bound ${formatMoney(plan.bound)} is unverified: ${reason}.`);
  }
  return sentences.join(' ') || 'The plan gives no bound.';
}
