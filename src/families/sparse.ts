import { z } from 'zod';
import * as market from './market.js';
import { loadsPerPeriod, periods, requireRoom, share, size, trucks } from './options.js';
import { variants, withVariants } from './variants.js';

const options = z.object({
  locations: size(2, 1000, 8, 'regions on the map'),
  periods: periods(20),
  classes: size(1, 26, 2, 'vehicle classes; each load needs one of them'),
  trucks: trucks(8),
  loadsPerPeriod: loadsPerPeriod(2),
  window: size(1, 100_000, 4, 'periods in a pickup window'),
  maxTravelTime: size(1, 1000, 6, 'periods to cross the map'),
  local: share(0.6, 'chance that a load stays within its region'),
  holdCost: z.number().min(0).default(1.5).describe('cost of waiting a period'),
  ...variants,
});

const OFFER_CHANCE = 0.02;
const LOCAL_LENGTH = 0.5;

// The relaxation is weak here because half a truck can take half a load early in its window, and the rest later.
export const sparse = withVariants({
  name: 'sparse',
  description: 'few loads, mostly single, on long trips with thin margins; the linear relaxation is weak',
  options,
  generate({ options: o, random }) {
    const { periods, loadsPerPeriod } = o;
    const lanes = o.locations * (o.locations - 1);
    requireRoom({ ...o, lanes, loads: periods * loadsPerPeriod, offers: OFFER_CHANCE });

    const classes = market.classNames(o.classes);
    const regions = market.drawPlaces('R', o.locations, random);
    const locations = market.namesOf(regions);
    const length = (a: market.Place, b: market.Place): number =>
      a === b ? LOCAL_LENGTH : Math.min(1, market.straightLine(a, b)) * o.maxTravelTime;

    const drawLoad = (earliest: number): market.DrawnLoad => {
      const from = random.pick(regions);
      const to = random() < o.local ? from : random.pick(regions.filter((region) => region !== from));
      return {
        from: from.name,
        to: to.name,
        latest: earliest + o.window - 1,
        count: random() < 0.85 ? 1 : 2,
        ...market.drawRewards(0.7 * market.usualRate(length(from, to)), [random.pick(classes)], random),
        penalty: 8,
      };
    };

    const offers = { locations, classes, chance: OFFER_CHANCE };
    return {
      periods,
      locations,
      vehicleClasses: classes,
      lanes: [
        ...locations.map((name) => ({ from: name, to: name, travelTime: 1 })),
        ...market.pairs(regions).map(([from, to]) => market.laneOf(from.name, to.name, length(from, to), classes)),
      ],
      holdCost: market.byClass(classes, () => o.holdCost),
      fleet: market.drawFleet(o.trucks, { locations, classes, periods }, random),
      ...market.drawTrade({ periods, loadsPerPeriod, drawLoad, offers }, random),
    };
  },
});
