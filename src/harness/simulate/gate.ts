import { keyOf } from '../../model/formats/instance.js';
import { groupBy } from '../../model/group-by.js';
import { formatMoney } from '../../model/money.js';
import { applyBaseline, type BaselineRow } from '../compare/baseline.js';
import { mean } from '../statistics.js';
import { percent } from '../wording.js';
import type { SimulationOptions, StoredSimulation } from './folder.js';
import type { SimulationRow } from './rows.js';
import type { PolicySummary, SimulationSummary } from './summary.js';
import { isOptimal } from './yardsticks.js';

function gapToHindsight({ profit }: PolicySummary, { hindsight }: SimulationSummary): number | undefined {
  if (profit === null || hindsight === null) return undefined;
  return (100 * (hindsight.mean - profit.mean)) / Math.max(Math.abs(hindsight.mean), 1);
}

/**
 * Why `--max-gap` fails. It holds each policy's mean gap to `optimal` if that was run, or else to the bound
 * if that was asked for, or else to hindsight. A missing number never passes, and neither does a gate with nothing to judge.
 */
export function gateFailuresOf(summary: SimulationSummary, maxGap: number | undefined, bound = false): string[] {
  if (maxGap === undefined) return [];
  const gated = summary.policies.filter(({ engine }) => !isOptimal(engine));
  if (gated.length === 0) return ['nothing to judge: optimal is the reference and is not gated'];
  const yardstick = gated.length < summary.policies.length ? 'optimal' : bound ? 'the bound' : 'hindsight';
  return gated.flatMap((policy) => {
    const { engine, valid, scenarios, gapToOptimalPercent, worstInstance } = policy;
    const gap = {
      optimal: gapToOptimalPercent?.mean,
      'the bound': policy.gapBoundPercent?.mean,
      hindsight: gapToHindsight(policy, summary),
    }[yardstick];
    if (gap === undefined) {
      const why =
        valid < scenarios ? `it has ${valid} valid plans of ${scenarios}` : `${yardstick} is missing for some scenario`;
      return [`${engine}: no gap to judge: ${why}`];
    }
    if (Number(gap.toFixed(9)) <= maxGap) return [];
    const worst = worstInstance
      ? `; the worst instance is ${worstInstance.name}, at ${percent(worstInstance.gapPercent)}`
      : '';
    return [`${engine}: the mean gap of ${percent(gap)} to ${yardstick} is above --max-gap ${maxGap}${worst}`];
  });
}

/** A policy's runs on one instance as one run, over the first so many scenarios. Only its profit is judged. */
function perInstance(options: SimulationOptions, rows: readonly SimulationRow[], scenarios: number) {
  const common = rows.filter((row) => row.scenario < scenarios).sort((a, b) => a.scenario - b.scenario);
  return [...groupBy(common, (row) => keyOf(row.engine, row.instanceName)).values()].map((runs) => {
    const [{ engine, instanceName, familySeed }] = runs;
    const profits = runs.flatMap((row) => row.objective ?? []);
    return {
      ...{ engine, instance: instanceName || options.instance, group: '', seed: familySeed ?? options.seed },
      instanceHash: runs.map((row) => row.instanceHash).join(),
      objective: profits.length === runs.length ? mean(profits) : null,
      gapPercent: null,
      seconds: 0,
      timedOut: runs.some((row) => row.timedOut),
    };
  });
}

function lowerProfit(
  { objective, timedOut }: BaselineRow & { timedOut: boolean },
  old: BaselineRow,
): string | undefined {
  if (objective === null) return 'no mean profit to judge, since a scenario has no valid plan';
  if (old.objective === null || objective >= old.objective - 1e-9 * Math.abs(old.objective)) return undefined;
  const fall = `the mean profit fell from ${formatMoney(old.objective)} to ${formatMoney(objective)}`;
  return `${fall}${timedOut ? ', stopped by the time limit' : ''}`;
}

/** `--baseline` holds each policy's mean profit on each instance to an earlier one, over the scenarios that both have. */
export function againstBaseline(
  options: SimulationOptions,
  rows: readonly SimulationRow[],
  baseline: StoredSimulation,
): { failures: string[]; warnings: string[] } {
  const before = baseline.manifest.options;
  const scenarios = Math.min(options.scenarios, before.scenarios);
  const [now, then] = [perInstance(options, rows, scenarios), perInstance(before, baseline.rows, scenarios)];
  const { failures, warnings } = applyBaseline(now, then, lowerProfit);
  if (options.scenarios !== before.scenarios)
    warnings.push(`the baseline judges only the first ${scenarios} scenarios`);
  return { failures: failures.map(({ message }) => message), warnings };
}
