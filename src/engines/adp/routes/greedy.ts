import { groupBy } from '../../../model/group-by.js';
import type { RouteTerms } from './route-terms.js';
import { addTo, byJob, type Convoy, finalValue, idleConvoys, offerGain, sendOn, unitsLeft } from './routes.js';

/** Pairs of a load and a truck elsewhere that the first plan may try. */
const MOST_TRIALS = 10_000_000;

/**
 * A first plan, in one sweep through time. An open load takes the trucks that stand at its origin. As its window
 * closes it takes any that have been idle for long enough to have come.
 */
export function greedyPlan(terms: RouteTerms): Convoy[] {
  const { instance, earliest, latest } = terms;
  const { loads, periods, locations } = instance;
  const plan = idleConvoys(terms);
  const left = unitsLeft(terms, plan);
  const arriving = groupBy(plan, ({ freeAt }) => freeAt);
  const worth = loads.map(({ ownReward, penalty }) => penalty + Math.max(...ownReward.map((cents) => cents ?? 0)));
  const ranked = [...loads.keys()].filter((load) => left[load] > 0).sort((a, b) => worth[b] - worth[a]);
  const [opening, closing] = [earliest, latest].map((period) => groupBy(ranked, (load) => period[load]));
  const standing = Array.from({ length: locations }, (): Convoy[] => []);
  const open = Array.from({ length: locations }, (): number[] => []);
  const reach = Math.ceil(MOST_TRIALS / Math.max(1, loads.length));
  let idle: Convoy[] = [];

  for (let period = 0; period < periods; period++) {
    const changed = new Set<number>();
    const arrive = (convoy: Convoy): void => {
      standing[convoy.place].push(convoy);
      if (convoy.source.kind !== 'offer') idle.push(convoy);
    };
    const send = (convoy: Convoy): void => {
      plan.push(convoy);
      if (convoy.freeAt <= period) arrive(convoy);
      else if (convoy.freeAt < periods) addTo(arriving, convoy.freeAt, convoy);
    };
    for (const convoy of arriving.get(period) ?? []) {
      arrive(convoy);
      changed.add(convoy.place);
    }
    for (const load of opening.get(period) ?? []) {
      open[loads[load].from].push(load);
      changed.add(loads[load].from);
    }
    for (const place of changed) {
      standing[place] = standing[place].filter(
        ({ count, source }) => count > 0 && (source.kind !== 'offer' || source.period === period),
      );
      open[place] = open[place].filter((load) => left[load] > 0 && latest[load] >= period);
      if (standing[place].length === 0) continue;
      for (const load of open[place].sort((a, b) => worth[b] - worth[a]))
        serve(terms, load, left, standing[place], send);
    }
    if (!closing.has(period)) continue;
    idle = idle.filter(({ count }) => count > 0);
    for (const load of closing.get(period) ?? []) serve(terms, load, left, idle, send, reach);
  }
  return plan.filter(({ count }) => count > 0);
}

/** Gives missed loads to trucks that have finished or never started, and to unused offers, while any gains by it. */
export function useIdleTrucks(terms: RouteTerms, start: readonly Convoy[], isPast: () => boolean): Convoy[] {
  const plan = start.map((convoy) => ({ ...convoy }));
  const left = unitsLeft(terms, plan);
  const missed = [...left.keys()].filter((load) => left[load] > 0).sort((a, b) => terms.latest[a] - terms.latest[b]);
  const isFree = ({ count, freeAt }: Convoy): boolean => count > 0 && freeAt < terms.instance.periods;
  for (let before = 0; before < plan.length; ) {
    before = plan.length;
    const own = plan.filter((convoy) => isFree(convoy) && convoy.source.kind !== 'offer');
    const offers = byJob(plan.filter(isFree), ({ source }) => source);
    const send = (convoy: Convoy): void => {
      plan.push(convoy);
      if (isFree(convoy)) own.push(convoy);
    };
    for (const load of missed) {
      if (isPast()) break;
      serve(terms, load, left, own, send);
      serve(terms, load, left, offers.get(load) ?? [], send);
    }
  }
  return plan.filter(({ count }) => count > 0);
}

/** Sends the convoys that gain most by taking a load next, of the first `reach`, while units are left. */
function serve(
  terms: RouteTerms,
  load: number,
  left: Float64Array,
  convoys: readonly Convoy[],
  send: (convoy: Convoy) => void,
  reach = Number.POSITIVE_INFINITY,
): void {
  const [origin, earliest, latest] = [terms.originOf[load], terms.earliest[load], terms.latest[load]];
  while (left[load] > 0) {
    let best: { convoy: Convoy; period: number; run: number } | undefined;
    let most = 0;
    for (let index = Math.min(reach, convoys.length) - 1; index >= 0; index--) {
      const convoy = convoys[index];
      const { source, freeAt } = convoy;
      if (convoy.count === 0 || freeAt > latest) continue;
      if (source.kind === 'offer') {
        if (offerGain(source, load) > most)
          [best, most] = [{ convoy, period: freeAt, run: -1 }, offerGain(source, load)];
        continue;
      }
      const own = terms.of(source.vehicleClass);
      if (own.firstGain[load] === Number.NEGATIVE_INFINITY) continue;
      const { runs, endings } = own;
      const row = runs.from(convoy.place);
      for (let run = row[origin]; run < row[origin + 1] && freeAt + runs.time[run] <= latest; run++) {
        const period = Math.max(earliest, freeAt + runs.time[run]);
        const ending = endings.value(terms.destination[load], period + terms.duration[load]);
        const gained = convoy.earned + runs.gain[run] + own.gain(load, period) + ending - finalValue(terms, convoy);
        if (gained > most) [best, most] = [{ convoy, period, run }, gained];
      }
    }
    if (best === undefined) return;
    const count = Math.min(left[load], best.convoy.count);
    left[load] -= count;
    send(sendOn(terms, best.convoy, count, load, best.period, best.run));
  }
}
