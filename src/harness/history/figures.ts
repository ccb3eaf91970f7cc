import type { Line } from './entry.js';

export type Figure = Exclude<keyof Line, 'engine' | 'timedOut' | 'leftOut'>;

interface Nature {
  name: string;
  unit: 'percent' | 'money' | 'count' | 'seconds' | 'exponent';
  /** For a figure that is the same on every machine: how far it may move from a level without a step. */
  slack?(level: number): number;
}

const none = (): number => 0;

/** Less is better in all but the profit. */
export const FIGURES: Record<Figure, Nature> = {
  meanGap: { name: 'mean gap', unit: 'percent', slack: none },
  worstGap: { name: 'worst gap', unit: 'percent', slack: none },
  certifiedGap: { name: 'certified gap', unit: 'percent', slack: none },
  profit: { name: 'total profit', unit: 'money', slack: none },
  failed: { name: 'failed runs', unit: 'count', slack: none },
  work: { name: 'work', unit: 'count', slack: (level) => level / 100 },
  seconds: { name: 'time', unit: 'seconds' },
  workGrowth: { name: 'growth of work per subproblem', unit: 'exponent', slack: () => 0.01 },
  subproblemGrowth: { name: 'growth of time per subproblem', unit: 'exponent' },
  timeGrowth: { name: 'growth of total time', unit: 'exponent' },
};

export const FIGURE_KEYS = Object.keys(FIGURES) as Figure[];
