import { z } from 'zod';
import type { Random } from '../model/random.js';
import * as market from './market.js';
import { loadsPerPeriod, periods, requireRoom, share, size, trucks } from './options.js';
import { variants, withVariants } from './variants.js';

const options = z.object({
  hubs: size(1, 100, 2, 'hubs, each joined to every other'),
  spokes: size(1, 100, 3, 'towns around each hub, joined to it alone'),
  periods: periods(12),
  classes: size(1, 26, 2, 'vehicle classes'),
  trucks: trucks(36),
  loadsPerPeriod: loadsPerPeriod(10),
  thirdParty: share(0.5, 'chance of an offer at a hub, period and class'),
  ...variants,
});

interface Leg {
  from: string;
  to: string;
  length: number;
  traffic: number;
  mostTruckloads: number;
}

/** A road's two directions share its traffic unevenly, so that trucks pile up at one end. */
function drawRoad(a: string, b: string, length: number, mostTruckloads: number, random: Random): Leg[] {
  const outward = random.uniform(0.05, 0.95);
  return [
    { from: a, to: b, length, traffic: outward, mostTruckloads },
    { from: b, to: a, length, traffic: 1 - outward, mostTruckloads },
  ];
}

export const hub = withVariants({
  name: 'hub',
  description: 'hub and spoke: few lanes, so an empty truck needs several legs to reach its next load',
  options,
  generate({ options: o, random }) {
    const { periods, loadsPerPeriod } = o;
    requireRoom({
      ...o,
      locations: o.hubs * (1 + o.spokes),
      lanes: o.hubs * (o.hubs - 1 + 2 * o.spokes),
      loads: periods * loadsPerPeriod,
      offers: o.thirdParty / (1 + o.spokes),
    });

    const classes = market.classNames(o.classes);
    const hubs = Array.from({ length: o.hubs }, (_, index) => `H${index}`);
    const spokesOf = (hub: string): string[] => Array.from({ length: o.spokes }, (_, index) => `${hub}-${index}`);
    const legs = hubs.flatMap((hub, index) => [
      ...hubs.slice(0, index).flatMap((other) => drawRoad(other, hub, random.uniform(1.5, 3), 8, random)),
      ...spokesOf(hub).flatMap((spoke) => drawRoad(hub, spoke, random.uniform(0.4, 1.4), 3, random)),
    ]);

    const drawLoad = (earliest: number): market.DrawnLoad => {
      const { from, to, length, mostTruckloads } = market.pickWeighted(legs, (leg) => leg.traffic, random);
      return {
        from,
        to,
        latest: earliest + random.int(0, 1),
        count: random.int(1, mostTruckloads),
        ...market.drawRewards(market.usualRate(length), market.drawCarriers(classes, random), random),
        penalty: market.round(random.uniform(5, 20)),
      };
    };

    const offers = { locations: hubs, classes, chance: o.thirdParty };
    return {
      periods,
      locations: [...hubs, ...hubs.flatMap(spokesOf)],
      vehicleClasses: classes,
      lanes: legs.map(({ from, to, length }) => market.laneOf(from, to, length, classes)),
      fleet: market.drawFleet(o.trucks, { locations: hubs, classes, periods }, random),
      ...market.drawTrade({ periods, loadsPerPeriod, drawLoad, offers }, random),
    };
  },
});
