import { type Estimate, estimateMean, mean } from '../statistics.js';
import type { SimulationRow } from './rows.js';

/** A policy's means over the scenarios, with 95% intervals. All are null unless every scenario has a valid plan. */
export interface PolicySummary {
  engine: string;
  scenarios: number;
  /** Scenarios with a valid plan. */
  valid: number;
  profit: Estimate | null;
  /** Mean profit as a percentage of mean hindsight. Null too when that is unknown or not positive. */
  hindsightPercent: Estimate | null;
  servicePercent: Estimate | null;
  emptyPercent: Estimate | null;
  secondsPerDecision: Estimate | null;
  trainingSeconds: number;
}

/** How much more one policy earns than another, scenario by scenario. */
export interface PairedDifference {
  engine: string;
  against: string;
  profit: Estimate;
  /** In percentage points of mean hindsight. */
  points: Estimate | null;
  /** `better` or `worse` when the interval leaves out 0. */
  verdict: 'better' | 'worse' | 'undecided';
}

export interface SimulationSummary {
  /** The mean over the scenarios, or null unless each has one. */
  hindsight: Estimate | null;
  policies: PolicySummary[];
  /** Each policy against each later one. */
  differences: PairedDifference[];
}

/** A mean over the scenarios that went well would flatter a policy that fails on the hard ones. */
function complete(values: (number | null)[]): number[] | null {
  return values.every((value) => value !== null) ? values : null;
}

/** A ratio of means. Its interval comes from what the ratio leaves unexplained in each scenario. */
function percentOf(values: number[] | null, wholes: number[] | null): Estimate | null {
  if (values === null || wholes === null || !(mean(wholes) > 0)) return null;
  const whole = mean(wholes);
  const ratio = mean(values) / whole;
  return estimateMean(values.map((value, index) => 100 * (ratio + (value - ratio * wholes[index]) / whole)));
}

function verdictOf({ low, high }: Estimate): PairedDifference['verdict'] {
  if (low !== null && low > 0) return 'better';
  return high !== null && high < 0 ? 'worse' : 'undecided';
}

/** Every engine must have a row for each scenario. */
export function summariseSimulation(rows: readonly SimulationRow[]): SimulationSummary {
  const groups = [...new Set(rows.map(({ engine }) => engine))].map((engine) => {
    const own = rows.filter((row) => row.engine === engine).sort((a, b) => a.scenario - b.scenario);
    return { engine, own, profits: complete(own.map((row) => row.objective)) };
  });
  const hindsights = complete(groups[0].own.map((row) => row.hindsight));

  const policies = groups.map(({ engine, own, profits }): PolicySummary => {
    const estimate = (column: 'objective' | 'servicePercent' | 'emptyPercent' | 'secondsPerDecision') => {
      const values = complete(own.map((row) => row[column]));
      return values && estimateMean(values);
    };
    return {
      engine,
      scenarios: own.length,
      valid: own.filter((row) => row.objective !== null).length,
      profit: estimate('objective'),
      hindsightPercent: percentOf(profits, hindsights),
      servicePercent: estimate('servicePercent'),
      emptyPercent: estimate('emptyPercent'),
      secondsPerDecision: estimate('secondsPerDecision'),
      trainingSeconds: own[0].trainingSeconds,
    };
  });
  const differences = groups.flatMap(({ engine, profits }, index) =>
    groups.slice(index + 1).flatMap(({ engine: against, profits: others }): PairedDifference[] => {
      if (profits === null || others === null) return [];
      const gains = profits.map((profit, scenario) => profit - others[scenario]);
      const profit = estimateMean(gains);
      return [{ engine, against, profit, points: percentOf(gains, hindsights), verdict: verdictOf(profit) }];
    }),
  );
  return { hindsight: hindsights && estimateMean(hindsights), policies, differences };
}
