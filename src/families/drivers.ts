import { z } from 'zod';
import * as market from './market.js';
import { loadsPerPeriod, periods, requireRoom, share, size } from './options.js';
import { costlyTrucks, variants, withVariants } from './variants.js';

const options = z.object({
  locations: size(2, 1000, 6, 'towns on the map'),
  periods: periods(16),
  trucks: size(1, 10_000, 12, 'trucks, each a class of its own'),
  loadsPerPeriod: loadsPerPeriod(2),
  permits: share(0.4, 'chance that a driver may carry a load'),
  maxWindow: size(1, 100_000, 2, 'most periods in a pickup window'),
  maxTravelTime: size(1, 1000, 4, 'periods to cross the map'),
  ...variants,
  ...costlyTrucks(60, 'home'),
});

// The relaxation pays for fractions of many trucks, so choosing which to use is the hard part.
export const drivers = withVariants({
  name: 'drivers',
  description: 'each truck is a class of its own, with a home, a cost and permits for only some loads',
  options,
  generate({ options: o, random }) {
    const { periods, loadsPerPeriod } = o;
    const lanes = o.locations * (o.locations - 1);
    requireRoom({ ...o, lanes, classes: o.trucks, loads: periods * loadsPerPeriod, offers: 0 });

    const classes = Array.from({ length: o.trucks }, (_, index) => `driver-${index}`);
    const towns = market.drawPlaces('L', o.locations, random);
    const locations = market.namesOf(towns);
    const length = (a: market.Place, b: market.Place): number => market.drivingTime(a, b, o.maxTravelTime);

    const drawLoad = (earliest: number): market.DrawnLoad => {
      const from = random.pick(towns);
      const to = random.pick(towns.filter((town) => town !== from));
      const rate = market.usualRate(length(from, to)) * random.uniform(0.7, 1.3);
      return {
        from: from.name,
        to: to.name,
        latest: earliest + random.int(0, o.maxWindow - 1),
        count: 1,
        ownReward: market.byClass(market.drawCarriers(classes, random, o.permits), () => rate),
        penalty: market.round(rate / 2),
      };
    };

    return {
      periods,
      locations,
      vehicleClasses: classes,
      lanes: market.pairs(towns).map(([from, to]) => market.laneOf(from.name, to.name, length(from, to), classes, 0)),
      fleet: classes.map((vehicleClass) => ({ location: random.pick(locations), period: 0, vehicleClass, count: 1 })),
      loads: market.drawTrade({ periods, loadsPerPeriod, drawLoad }, random).loads,
    };
  },
});
