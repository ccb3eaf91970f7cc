import { z } from 'zod';
import type { Load } from '../model/formats/instance.js';
import { cost } from '../model/formats/schema-parts.js';
import * as market from './market.js';
import { periods, requireRoom, size } from './options.js';
import { costlyTrucks, variants, withVariants } from './variants.js';

const options = z.object({
  locations: size(2, 1000, 8, 'places where trips start and end'),
  periods: periods(480),
  depots: size(1, 26, 2, 'depots, each with a class of its own'),
  loads: size(0, 1_000_000, 40, 'trips to cover'),
  window: size(1, 100_000, 21, 'periods in a pickup window'),
  maxTravelTime: size(1, 10_000, 80, 'periods to cross the map'),
  penalty: cost.default(3000).describe('for a missed trip'),
  ...variants,
  ...costlyTrucks(1000, 'depot'),
});

/** Periods of loading and unloading. */
const HANDLING = { least: 10, most: 40 };

// Trips earn nothing, so the objective is minus the cost. Shifting trips within their windows saves whole trucks.
export const timetable = withVariants({
  name: 'timetable',
  description: 'trips with windows on a fine clock, to be covered with as few dear trucks as can be',
  options,
  generate({ options: o, random }) {
    const { periods } = o;
    const size = o.locations + o.depots;
    requireRoom({ ...o, locations: size, lanes: size * (size - 1), classes: o.depots, offers: 0 });

    const classes = market.classNames(o.depots);
    const depots = classes.map((name) => ({ name: `depot-${name}`, x: random(), y: random() }));
    const stops = market.drawPlaces('L', o.locations, random);
    const driving = (a: market.Place, b: market.Place): number =>
      Math.max(1, Math.ceil(market.drivingTime(a, b, o.maxTravelTime)));

    const drawLoad = (index: number): Load => {
      const from = random.pick(stops);
      const to = random.pick(stops.filter((stop) => stop !== from));
      // No trip opens before a truck could be there.
      const earliest = random.int(Math.min(o.maxTravelTime, periods - 1), periods - 1);
      return {
        id: `D${index}`,
        from: from.name,
        to: to.name,
        travelTime: driving(from, to) + random.int(HANDLING.least, HANDLING.most),
        earliest,
        latest: Math.min(periods - 1, earliest + o.window - 1),
        count: 1,
        ownReward: market.byClass(classes, () => 0),
        penalty: o.penalty,
      };
    };

    const places = [...depots, ...stops];
    return {
      periods,
      locations: market.namesOf(places),
      vehicleClasses: classes,
      lanes: market.pairs(places).map(([from, to]) => {
        const travelTime = driving(from, to);
        return { from: from.name, to: to.name, travelTime, emptyCost: market.byClass(classes, () => travelTime) };
      }),
      fleet: depots.map(({ name }, rank) => ({
        location: name,
        period: 0,
        vehicleClass: classes[rank],
        count: Math.ceil(o.loads / o.depots),
      })),
      loads: Array.from({ length: o.loads }, (_, index) => drawLoad(index)),
    };
  },
});
