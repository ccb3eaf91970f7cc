import { groupBy } from '../../../model/group-by.js';
import type { Random } from '../../../model/random.js';
import type { Search } from '../search.js';
import type { Generation } from './generation.js';
import type { Haul, Stand } from './hauls.js';
import { type Convoy, sendOn } from './routes.js';

const ROUNDING = {
  /** A flow this close under a whole number counts as that number, and one under `least` as none. */
  tolerance: 0.1,
  least: 0.03,
  /** A haul with less adds nothing to a load's other departures. */
  unused: 0.001,
  /** A turn rounds up this share of the fractions, and at most this share of all the hauls of the plan. */
  ofFractions: 0.05,
  ofPlan: 1 / 120,
};
const REPRICING = {
  /** Prices have settled when the master lacks fewer temperatures, and no load is further out of balance. */
  lacking: 100,
  imbalance: 0.3,
  mostLooks: 30,
};

/** A dive is to end within this share of the time left. While it lags, it rounds this many times as fast. */
const HURRY = { time: 0.7, lead: 0.95, haste: 5 };

/** A load that a convoy could take next, with the trucks that the fractional plan has doing so. */
interface Candidate {
  convoy: Convoy;
  hauls: Haul[];
  trucks: number;
}

/**
 * Diving with column generation: commit the next loads of which the fractional plan is surest, price the rest of the
 * horizon again, and repeat. A truck is committed to a load together with the run to it, and never to standing idle.
 * So the size of the fleet stays open to the end.
 */
export class RouteDive {
  /** By stand, in the order in which they leave: the hauls in use, with their trucks that are not committed yet. */
  private used = new Map<Stand, Haul[]>();
  private open = new Map<Haul, number>();

  constructor(
    private readonly generation: Generation,
    private readonly search: Search,
    private readonly random: Random,
    private readonly noise: number,
  ) {}

  /** Out of time, it returns the routes as far as they have come. Offers are left unused. */
  run(): Convoy[] {
    const { generation, search } = this;
    const started = Date.now();
    let [all, open] = [0, 0];
    while (!search.isPast()) {
      // The early turns are the dear ones, since the master shrinks.
      const due = HURRY.time * Math.sqrt(1 - (HURRY.lead * open) / Math.max(1, all));
      const haste = all > 0 && search.isPast(started + due * (search.deadline - started)) ? HURRY.haste : 1;
      this.reprice(haste);
      const { convoys, master } = generation;
      open = master.hauls.reduce((sum, { flow }) => sum + flow, 0);
      all = Math.max(all, open);
      const before = convoys.length;
      this.commitSome(Math.ceil(haste * ROUNDING.ofPlan * all), haste * ROUNDING.ofFractions);
      if (convoys.length === before) break;
      generation.convoys = convoys.filter(({ count }) => count > 0);
      generation.generate();
    }
    return generation.convoys;
  }

  /** It looks at least once, whatever the time, since there is no master before that. */
  private reprice(haste: number): void {
    const { generation, search } = this;
    for (let looks = 1; ; looks++) {
      generation.look(search.deadline);
      const { lacking, imbalance, temperature } = generation;
      const isSettled = lacking < REPRICING.lacking * temperature && imbalance < REPRICING.imbalance;
      if (isSettled || looks >= REPRICING.mostLooks / haste || search.isPast()) return;
    }
  }

  /** Commits the whole flows, and then some of the fractions, nearest to whole first. */
  private commitSome(quota: number, share: number): void {
    const { convoys, master } = this.generation;
    const hauls = master.hauls.filter(({ flow }) => flow > ROUNDING.unused);
    this.used = groupBy(hauls, ({ stand }) => stand);
    this.open = new Map(hauls.map((haul) => [haul, haul.flow]));
    // The loop reaches the convoys that it adds, so a truck follows a whole route to its end.
    for (const convoy of convoys) {
      for (const each of this.candidates(convoy)) this.commit(each, Math.floor(each.trucks + ROUNDING.tolerance));
    }
    const fractions = convoys
      .flatMap((convoy) => this.candidates(convoy))
      .filter(({ trucks }) => trucks > ROUNDING.least)
      .map((each) => ({ ...each, priority: each.trucks + this.noise * this.random() }))
      .sort((a, b) => b.priority - a.priority);
    let todo = Math.min(quota, share * fractions.reduce((sum, { trucks }) => sum + trucks, 0));
    for (const { convoy, hauls, trucks } of fractions) {
      const now = this.candidates(convoy).find((each) => each.hauls[0].load === hauls[0].load);
      if (now === undefined || now.trucks < (1 - ROUNDING.tolerance) * trucks) continue;
      this.commit(now, 1);
      if (--todo <= 0) return;
    }
  }

  /** The departures of a load count together, and for no more trucks than wait at the stand until then. */
  private candidates(convoy: Convoy): Candidate[] {
    const { terms, pool, left, waiting } = this.generation;
    if (convoy.count === 0 || convoy.freeAt >= terms.instance.periods || convoy.source.kind === 'offer') return [];
    const stand = pool.standOf(convoy);
    const found = new Map<number, Candidate>();
    let [index, room] = [stand.indexAt(convoy.freeAt), convoy.count];
    for (const haul of this.used.get(stand) ?? []) {
      if (haul.leaves < convoy.freeAt || left[haul.load] === 0) continue;
      for (; stand.periods[index + 1] <= haul.leaves; index++)
        room = Math.min(room, waiting[stand.nodes[index]] ?? room);
      if (room < ROUNDING.least) break;
      const candidate = found.get(haul.load) ?? { convoy, hauls: [], trucks: 0 };
      found.set(haul.load, candidate);
      candidate.hauls.push(haul);
      candidate.trucks = Math.max(candidate.trucks, Math.min(room, candidate.trucks + this.openOn(haul)));
    }
    return [...found.values()];
  }

  /** The trucks make the likeliest run, and take the load as early as they can. */
  private commit({ convoy, hauls }: Candidate, wanted: number): void {
    const { terms, left, waiting, convoys } = this.generation;
    const { stand, load, run, leaves } = hauls.reduce((a, b) => (this.openOn(b) > this.openOn(a) ? b : a));
    const count = Math.min(wanted, convoy.count, left[load]);
    if (count === 0) return;
    for (let index = stand.indexAt(convoy.freeAt); stand.periods[index + 1] <= leaves; index++) {
      waiting[stand.nodes[index]] -= count;
    }
    const total = hauls.reduce((sum, haul) => sum + this.openOn(haul), 0);
    for (const haul of hauls) this.open.set(haul, this.openOn(haul) * Math.max(0, 1 - count / total));
    left[load] -= count;
    const period = Math.max(terms.earliest[load], convoy.freeAt + stand.own.runs.time[run]);
    convoys.push(sendOn(terms, convoy, count, load, period, run));
  }

  private openOn(haul: Haul): number {
    return this.open.get(haul) ?? 0;
  }
}
