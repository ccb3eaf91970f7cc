/** A fresh copy of the optimal plan of instances/example.json, with any changes. */
export function examplePlan(changes = {}) {
  return {
    version: 1,
    instance: 'example',
    engine: 'test',
    status: 'feasible',
    objective: 4,
    bound: null,
    loaded: [{ load: 'AB1', period: 1, vehicleClass: 'S', count: 2 }],
    outsourced: [{ load: 'AB1', period: 1, vehicleClass: 'T', count: 1 }],
    empty: [{ from: 'B', to: 'A', period: 0, vehicleClass: 'S', count: 2 }],
    missed: [{ load: 'AB1', count: 1 }],
    ...changes,
  };
}
