import { show } from '../../../model/errors.js';
import type { ByClass, Lane } from '../../../model/formats/instance.js';
import { groupBy } from '../../../model/group-by.js';
import { roundToCent } from '../../../model/money.js';
import { counted, firstFew } from '../../../model/wording.js';
import type { Account } from '../account.js';
import { addTo } from '../collections.js';
import type { Frame } from '../frame.js';
import { periodsIn } from '../pace.js';
import { asLabel } from '../settings.js';
import { SOURCES, type Source, UNCONNECTED } from './roads.js';

const MOST_NAMED = 20;
const WORST_PATHS = 3;

const SOURCE_WORDS: Record<Source, string> = {
  file: 'from the file of distances',
  orders: "from the median of the orders' distances",
  opposite: 'from the opposite direction',
  others: 'from orders that are left out',
  'great circle': 'from the great circle',
  path: 'from the shortest path over known pairs',
};

export const sameFor = (classes: readonly string[], money: number): ByClass =>
  Object.fromEntries(classes.map((name) => [name, money]));

/** A lane for each pair of locations that the roads connect. */
export function lanesAmong(
  { roads, places, unit, pace, timeline, locations }: Frame,
  classes: readonly string[],
  emptyCost: number,
  account: Account,
): Lane[] {
  const lanes: Lane[] = [];
  const sources = new Map<Source, number>();
  const islandOf = new Map<string, string>();
  const touching: string[] = [];
  const paths = { count: 0, longest: [] as { origin: number; destination: number; distance: number }[] };
  for (const [origin, from] of locations.names) {
    if (!islandOf.has(from)) islandOf.set(from, from);
    for (const [destination, to] of locations.names) {
      const distance = origin === destination ? UNCONNECTED : roads.between(origin, destination);
      if (distance === UNCONNECTED) continue;
      const source = roads.sourceOf(origin, destination);
      addTo(sources, source, 1);
      if (!islandOf.has(to)) islandOf.set(to, from);
      if (distance === 0 && (source === 'file' || source === 'orders')) touching.push(`${show(from)} to ${show(to)}`);
      // Paths over a file's own roads are what it was given for.
      if (source === 'path' && !(roads.isListed(origin) && roads.isListed(destination))) {
        paths.count++;
        if (from < to && distance > (paths.longest[WORST_PATHS - 1]?.distance ?? 0)) {
          paths.longest = [...paths.longest, { origin, destination, distance }]
            .sort((a, b) => b.distance - a.distance)
            .slice(0, WORST_PATHS);
        }
      }
      const cost = sameFor(classes, roundToCent(emptyCost * distance));
      const travelTime = periodsIn(pace.empty(distance), timeline.period);
      lanes.push({ from, to, travelTime, emptyCost: cost, distance: asLabel(distance) });
    }
  }

  const used = SOURCES.filter((source) => sources.has(source));
  const shares = used.map((source) => `${sources.get(source)?.toLocaleString('en-US')} ${SOURCE_WORDS[source]}`);
  if (shares.length > 0) account.assume(`the lanes' distances: ${shares.join('; ')}`);
  if (paths.count > lanes.length / 2) {
    const worst = paths.longest.map(({ origin, destination, distance }) => {
      const [from, to, ...stops] = [origin, destination, ...roads.stopsBetween(origin, destination)].map(places.shown);
      return `${from} to ${to} is ${Math.round(distance).toLocaleString('en-US')} ${unit} by way of ${firstFew(stops, 3)}`;
    });
    const share = `${paths.count.toLocaleString('en-US')} of the ${counted(lanes.length, 'empty distance')}`;
    account.warn(
      `${share} are paths through other loads, and may be far too long: ${worst.join('; ')}; --country CODE, --places FILE or --distances FILE gives better ones`,
    );
  }
  if (touching.length > 0)
    account.warn(`the distance is given as 0, so an empty move is free, from ${firstFew(touching)}`);
  const [main, ...islands] = [...groupBy(locations.names.values(), (name) => islandOf.get(name)).values()].sort(
    (a, b) => b.length - a.length,
  );
  if (islands.length > 0) {
    const [apart, others] = [firstFew(islands.flat().map(show), MOST_NAMED), firstFew(main.map(show), 3)];
    account.warn(
      `these places stay unconnected, with no distance to ${others}: ${apart}; --distances, --places or --country can add one`,
    );
  }
  return lanes;
}
