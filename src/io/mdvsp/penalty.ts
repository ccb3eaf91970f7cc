import { BARRED, type Problem } from './problem.js';

/** The dearest of some costs that are allowed, or 0. */
export function dearest(rows: readonly Float64Array[]): number {
  return rows.reduce((most, row) => row.reduce((a, b) => Math.max(a, b), most), 0);
}

function cheapest(row: Float64Array): number {
  return row.reduce((least, cost) => (cost === BARRED ? least : Math.min(least, cost)), Number.POSITIVE_INFINITY);
}

/**
 * A penalty so high that no optimal plan misses a trip, if any schedule drives them all. Where a plan misses one, either
 * a spare vehicle could drive it alone for less than the penalty, or every vehicle that could is on the road. Those
 * vehicles and the penalty then cost more than a whole schedule does.
 */
export function safePenalty(problem: Problem): number {
  const { fleets, out, home, link } = problem;
  const schedule = someScheduleCost(problem) ?? dearestScheduleCost(problem);
  const wholeFleet = fleets.map((vehicles, depot) => vehicles * (cheapest(out[depot]) + cheapest(home[depot])));
  let penalty = 0;
  for (const trip of link.keys()) {
    const able = [...fleets.keys()].filter((depot) => out[depot][trip] !== BARRED && home[depot][trip] !== BARRED);
    const onTheRoad = able.reduce((sum, depot) => sum + wholeFleet[depot], 0);
    penalty = able.reduce((most, depot) => Math.max(most, out[depot][trip] + home[depot][trip]), penalty);
    penalty = Math.max(penalty, schedule - onTheRoad);
  }
  return penalty + 1;
}

function dearestScheduleCost({ fleets, out, home, link }: Problem): number {
  const vehicles = Math.min(
    link.length,
    fleets.reduce((sum, fleet) => sum + fleet, 0),
  );
  return vehicles * (dearest(out) + dearest(home)) + link.reduce((sum, row) => sum + dearest([row]), 0);
}

/** Gives the fewest routes that cover the trips to the nearest depots with room. Undefined if that fails. */
function someScheduleCost(problem: Problem): number | undefined {
  const { out, home, link } = problem;
  const spare = [...problem.fleets];
  const { before, after } = pairTrips(problem);
  let total = 0;
  for (const first of [...link.keys()].filter((trip) => before[trip] < 0)) {
    let last = first;
    for (; after[last] >= 0; last = after[last]) total += link[last][after[last]];
    const costFrom = (depot: number): number => out[depot][first] + home[depot][last];
    const [nearest] = [...spare.keys()]
      .filter((depot) => spare[depot] > 0 && out[depot][first] !== BARRED && home[depot][last] !== BARRED)
      .sort((a, b) => costFrom(a) - costFrom(b));
    if (nearest === undefined) return undefined;
    spare[nearest]--;
    total += costFrom(nearest);
  }
  return total;
}

/** A largest matching of trips to followers, by breadth-first search for augmenting paths. -1 is no partner. */
function pairTrips({ followers }: Problem): { before: Int32Array; after: Int32Array } {
  const [before, after, reachedFrom] = [0, 1, 2].map(() => new Int32Array(followers.length).fill(-1));
  const findFree = (start: number): number => {
    const queue = [start];
    for (const trip of queue) {
      for (const next of followers[trip].filter((next) => reachedFrom[next] < 0)) {
        reachedFrom[next] = trip;
        if (before[next] < 0) return next;
        queue.push(before[next]);
      }
    }
    return -1;
  };
  for (const start of followers.keys()) {
    let next = findFree(start);
    // What a failed search reached stays a dead end until the matching changes.
    if (next < 0) continue;
    while (next >= 0) {
      const trip = reachedFrom[next];
      before[next] = trip;
      [next, after[trip]] = [after[trip], next];
    }
    reachedFrom.fill(-1);
  }
  return { before, after };
}
