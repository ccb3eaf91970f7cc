import fc, { type Arbitrary } from 'fast-check';
import type { ByClass, Instance, Lane, Load, Vehicles } from '../../model/formats/instance.js';
import { parseInstance } from '../../model/formats/instance-schema.js';
import { exceededLimits } from '../../model/formats/limits.js';
import { fromCents } from '../../model/money.js';
import { AMBIGUOUS_NAMES, AWKWARD_NAMES, MONEY_CORNERS, SHAPE_CORNERS, slowLanesAreFree } from './corners.js';
import {
  countedRows,
  dropRepeatedRows,
  type Edit,
  edited,
  NAME_KINDS,
  type NameKind,
  omitEmptyFields,
  plainName,
  rename,
} from './edits.js';

type Range = readonly [least: number, most: number];
type Shape = Record<
  'periods' | 'locations' | 'classes' | 'loads' | 'fleet' | 'offers' | 'count' | 'slack' | 'travelTime' | 'reward',
  Range
>;

const TINY: Shape = {
  periods: [2, 5],
  locations: [2, 3],
  classes: [1, 2],
  loads: [1, 5],
  fleet: [1, 3],
  offers: [0, 4],
  count: [1, 3],
  slack: [0, 2],
  travelTime: [1, 3],
  reward: [-500, 6000],
};
/** Single trucks that compete for single loads with wide windows, which is what makes a relaxation fractional. */
const CONTESTED: Shape = {
  ...TINY,
  periods: [6, 8],
  locations: [3, 4],
  loads: [8, 10],
  fleet: [1, 2],
  offers: [0, 1],
  count: [1, 1],
  slack: [3, 8],
  travelTime: [1, 1],
  reward: [2000, 6000],
};
/** Few loads on a fine clock, where most periods see no event and trucks cross the map in several legs. */
const SCATTERED: Shape = {
  ...TINY,
  periods: [8, 16],
  locations: [4, 5],
  loads: [2, 6],
  fleet: [1, 2],
  count: [1, 2],
  slack: [0, 6],
  travelTime: [1, 5],
};
/** Dear loads that soon close, for `slowLanesAreFree`. */
const HURRIED: Shape = { ...CONTESTED, periods: [4, 5], locations: [4, 5], loads: [4, 6], slack: [0, 1] };
/** Too large for the brute-force search, and small enough for every solver. */
const SMALL: Shape = {
  ...TINY,
  periods: [5, 8],
  locations: [3, 4],
  classes: [1, 3],
  loads: [8, 16],
  fleet: [2, 5],
  offers: [0, 6],
  slack: [0, 3],
  travelTime: [1, 2],
};

const within = ([min, max]: Range): Arbitrary<number> => fc.integer({ min, max });
const money = (cents: Range): Arbitrary<number> => within(cents).map(fromCents);
const listOf = <T>(item: Arbitrary<T>, [minLength, maxLength]: Range): Arbitrary<T[]> =>
  fc.array(item, { minLength, maxLength, size: 'max' });
const sometimes = <T>(percent: number, value: Arbitrary<T>, otherwise: T): Arbitrary<T> =>
  fc.oneof({ weight: percent, arbitrary: value }, { weight: 100 - percent, arbitrary: fc.constant(otherwise) });
/** A list of this one value, or else an empty one. */
const oneOrNone = <T>(percent: number, value: Arbitrary<T>): Arbitrary<T[]> =>
  sometimes(
    percent,
    value.map((one) => [one]),
    [],
  );
const named = (kind: NameKind, count: Range): Arbitrary<string[]> =>
  within(count).map((length) => Array.from({ length }, (_, index) => plainName(kind, index)));

function byClass(classes: string[], percent: number, cents: Range): Arbitrary<ByClass> {
  const entry = (name: string) => oneOrNone(percent, fc.tuple(fc.constant(name), money(cents)));
  return fc.tuple(...classes.map(entry)).map((entries) => Object.fromEntries(entries.flat()));
}

/** Most lanes exist, and the first always does, so that there is one for a load. */
function lanesOf(shape: Shape, locations: string[], classes: string[]): Arbitrary<Lane[]> {
  const pairs = locations.flatMap((from) => locations.filter((to) => to !== from).map((to) => ({ from, to })));
  const terms = fc.record({ travelTime: within(shape.travelTime), emptyCost: byClass(classes, 75, [0, 2000]) });
  const laneOf = (pair: Pick<Lane, 'from' | 'to'>): Arbitrary<Lane> => terms.map((lane) => ({ ...pair, ...lane }));
  const lanes = pairs.map((pair, index) => oneOrNone(index === 0 ? 100 : 85, laneOf(pair)));
  return fc.tuple(...lanes).map((some) => some.flat());
}

function loadsOf(shape: Shape, periods: number, lanes: Lane[], classes: string[]): Arbitrary<Load[]> {
  const load = fc.record({
    lane: fc.constantFrom(...lanes),
    middle: within([0, periods - 1]),
    slack: within(shape.slack),
    count: within(shape.count),
    ownReward: byClass(classes, 80, shape.reward),
    thirdPartyReward: byClass(classes, 70, [-1000, 3000]),
    penalty: sometimes(75, money([0, 3000]), 0),
  });
  return listOf(load, shape.loads).map((loads) =>
    loads.map(({ lane: { from, to }, middle, slack, ...terms }, index) => {
      const earliest = Math.max(0, middle - Math.floor(slack / 2));
      const latest = Math.min(periods - 1, earliest + slack);
      return { id: plainName('load', index), from, to, earliest, latest, ...terms };
    }),
  );
}

function ordinary(shape: Shape): Arbitrary<Instance> {
  const frame = [
    within(shape.periods),
    named('location', shape.locations),
    named('vehicleClass', shape.classes),
  ] as const;
  return fc.tuple(...frame).chain(([periods, locations, vehicleClasses]) => {
    const anyPeriod = within([0, periods - 1]);
    const vehicles = (period: Arbitrary<number>): Arbitrary<Vehicles> =>
      fc.record({
        location: fc.constantFrom(...locations),
        period,
        vehicleClass: fc.constantFrom(...vehicleClasses),
        count: within(shape.count),
      });
    return lanesOf(shape, locations, vehicleClasses).chain((lanes) =>
      fc
        .record({
          holdCost: byClass(vehicleClasses, 50, [0, 600]),
          fleet: listOf(vehicles(sometimes(35, anyPeriod, 0)), shape.fleet),
          thirdParty: listOf(vehicles(anyPeriod), shape.offers),
          loads: loadsOf(shape, periods, lanes, vehicleClasses),
        })
        .map((rest): Instance => ({ version: 1, name: 'case', periods, locations, vehicleClasses, lanes, ...rest })),
    );
  });
}

const detours = ordinary(HURRIED).map((instance) => edited(instance, slowLanesAreFree));

const awkwardNames: Arbitrary<Edit[]> = fc
  .oneof(fc.constantFrom(...AWKWARD_NAMES), fc.constantFrom(...AMBIGUOUS_NAMES))
  .chain((names) => fc.shuffledSubarray(names, { minLength: names.length }))
  .map((names) => NAME_KINDS.map((kind) => rename(kind, (index) => names[index] ?? plainName(kind, index))));

const twists: Arbitrary<Edit[]> = fc
  .tuple(
    sometimes(40, fc.subarray(Object.values(SHAPE_CORNERS), { minLength: 1, maxLength: 2 }), []),
    sometimes(35, fc.subarray(Object.values(MONEY_CORNERS), { minLength: 1, maxLength: 1 }), []),
    sometimes(45, awkwardNames, []),
    sometimes<Edit[]>(50, fc.constant([omitEmptyFields]), []),
  )
  .map((groups) => groups.flat());

const shapes = fc.oneof(...[TINY, TINY, CONTESTED, SCATTERED, SMALL].map(ordinary), detours);

/** Each optional term, or none of it, for an ordinary instance. Amounts are near those of its moves, so that they decide. */
function termsFor({ periods, locations, vehicleClasses, loads }: Instance): Arbitrary<Edit[]> {
  const place = { location: fc.constantFrom(...locations), vehicleClass: fc.constantFrom(...vehicleClasses) };
  const endValue = listOf(fc.record({ ...place, value: money([-5000, 5000]) }), [1, 6]);
  const period = sometimes(50, within([0, periods - 1]), 0);
  const optionalFleet = listOf(
    fc.record({ ...place, period, count: within([1, 2]), cost: sometimes(90, money([0, 6000]), 0) }),
    [1, 2],
  );
  const lateness = fc.tuple(
    ...loads.map(({ latest }) =>
      sometimes<Partial<Load>>(
        70,
        fc.record({
          lateCost: money([0, 1500]),
          due: sometimes<number | undefined>(50, within([0, latest]), undefined),
        }),
        {},
      ),
    ),
  );
  const maybe = <T>(term: Arbitrary<T>, add: (draft: Instance, term: T) => unknown): Arbitrary<Edit> =>
    sometimes<Edit>(
      60,
      term.map((drawn) => (draft) => add(draft, structuredClone(drawn))),
      () => {},
    );
  return fc.tuple(
    maybe(endValue, (draft, endValue) => Object.assign(draft, { endValue })),
    // They take the place of a row of the fleet, which keeps the brute-force search within reach.
    maybe(optionalFleet, (draft, optionalFleet) =>
      Object.assign(draft, { optionalFleet, fleet: draft.fleet.slice(1) }),
    ),
    maybe(lateness, (draft, terms) => draft.loads.map((load, index) => Object.assign(load, terms[index]))),
    fc.constant(dropRepeatedRows),
  );
}

/** Counts from 10⁴ to 10⁸, with a few small ones among them, where a solver's tolerances hide whole trucks. */
const largeCounts: Arbitrary<Edit> = fc
  .tuple(within([4, 7]), listOf(sometimes(85, within([1e7, 1e8]), 0), [23, 23]))
  .map(([digits, sizes]) => (draft) => {
    countedRows(draft).forEach((row, index) => {
      if (row.count > 0) row.count = Math.floor(sizes[index % sizes.length] / 10 ** (7 - digits)) || row.count;
    });
  });

function casesOf(drawn: Arbitrary<[Instance, Edit[]]>): Arbitrary<Instance> {
  const drafts = drawn.map(([instance, edits]) => edited(instance, ...edits));
  const allowed = drafts.filter((draft) => exceededLimits(draft).length === 0);
  return fc.noShrink(fc.noBias(allowed.map((draft) => parseInstance(draft, 'generated instance'))));
}

/** Valid instances, from ordinary ones to the corners of the model. `shrink.ts` makes them smaller. */
export const instances: Arbitrary<Instance> = casesOf(fc.tuple(shapes, twists));

/** Those, and with them the model's optional terms and large counts, which a plug-in need not know. */
export const instancesWithAllTerms: Arbitrary<Instance> = casesOf(
  shapes.chain((instance) =>
    fc
      .tuple(sometimes(80, termsFor(instance), []), twists, oneOrNone(10, largeCounts))
      .map((edits): [Instance, Edit[]] => [instance, edits.flat()]),
  ),
);
