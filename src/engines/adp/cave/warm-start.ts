import type { ConcaveFunction } from '../concave.js';
import { bestValues } from '../pricing/bound.js';
import type { Pricer } from '../pricing/pricer.js';
import type { Search, Stop } from '../search.js';
import { periodSize } from '../stages.js';
import { type Lesson, train } from '../training.js';
import type { StagedLearner } from './staged-learner.js';

/**
 * Training starts afresh from each of these, since no one of them suits every instance. `steepness` is the fall of
 * the slopes for each truck, as a share of the typical gain; `step` and `spread` are those of the first lesson.
 */
const STARTS = [
  { steepness: 0.5, step: 0.05, spread: 1 },
  { steepness: 0.1, step: 0.2, spread: 0.5 },
  { steepness: 1, step: 0.15, spread: 1 },
  { steepness: 0.3, step: 0.2, spread: 0 },
];
/** The units on each side of the target over which the slopes fall. */
const REACH = 2;

export function trainWarm(
  learner: StagedLearner,
  pricer: Pricer,
  search: Search,
  iterations: number | undefined,
): Stop {
  const usual = STARTS.length * Math.round(Math.max(25, Math.min(100, 80_000 / periodSize(search.instance))));
  const total = iterations ?? usual;
  for (const [index, { steepness, step, spread }] of STARTS.entries()) {
    const passes = Math.ceil((total - search.iterations) / (STARTS.length - index));
    if (passes === 0) break;
    const lesson = (pass: number): Lesson => {
      const done = pass / passes;
      return { step: step * 0.3 ** done, width: 1, spread: spread + (1 - spread) * done };
    };
    centreAll(learner, pricer, steepness);
    const stop = train(learner, { iterations: passes, lesson }, search);
    if (stop !== 'iterations') return stop;
  }
  return 'iterations';
}

/** Centres every value function on the fractional plan that the prices induce. */
function centreAll(learner: StagedLearner, { network, market, shortlist, flow }: Pricer, steepness: number): void {
  const value = new Float64Array(network.sink + 1);
  bestValues(network, market.price, value);
  const bound = network.supply.slice();
  const left = network.demand.slice();
  const { locations, classes } = network.instance;
  const drop = steepness * network.typicalGain;
  let entry = 0;
  for (const { period, vehicleClass, own, jobs, jobValues, truckValues } of learner.stages) {
    const end = network.truckNode(period, own ? vehicleClass : classes + vehicleClass, locations);
    for (; entry < shortlist.size && shortlist.tail[entry] < end; entry++) {
      bound[shortlist.head[entry]] += flow[entry];
      left[shortlist.load[entry]] -= flow[entry];
    }
    truckValues.forEach((truckValue, destination) => {
      const { location, lead } = learner.truckValues.destinations.all[destination];
      const node = network.truckNode(period + lead, vehicleClass, location);
      centre(truckValue, value[node], bound[node], drop, Number.NEGATIVE_INFINITY);
    });
    jobValues.forEach(({ deferred }, job) => {
      const { load } = jobs[job];
      if (deferred) centre(deferred, market.price[load], Math.max(0, left[load]), drop, 0);
    });
  }
}

/** Slopes pass through `value` at `target`, and fall by `drop` a unit for a few units on each side of it. */
function centre(concave: ConcaveFunction, value: number, target: number, drop: number, least: number): void {
  const starts: number[] = [];
  const slopes: number[] = [];
  for (let unit = Math.max(0, Math.round(target) - REACH); unit < Math.round(target) + REACH; unit++) {
    starts.push(starts.length === 0 ? 0 : unit);
    slopes.push(Math.max(least, value + drop * (target - unit - 0.5)));
  }
  concave.assign(starts, slopes);
}
