import { z } from 'zod';
import type { Lane } from '../model/formats/instance.js';
import { CAPITALS, type Capital, roadKm } from './capitals.js';
import * as market from './market.js';
import { loadsPerPeriod, periods, requireRoom, share, size, trucks } from './options.js';
import { variants, withVariants } from './variants.js';

const options = z.object({
  locations: size(2, CAPITALS.length, CAPITALS.length, 'capitals, the largest first'),
  periods: periods(10),
  trucks: trucks(80),
  loadsPerPeriod: loadsPerPeriod(16),
  kmPerPeriod: size(50, 10_000, 700, 'kilometres driven in a period'),
  thirdParty: share(0.15, 'chance of an offer at a capital, period and class'),
  ...variants,
});

// Assumed, in reais. The classes are the dry van and the refrigerated one.
const CLASSES = ['dry', 'reefer'];
const EMPTY_PER_KM = [2.2, 2.7];
const HOLD_PER_PERIOD = [150, 200];
const rate = (km: number): number => 900 + 3.5 * km;

export const brazil = withVariants({
  name: 'brazil',
  description: 'the capitals of Brazil at about their road distances, with assumed prices and demand',
  options,
  generate({ options: o, random }) {
    const { periods, loadsPerPeriod } = o;
    const capitals = CAPITALS.slice(0, o.locations);
    const routes = market.pairs(capitals).map(([from, to]) => ({ from, to, km: roadKm(from, to) }));
    const loads = periods * loadsPerPeriod;
    requireRoom({ ...o, lanes: routes.length, classes: CLASSES.length, loads, offers: o.thirdParty });

    const locations = market.namesOf(capitals);
    const lane = ({ from, to, km }: (typeof routes)[number]): Lane => ({
      from: from.name,
      to: to.name,
      travelTime: Math.ceil(km / o.kmPerPeriod),
      emptyCost: market.byClass(CLASSES, (rank) => EMPTY_PER_KM[rank] * km),
    });
    // A gravity model in which large cities send more than they receive, so that return loads are scarce.
    const traffic = ({ from, to, km }: { from: Capital; to: Capital; km: number }): number =>
      (from.weight * Math.sqrt(to.weight)) / (500 + km);

    const drawLoad = (earliest: number): market.DrawnLoad => {
      const { from, to, km } = market.pickWeighted(routes, traffic, random);
      const chilled = random() < 0.3;
      return {
        from: from.name,
        to: to.name,
        latest: earliest + random.int(0, 2),
        count: random.int(1, 3),
        ...market.drawRewards(rate(km) * (chilled ? 1.3 : 1), chilled ? ['reefer'] : CLASSES, random),
        penalty: market.round(rate(km) * 0.15),
      };
    };

    const offers = { locations, classes: CLASSES, chance: o.thirdParty };
    return {
      periods,
      locations,
      vehicleClasses: [...CLASSES],
      lanes: routes.map(lane),
      holdCost: market.byClass(CLASSES, (rank) => HOLD_PER_PERIOD[rank]),
      fleet: market.drawFleet(o.trucks, { locations, classes: CLASSES, periods }, random),
      ...market.drawTrade({ periods, loadsPerPeriod, drawLoad, offers }, random),
    };
  },
});
