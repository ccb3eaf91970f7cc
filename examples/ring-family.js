// Towns on a one-way ring: haulbench compare --family ./examples/ring-family.js:towns=6 --count 5
import { z } from 'haulbench';

export default {
  name: 'ring',
  options: z.object({ towns: z.int().min(2).default(4), periods: z.int().min(1).default(8) }),
  generate({ options: { towns, periods }, seed, random }) {
    const locations = Array.from({ length: towns }, (_, index) => `T${index}`);
    const lanes = locations.map((from, index) => {
      return { from, to: locations[(index + 1) % towns], travelTime: 1, emptyCost: { van: 5 } };
    });
    const fleet = locations.map((location) => ({ location, period: 0, vehicleClass: 'van', count: 1 }));
    const loads = Array.from({ length: 2 * periods }, (_, index) => {
      const { from, to } = random.pick(lanes);
      const period = random.int(0, periods - 1);
      const terms = { count: random.int(1, 3), ownReward: { van: random.int(10, 30) }, penalty: 4 };
      return { id: `load-${index}`, from, to, earliest: period, latest: period, ...terms };
    });
    return { version: 1, name: `ring-${seed}`, periods, locations, vehicleClasses: ['van'], lanes, fleet, loads };
  },
};
