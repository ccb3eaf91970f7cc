import { z } from 'zod';
import * as market from './market.js';
import { periods, requireRoom, share, size, trucks } from './options.js';
import { variants, withVariants } from './variants.js';

const options = z.object({
  farms: size(1, 500, 5, 'growing regions, whose harvests ripen in turn'),
  ports: size(1, 100, 2, 'ports, where the crop goes and the fleet starts'),
  periods: periods(20),
  classes: size(1, 26, 2, 'vehicle classes'),
  trucks: trucks(50),
  peak: size(1, 1_000_000, 14, "truckloads a period at the height of a region's harvest"),
  backhaul: share(0.15, 'chance that a load goes back inland'),
  thirdParty: share(0.2, 'chance of an offer at a farm, period and class'),
  ...variants,
});

export const harvest = withVariants({
  name: 'harvest',
  description: 'one-way seasonal peaks from farms to ports: trucks return empty, and must be in place before each peak',
  options,
  generate({ options: o, random }) {
    const { periods } = o;
    const places = o.farms + o.ports;
    requireRoom({
      ...o,
      locations: places,
      lanes: places * (places - 1),
      loads: periods * o.farms,
      offers: (o.thirdParty * o.farms) / places,
    });

    const classes = market.classNames(o.classes);
    // The coast is at x = 0, and a unit of the map is a period of driving. The season moves along y.
    const ports = Array.from({ length: o.ports }, (_, index) => ({ name: `P${index}`, x: 0, y: random.uniform(0, 3) }));
    const farms = Array.from({ length: o.farms }, (_, index) => {
      const turn = (index + random()) / o.farms;
      return { name: `F${index}`, x: random.uniform(1, 2.5), y: 3 * turn, ripe: periods * (0.25 + 0.55 * turn) };
    });

    let drawn = 0;
    const drawLoad = (earliest: number): market.DrawnLoad => {
      const farm = farms[drawn++ % farms.length];
      const port = random.pick(ports);
      const inland = random() < o.backhaul;
      const season = inland ? 0 : Math.max(0, 1 - Math.abs(earliest - farm.ripe) / (periods / 5));
      // Freight is dearest at the peak, and cheap on the way back.
      const rate = market.usualRate(market.straightLine(farm, port)) * (inland ? 0.5 : 0.9 + 0.5 * season);
      return {
        from: (inland ? port : farm).name,
        to: (inland ? farm : port).name,
        latest: earliest + random.int(0, 2),
        count: Math.max(1, Math.round(o.peak * season * random.uniform(0.7, 1.3))),
        ...market.drawRewards(rate, market.drawCarriers(classes, random), random),
        penalty: market.round(random.uniform(3, 12)),
      };
    };

    const offers = { locations: market.namesOf(farms), classes, chance: o.thirdParty };
    return {
      periods,
      locations: market.namesOf([...ports, ...farms]),
      vehicleClasses: classes,
      lanes: market
        .pairs([...ports, ...farms])
        .map(([from, to]) => market.laneOf(from.name, to.name, market.straightLine(from, to), classes)),
      fleet: market.drawFleet(o.trucks, { locations: market.namesOf(ports), classes, periods }, random),
      ...market.drawTrade({ periods, loadsPerPeriod: o.farms, drawLoad, offers }, random),
    };
  },
});
