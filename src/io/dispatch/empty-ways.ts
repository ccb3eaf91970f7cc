import FlatQueue from 'flatqueue';
import { net, type Terms } from '../../model/checker/terms.js';
import { type Instance, keyOf } from '../../model/formats/instance.js';
import { groupBy } from '../../model/group-by.js';

/** A way to run empty, by any number of lanes. `last` is the time of its last lane, which may outlast the horizon. */
interface Way {
  time: number;
  cents: number;
  last: number;
}

/** A lane, as seen from one of its ends. */
type Link = { place: string; neighbour: string; time: number; cents: number };

/** The fastest and the cheapest ways to and from a place, found when they are first asked for. */
export class EmptyWays {
  steps = 0;
  private readonly links = new Map<string, Map<string, Link[]>>();
  private readonly found = new Map<string, Map<string, Way[]>>();

  constructor(
    private readonly instance: Instance,
    private readonly terms: Terms,
  ) {}

  /** By the place at their other end. */
  around(place: string, vehicleClass: string, direction: 'to' | 'from'): Map<string, Way[]> {
    const key = keyOf(place, vehicleClass, direction);
    const known = this.found.get(key);
    if (known !== undefined) return known;
    const links = this.linksOf(vehicleClass, direction);
    const [fastest, cheapest] = [this.search(links, place, 'time'), this.search(links, place, 'cents')];
    const ways = new Map([...fastest].map(([end, way]) => [end, [way, cheapest.get(end) ?? way]]));
    this.found.set(key, ways);
    return ways;
  }

  private linksOf(vehicleClass: string, direction: 'to' | 'from'): Map<string, Link[]> {
    const key = keyOf(vehicleClass, direction);
    const known = this.links.get(key);
    if (known !== undefined) return known;
    const open = this.instance.lanes.flatMap((lane): Link | [] => {
      const amounts = this.terms.runEmpty(lane, vehicleClass);
      const neighbour = direction === 'to' ? lane.from : lane.to;
      return amounts ? { place: lane[direction], neighbour, time: lane.travelTime, cents: net(amounts) } : [];
    });
    const links = groupBy(open, ({ place }) => place);
    this.steps += this.instance.lanes.length;
    this.links.set(key, links);
    return links;
  }

  private search(links: Map<string, Link[]>, start: string, by: 'time' | 'cents'): Map<string, Way> {
    const sizeOf = (time: number, cents: number): number => (by === 'time' ? time : -cents);
    const stay = { time: 0, cents: 0, last: 0 };
    const ways = new Map([[start, stay]]);
    const queue = new FlatQueue<[string, Way]>();
    queue.push([start, stay], 0);
    for (let next = queue.pop(); next !== undefined; next = queue.pop()) {
      const [place, way] = next;
      if (way !== ways.get(place)) continue;
      for (const { neighbour, time: last, cents: cost } of links.get(place) ?? []) {
        this.steps++;
        const [time, cents, rival] = [way.time + last, way.cents + cost, ways.get(neighbour)];
        if (rival !== undefined && sizeOf(rival.time, rival.cents) <= sizeOf(time, cents)) continue;
        const longer = { time, cents, last };
        ways.set(neighbour, longer);
        queue.push([neighbour, longer], sizeOf(time, cents));
      }
    }
    return ways;
  }
}
