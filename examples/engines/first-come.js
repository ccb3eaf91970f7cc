// A policy for `haulbench simulate`: each truck that stands ready takes the best-paying load at its location.
export default {
  name: 'first-come',

  policy(instance) {
    const terms = new Map(instance.loads.map((load) => [load.id, load]));
    return {
      decide({ period, trucks, loads }) {
        const loaded = [];
        for (const truck of trucks.filter((row) => row.period === period)) {
          const { location, vehicleClass } = truck;
          const gain = ({ load }) => {
            const { from, ownReward = {}, penalty } = terms.get(load);
            return from === location && Object.hasOwn(ownReward, vehicleClass) ? ownReward[vehicleClass] + penalty : 0;
          };
          for (const open of loads.filter((open) => gain(open) > 0).sort((a, b) => gain(b) - gain(a))) {
            const count = Math.min(truck.count, open.count);
            loaded.push({ load: open.load, period, vehicleClass, count });
            truck.count -= count;
            open.count -= count;
          }
        }
        return { loaded };
      },
    };
  },
};
