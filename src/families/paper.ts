import { z } from 'zod';
import type { ByClass, Lane, Load, Vehicles } from '../model/formats/instance.js';
import { variants, withVariants } from './variants.js';

const PERIODS = 7;
const LOCATIONS = ['A', 'B', 'C'];
const CLASSES = ['S', 'T'];

// Table 2, a row a period: S and T at A, at B and at C.
const FLEET = [
  [2, 2, 1, 1, 4, 2],
  [2, 2, 3, 1, 6, 1],
  [1, 0, 1, 3, 0, 2],
];
const THIRD_PARTY = [
  [4, 1, 0, 5, 3, 2],
  [3, 0, 0, 3, 5, 0],
  [7, 0, 2, 4, 0, 1],
  [10, 0, 0, 5, 3, 0],
  [6, 0, 0, 5, 1, 0],
  [8, 0, 0, 4, 1, 2],
  [4, 0, 0, 3, 1, 2],
];

// Table 1. An id starts with its origin and destination. BC2 has no demand.
const DEMAND: [id: string, window: number, count: number, own: ByClass, thirdParty: ByClass][] = [
  ['AB1', 1, 7, { S: 22, T: 16 }, { S: 7, T: 1 }],
  ['AC1', 2, 4, { S: 42, T: 34 }, { S: 12, T: 5 }],
  ['BA1', 2, 2, { S: 10 }, { S: 1 }],
  ['BC1', 1, 3, { S: 32, T: 23 }, { S: 5, T: -1 }],
  ['CA1', 1, 1, { S: 34 }, { S: 6 }],
  ['CA2', 1, 1, { T: 26 }, { T: -1 }],
  ['CB1', 1, 1, { S: 15, T: 27 }, { S: -6, T: 3 }],
];

interface Experiment {
  change: string;
  /** Table 3's change in reward against experiment 1. */
  published: number;
  penalty?: number;
  firstAc1RewardT?: number;
  /** Class S trucks added in period 0. */
  extra?: [table: 'fleet' | 'thirdParty', location: string, trucks: number];
}

export const EXPERIMENTS: readonly Experiment[] = [
  { change: 'original data', published: 0 },
  { change: 'penalties 20 to 10', published: 126, penalty: 10 },
  { change: 'penalties 20 to 30', published: -98.2, penalty: 30 },
  { change: 'one more own truck at A', published: 42.9, extra: ['fleet', 'A', 1] },
  { change: 'one fewer own truck at A', published: -57.9, extra: ['fleet', 'A', -1] },
  { change: 'one more offer at A', published: 27.9, extra: ['thirdParty', 'A', 1] },
  { change: 'one fewer offer at A', published: -27.9, extra: ['thirdParty', 'A', -1] },
  { change: 'AC1 by T 34 to 41', published: 21, firstAc1RewardT: 41 },
  { change: 'AC1 by T 34 to 27', published: -14, firstAc1RewardT: 27 },
  { change: 'one more own truck at C', published: 24, extra: ['fleet', 'C', 1] },
];

/** Assumed, since the paper prints none: A, B and C lie on a line, a period apart. */
function lanes(): Lane[] {
  return LOCATIONS.flatMap((from, i) =>
    LOCATIONS.flatMap((to, j) => {
      const travelTime = Math.abs(i - j);
      return i === j ? [] : [{ from, to, travelTime, emptyCost: { S: 10 * travelTime, T: 12 * travelTime } }];
    }),
  );
}

function vehicles(table: 'fleet' | 'thirdParty', { extra }: Experiment): Vehicles[] {
  return (table === 'fleet' ? FLEET : THIRD_PARTY).flatMap((counts, period) =>
    counts.flatMap((printed, column) => {
      const [location, vehicleClass] = [LOCATIONS[column >> 1], CLASSES[column % 2]];
      const changed = extra?.[0] === table && extra[1] === location && period === 0 && vehicleClass === 'S';
      const count = printed + (changed ? extra[2] : 0);
      return count > 0 ? [{ location, period, vehicleClass, count }] : [];
    }),
  );
}

/** Assumed, since the paper prints one period: each load recurs as soon as its window has closed. */
function loads({ penalty = 20, firstAc1RewardT }: Experiment): Load[] {
  return DEMAND.flatMap(([name, window, count, own, thirdParty]) =>
    Array.from({ length: Math.floor(PERIODS / window) }, (_, index) => {
      const earliest = index * window;
      const id = `${name}@${earliest}`;
      const ownReward = id === 'AC1@0' && firstAc1RewardT ? { ...own, T: firstAc1RewardT } : { ...own };
      const route = { from: name[0], to: name[1], earliest, latest: earliest + window - 1 };
      return { id, ...route, count, ownReward, thirdPartyReward: { ...thirdParty }, penalty };
    }),
  );
}

const options = z.object({
  experiment: z
    .int()
    .min(1)
    .max(10)
    .optional()
    .describe('the row of Table 3; by default seeds 1 to 10 give each in turn'),
  ...variants,
});

export const paper = withVariants({
  name: 'paper',
  description: "a reconstruction of the paper's ten experiments; travel times, costs and most demand are assumed",
  options,
  generate({ options, seed }) {
    const number = options.experiment ?? ((seed + 9) % 10) + 1;
    const experiment = EXPERIMENTS[number - 1];
    return {
      name: `paper-${String(number).padStart(2, '0')}`,
      periods: PERIODS,
      locations: [...LOCATIONS],
      vehicleClasses: [...CLASSES],
      lanes: lanes(),
      fleet: vehicles('fleet', experiment),
      thirdParty: vehicles('thirdParty', experiment),
      loads: loads(experiment),
    };
  },
});
