import type { IndexedInstance } from '../../../model/indexed.js';

/** For each location, the nearest few in rising order. It is its own nearest, and those without a lane to it come last. */
export function nearestLocations({ locations, lanes }: IndexedInstance, most: number): number[][] {
  const joined = Array.from({ length: locations }, (_, location) => [{ location, travelTime: 0 }]);
  for (const { from, to, travelTime } of lanes) {
    joined[from].push({ location: to, travelTime });
    joined[to].push({ location: from, travelTime });
  }
  return joined.map((others) => {
    const near = new Set(others.sort((a, b) => a.travelTime - b.travelTime).map(({ location }) => location));
    for (let location = 0; location < locations && near.size < most; location++) near.add(location);
    return [...near].slice(0, most).sort((a, b) => a - b);
  });
}
