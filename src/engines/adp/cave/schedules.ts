// How `adp` trains: from nothing, or from load prices.
import type { IndexedInstance } from '../../../model/indexed.js';
import type { Random } from '../../../model/random.js';
import { findPrices, tightenForProof } from '../lagrangian/find-prices.js';
import { eventNetwork } from '../network/events.js';
import type { Search, Stop } from '../search.js';
import { periodSize } from '../stages.js';
import { type Course, train } from '../training.js';
import { centreAll, type Guide, perturbed } from './centre.js';
import type { StagedLearner } from './staged-learner.js';

/** Passes: as many as look at so many arcs for each period, within limits. */
interface Effort {
  arcs: number;
  least: number;
  most: number;
}

/** `steepness` is the fall of the slopes for each truck, as a share of the typical gain. The rest is the first lesson. */
interface Start {
  steepness: number;
  step: number;
  spread: number;
}

const COLD = {
  effort: { arcs: 600_000, least: 200, most: 500 },
  /** The step of pass n is a / (a + n). */
  harmonic: 20,
  /** The first updates are as wide as this share of the trucks at a node. A dozen trucks get a width of 1. */
  width: 0.25,
  /** The shares of a cycle over which the width and the optimism fade. */
  narrowing: 0.5,
  sobering: 0.25,
  /** That of each cycle, in turn. */
  optimism: [0.5, 1, 0.25, 0.75, 0],
};
/** Where a period has few arcs, one poor choice is a wide gap and passes are cheap, so the schedule starts over often. */
const CYCLES = { periodSize: 150, count: 10, passes: 150 };

const WARM = {
  /** For each start. */
  effort: { arcs: 80_000, least: 25, most: 100 },
  /** The share of its first step that a start ends with. */
  fade: 0.3,
  /** No one of these suits every instance. */
  starts: [
    { steepness: 0.5, step: 0.05, spread: 1 },
    { steepness: 0.1, step: 0.2, spread: 0.5 },
    { steepness: 1, step: 0.15, spread: 1 },
    { steepness: 0.3, step: 0.2, spread: 0 },
  ],
};
/** A lesson goes back one period in a pass. Where a load takes this many periods, more passes teach nothing more. */
const FINE_CLOCK = { periodsOfALoad: 40, passes: 10 };
/** For a gap that stays wide. They are ever flatter and quick to learn, so they stray far from the prices. */
const FLAT_STARTS = {
  /** With more arcs in a period, a wide gap is CAVE's own. */
  periodSize: 3000,
  starts: Array.from({ length: 16 }, (_, index) => ({ steepness: 0.4 * 0.8 ** index, step: 0.7, spread: 1 })),
  /** The passes of each, as a share of a warm start's. */
  effort: 0.5,
};
/** Where periods are small and the gap is still wide: single passes from perturbed prices, and then cold cycles. */
const LAST_RESORT = { samples: 200, cycles: 5 };

function passesFor(instance: IndexedInstance, { arcs, least, most }: Effort): number {
  return Math.round(Math.max(least, Math.min(most, arcs / periodSize(instance))));
}

function hasFineClock({ loads }: IndexedInstance): boolean {
  return loads.reduce((sum, { travelTime }) => sum + travelTime, 0) > FINE_CLOCK.periodsOfALoad * loads.length;
}

/** Optional trucks may be all but unlimited, so they count only up to the number that could be busy all the time. */
export function likelyFleet({ fleet, optionalFleet, loads, periods }: IndexedInstance): number {
  const busy = loads.reduce((sum, { count, travelTime }) => sum + count * travelTime, 0) / periods;
  const optional = optionalFleet.reduce((sum, { count }) => sum + count, 0);
  return fleet.reduce((sum, count) => sum + count, Math.min(optional, busy));
}

/** Pure CAVE, which uses no prices. */
export function coldCourse(instance: IndexedInstance, passes: number | undefined): Course {
  const isSmall = periodSize(instance) < CYCLES.periodSize;
  const iterations = passes ?? (isSmall ? CYCLES.count * CYCLES.passes : passesFor(instance, COLD.effort));
  const cycle = isSmall ? Math.min(iterations, CYCLES.passes) : iterations;
  const trucks = likelyFleet(instance);
  const widest = Math.max(1, (COLD.width * trucks) / Math.max(1, instance.locations * instance.classes));
  return {
    iterations,
    lesson: (pass) => {
      const [turn, age] = [Math.floor(pass / cycle), pass % cycle];
      const done = age / cycle;
      return {
        step: COLD.harmonic / (COLD.harmonic + age),
        width: Math.round(widest ** Math.max(0, 1 - done / COLD.narrowing)),
        spread: done,
        optimism: COLD.optimism[turn % COLD.optimism.length] * Math.max(0, 1 - done / COLD.sobering),
      };
    },
  };
}

export function trainWarm(
  learner: StagedLearner,
  search: Search,
  random: Random,
  iterations: number | undefined,
): Stop {
  const { instance } = search;
  const cooling = findPrices(eventNetwork(instance), search);
  const usual = hasFineClock(instance) ? FINE_CLOCK.passes : passesFor(instance, WARM.effort);
  const size = periodSize(instance);
  const trainFrom = ({ steepness, step, spread }: Start, passes: number, guide: Guide = cooling): Stop => {
    if (passes > 0) centreAll(learner, cooling, steepness, guide);
    const lesson: Course['lesson'] = (pass) => {
      const done = pass / passes;
      return { step: step * WARM.fade ** done, width: 1, spread: spread + (1 - spread) * done };
    };
    return train(learner, { iterations: passes, lesson }, search);
  };

  function* starts(): Generator<Stop> {
    for (const [index, start] of WARM.starts.entries()) {
      const share = iterations === undefined ? usual : (iterations - search.iterations) / (WARM.starts.length - index);
      yield trainFrom(start, Math.ceil(share));
    }
    const goesOn = (limit: number): boolean => iterations === undefined && size < limit && search.isLoose;
    for (const start of FLAT_STARTS.starts) {
      if (goesOn(FLAT_STARTS.periodSize)) yield trainFrom(start, Math.ceil(FLAT_STARTS.effort * usual));
    }
    for (let sample = 0; sample < LAST_RESORT.samples && goesOn(CYCLES.periodSize); sample++) {
      yield trainFrom({ steepness: 0, step: 0, spread: 1 }, 1, perturbed(instance, cooling.price, random));
    }
    if (!goesOn(CYCLES.periodSize)) return;
    learner.startFlat();
    yield train(learner, coldCourse(instance, LAST_RESORT.cycles * CYCLES.passes), search);
  }

  for (const stop of starts()) if (stop !== 'iterations') return stop;
  tightenForProof(cooling, search);
  return search.reasonToStop() ?? 'iterations';
}
