/** The cost of what is not allowed. */
export const BARRED = -1;

/** Multi-depot vehicle scheduling: every trip is driven once, by a vehicle that leaves a depot and returns to it. */
export interface Problem {
  /** The vehicles of each depot. */
  fleets: number[];
  /** Of reaching a trip from a depot, and of returning from it: by depot, then trip. */
  out: Float64Array[];
  home: Float64Array[];
  /** Of driving one trip after another: by the earlier, then the later. */
  link: Float64Array[];
  /** For each trip, those that may follow it. */
  followers: number[][];
}

/** For each trip, the longest chain of trips that can precede it; or else trips that follow each other in a circle. */
export function depthsOf({ followers }: Problem): { depths: number[] } | { circle: number[] } {
  const depths = followers.map(() => 0);
  const unplaced = followers.map(() => 0);
  for (const later of followers) for (const next of later) unplaced[next]++;
  const placed = [...followers.keys()].filter((trip) => unplaced[trip] === 0);
  for (const trip of placed) {
    for (const next of followers[trip]) {
      depths[next] = Math.max(depths[next], depths[trip] + 1);
      if (--unplaced[next] === 0) placed.push(next);
    }
  }
  if (placed.length === followers.length) return { depths };

  // Every trip that is left follows another that is left, so a walk backwards must meet itself.
  const before = followers.map(() => -1);
  followers.forEach((later, trip) => {
    if (unplaced[trip] > 0) for (const next of later) before[next] = trip;
  });
  const walked = new Set<number>();
  let trip = unplaced.findIndex((count) => count > 0);
  for (; !walked.has(trip); trip = before[trip]) walked.add(trip);
  const backwards = [...walked];
  return { circle: backwards.slice(backwards.indexOf(trip)).reverse() };
}
