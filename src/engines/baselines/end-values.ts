import type { Instance, UncertainInstance } from '../../model/formats/instance.js';
import { IndexedInstance } from '../../model/indexed.js';
import type { Forecast } from '../../model/uncertain/forecast.js';
import { meanForecast } from '../../model/uncertain/scenario.js';
import { formulate, ownLegOf } from '../ilp/formulation.js';
import { relax, requireRoom } from './relax.js';

/** What a window's leavings are worth to the periods beyond it, in whole cents. */
export interface EndValues {
  /** A truck at each node of the instance. */
  trucks: number[];
  /** A unit of each load, over and above missing it. */
  loads: number[];
}

/** The mean over a forecast's futures, or without any those of mean demand. Null when the time is up. */
export function findEndValues(source: UncertainInstance, forecast: Forecast, deadline: number): EndValues | null {
  const means = meanForecast(source);
  const futures = Math.max(1, forecast.futures);
  const sums: EndValues = { trucks: [], loads: [] };
  const present = means.loads.map(() => 0);
  for (let future = 0; future < futures; future++) {
    const countOf = (load: number): number =>
      forecast.futures > 0 ? forecast.counts(load)[future] : forecast.expected(load);
    const loads = means.loads.map((terms, load) => ({ ...terms, count: countOf(load) }));
    const values = endValuesOf({ ...means, loads }, deadline);
    if (values === null) return null;
    for (const kind of ['trucks', 'loads'] as const) {
      sums[kind] = values[kind].map((value, at) => value + (sums[kind][at] ?? 0));
    }
    for (const [load, { count }] of loads.entries()) if (count > 0) present[load]++;
  }
  return {
    trucks: sums.trucks.map((sum) => Math.round(sum / futures)),
    loads: sums.loads.map((sum, load) => Math.round(sum / Math.max(1, present[load]))),
  };
}

/** From the duals of the whole horizon. */
function endValuesOf(forecast: Instance, deadline: number): EndValues | null {
  requireRoom(forecast, 'use rolling:end=free');
  const instance = new IndexedInstance(forecast);
  const { model, meanings } = formulate(instance);
  // The rows imply all other bounds, which would otherwise take a share of the duals.
  model.columns.forEach((column, at) => {
    if (meanings[at].kind !== 'added') column.upper = 2 * column.upper + 1;
  });
  const duals = relax(model, deadline)?.duals;
  if (duals === undefined) return null;
  const loads = instance.loads.map(({ count, penalty }, load) =>
    count === 0 ? 0 : Math.max(0, Math.round(duals[instance.nodes + load] + penalty)),
  );

  // A node that no truck visits may have any dual that is high enough. Its best route at the loads' prices is the least.
  const trucks = new Array<number>(instance.nodes).fill(Number.NEGATIVE_INFINITY);
  const latestFirst = [...meanings.keys()].sort((a, b) => meanings[b].period - meanings[a].period);
  for (const column of latestFirst) {
    const { kind, subject, period, vehicleClass } = meanings[column];
    const leg = ownLegOf(instance, meanings[column]);
    if (leg === undefined) continue;
    const saved = kind === 'loaded' ? instance.loads[subject].penalty - loads[subject] : 0;
    const onward = trucks[instance.node(leg.arrival, vehicleClass, leg.to)] ?? 0;
    const node = instance.node(period, vehicleClass, leg.from);
    trucks[node] = Math.max(trucks[node], model.columns[column].objective + saved + onward);
  }
  return { trucks: trucks.map((value) => (Number.isFinite(value) ? value : 0)), loads };
}
