import { z } from 'zod';
import * as market from './market.js';
import { LOADS_PER_PERIOD, periods, requireRoom, share, size, TRUCKS } from './options.js';
import { variants, withVariants } from './variants.js';

const options = z.object({
  locations: size(2, 1000, 3, 'towns on the map'),
  periods: periods(7),
  classes: size(1, 26, 2, 'vehicle classes'),
  trucks: TRUCKS.optional().describe('own trucks (default: 10 a location, and at least 34)'),
  loadsPerPeriod: LOADS_PER_PERIOD.optional().describe('loads that open in a period (default: 2 a location)'),
  maxCount: size(1, 1_000_000, 4, 'most truckloads in one load'),
  maxWindow: size(1, 100_000, 3, 'most periods in a pickup window'),
  maxTravelTime: size(1, 1000, 4, 'periods to cross the map'),
  thirdParty: share(0.3, 'chance of an offer at a location, period and class'),
  penalty: z.number().min(0).default(20).describe('largest penalty for a missed load'),
  holdCost: z.number().min(0).default(0).describe('cost of waiting a period'),
  ...variants,
});

export const regional = withVariants({
  name: 'regional',
  description: 'towns on a map, with unbalanced trade, pickup windows, third parties and penalties',
  options,
  generate({ options: o, random }) {
    const { periods, loadsPerPeriod = 2 * o.locations, trucks = Math.max(34, 10 * o.locations) } = o;
    const lanes = o.locations * (o.locations - 1);
    requireRoom({ ...o, lanes, loads: periods * loadsPerPeriod, offers: o.thirdParty });

    const classes = market.classNames(o.classes);
    // Exports and imports are drawn apart, so that trade is unbalanced and trucks must run empty.
    const towns = Array.from({ length: o.locations }, (_, index) => ({
      name: `L${index}`,
      x: random(),
      y: random(),
      exports: random.uniform(0.2, 1),
      imports: random.uniform(0.2, 1),
    }));
    const locations = market.namesOf(towns);
    const length = (a: market.Place, b: market.Place): number => market.drivingTime(a, b, o.maxTravelTime);

    const drawLoad = (earliest: number): market.DrawnLoad => {
      const from = market.pickWeighted(towns, (town) => town.exports, random);
      const to = market.pickWeighted(towns, (town) => (town === from ? 0 : town.imports), random);
      const carriers = market.drawCarriers(classes, random);
      return {
        from: from.name,
        to: to.name,
        latest: earliest + random.int(0, o.maxWindow - 1),
        count: random.int(1, o.maxCount),
        ...market.drawRewards(market.usualRate(length(from, to)), carriers, random),
        penalty: market.round(o.penalty * random.uniform(0.25, 1)),
      };
    };

    const offers = { locations, classes, chance: o.thirdParty };
    return {
      periods,
      locations,
      vehicleClasses: classes,
      lanes: market.pairs(towns).map(([from, to]) => market.laneOf(from.name, to.name, length(from, to), classes)),
      holdCost: market.byClass(classes, () => o.holdCost),
      fleet: market.drawFleet(trucks, { locations, classes, periods }, random),
      ...market.drawTrade({ periods, loadsPerPeriod, drawLoad, offers }, random),
    };
  },
});
