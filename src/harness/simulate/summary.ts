import { byEngine } from '../compare/groups.js';
import { type Estimate, estimateMean, mean, verdictOf } from '../statistics.js';
import type { SimulationRow } from './rows.js';

/** A policy's means, with 95% intervals. All are null unless every scenario has a valid plan. */
export interface PolicySummary {
  engine: string;
  /** Of all instances together. */
  scenarios: number;
  /** Scenarios with a valid plan. */
  valid: number;
  profit: Estimate | null;
  /** Mean profit as a percentage of mean hindsight. Null too when that is unknown or not positive. */
  hindsightPercent: Estimate | null;
  /** Mean regret as a percentage of the size of `optimalValue`. Instances count equally. Null unless `optimal` ran. */
  gapToOptimalPercent: Estimate | null;
  /** Where that gap is largest, if there are several instances. */
  worstInstance: { name: string; gapPercent: number } | null;
  /** With `--bound`: what the best possible policy would earn beyond this one, at most. */
  regretBound: Estimate | null;
  /** That, as a percentage of the size of the mean profit and itself together, which is the most that a policy can expect. */
  gapBoundPercent: Estimate | null;
  servicePercent: Estimate | null;
  emptyPercent: Estimate | null;
  secondsPerDecision: Estimate | null;
  /** For one instance. */
  trainingSeconds: number;
}

/** How much more one policy earns than another, scenario by scenario. */
interface PairedDifference {
  engine: string;
  against: string;
  profit: Estimate;
  /** In percentage points of mean hindsight. */
  points: Estimate | null;
  /** `better` or `worse` when the interval leaves out 0. */
  verdict: 'better' | 'worse' | 'undecided';
}

export interface SimulationSummary {
  /** With more than one, every interval is over the instances' means and not over scenarios. */
  instances: number;
  /** The expected profit of the best possible policy, as a mean over the instances. Null unless `optimal` ran. */
  optimalValue: number | null;
  /** The mean over the scenarios, or null unless each has one. */
  hindsight: Estimate | null;
  policies: PolicySummary[];
  /** Each policy against each later one. */
  differences: PairedDifference[];
}

/** One policy's rows, in groups that are independent of each other: those of an instance, or if there is one, each row. */
type Samples = SimulationRow[][];
/** Instances that a grid of families drew from one seed are not independent after all. */
type Seeds = unknown[] | undefined;

function samplesOf(rows: readonly SimulationRow[], names: readonly string[]): Samples {
  const inOrder = rows.toSorted((a, b) => a.scenario - b.scenario);
  if (names.length === 1) return inOrder.map((row) => [row]);
  const byName = new Map(names.map((name): [string, SimulationRow[]] => [name, []]));
  for (const row of inOrder) byName.get(row.instanceName)?.push(row);
  return [...byName.values()];
}

/** Null if any row lacks the figure: a mean over the runs that went well would flatter a policy that fails on the hard ones. */
function meansOf(samples: Samples, figure: (row: SimulationRow) => number | null): number[] | null {
  const values = samples.map((rows) => rows.map(figure));
  return values.every((some) => some.every((value) => typeof value === 'number'))
    ? (values as number[][]).map(mean)
    : null;
}

function gapOf({ regret, optimalValue }: SimulationRow): number | null {
  return typeof regret === 'number' && optimalValue !== null
    ? (100 * regret) / Math.max(Math.abs(optimalValue), 1)
    : null;
}

function worstOf(gaps: number[] | null, names: readonly string[]): PolicySummary['worstInstance'] {
  if (gaps === null || names.length === 1) return null;
  const worst = gaps.reduce((worst, gap, at) => (gap > gaps[worst] ? at : worst), 0);
  return { name: names[worst], gapPercent: gaps[worst] };
}

/** A ratio of means. Its interval comes from what the ratio leaves unexplained in each sample. */
function percentOf(values: number[] | null, wholes: number[] | null, seeds: Seeds): Estimate | null {
  if (values === null || wholes === null || !(mean(wholes) > 0)) return null;
  const whole = mean(wholes);
  const ratio = mean(values) / whole;
  return estimateMean(
    values.map((value, index) => 100 * (ratio + (value - ratio * wholes[index]) / whole)),
    seeds,
  );
}

function gapBoundOf(samples: Samples, seeds: Seeds): Estimate | null {
  const bounds = meansOf(samples, (row) => row.regretBound);
  const ceilings = meansOf(samples, (row) => (row.objective ?? 0) + (row.regretBound ?? 0));
  if (bounds === null || ceilings === null) return null;
  const ceiling = mean(ceilings);
  return percentOf(
    bounds,
    ceilings.map((one) => (Math.abs(ceiling) < 1 ? 1 : Math.sign(ceiling) * one)),
    seeds,
  );
}

/** Every engine must have a row for each scenario of each instance. */
export function summariseSimulation(rows: readonly SimulationRow[]): SimulationSummary {
  const names = [...new Set(rows.map(({ instanceName }) => instanceName))];
  const groups = [...byEngine(rows)].map(([engine, own]) => {
    const samples = samplesOf(own, names);
    return { engine, own, samples, profits: meansOf(samples, (row) => row.objective) };
  });
  const seeds = names.length > 1 ? groups[0].samples.map(([row]) => row.familySeed ?? row.instanceName) : undefined;
  const hindsights = meansOf(groups[0].samples, (row) => row.hindsight);
  const optimalValues = meansOf(groups[0].samples, (row) => row.optimalValue);

  const policies = groups.map(({ engine, own, samples, profits }): PolicySummary => {
    const estimate = (
      column: 'objective' | 'regretBound' | 'servicePercent' | 'emptyPercent' | 'secondsPerDecision',
    ) => {
      const values = meansOf(samples, (row) => row[column]);
      return values && estimateMean(values, seeds);
    };
    const gaps = meansOf(samples, gapOf);
    return {
      engine,
      scenarios: own.length,
      valid: own.filter((row) => row.objective !== null).length,
      profit: estimate('objective'),
      hindsightPercent: percentOf(profits, hindsights, seeds),
      gapToOptimalPercent: gaps && estimateMean(gaps, seeds),
      worstInstance: worstOf(gaps, names),
      regretBound: estimate('regretBound'),
      gapBoundPercent: gapBoundOf(samples, seeds),
      servicePercent: estimate('servicePercent'),
      emptyPercent: estimate('emptyPercent'),
      secondsPerDecision: estimate('secondsPerDecision'),
      trainingSeconds: mean(own.filter((row) => row.scenario === own[0].scenario).map((row) => row.trainingSeconds)),
    };
  });
  const differences = groups.flatMap(({ engine, profits }, index) =>
    groups.slice(index + 1).flatMap(({ engine: against, profits: others }): PairedDifference[] => {
      if (profits === null || others === null) return [];
      const gains = profits.map((profit, sample) => profit - others[sample]);
      const profit = estimateMean(gains, seeds);
      return [{ engine, against, profit, points: percentOf(gains, hindsights, seeds), verdict: verdictOf(profit) }];
    }),
  );
  const optimalValue = optimalValues && mean(optimalValues.slice(0, names.length));
  return {
    instances: names.length,
    optimalValue,
    hindsight: hindsights && estimateMean(hindsights, seeds),
    policies,
    differences,
  };
}
