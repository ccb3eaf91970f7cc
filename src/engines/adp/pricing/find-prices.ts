import type { Search } from '../search.js';
import { periodSize } from '../stages.js';
import { certify } from './bound.js';
import type { Network } from './network.js';
import { Pricer, type Scope } from './pricer.js';
import { thin } from './thin.js';

// Heats are temperatures as shares of the typical gain. The bound's excess over the relaxation falls in step with them.
const HOT = 0.1;
/** Prices are now good enough to tell which empty moves are hopeless. */
const THINNING = 0.02;
const COLD = 1e-4;
/** Small instances go on to this, where the bound can prove a plan optimal to the cent. */
const FROZEN = 1e-6;
const LARGEST_FROZEN_PERIOD = 500;

const COOLING = 0.85;
const PASSES = 30;
/** Rounds at one temperature while prices still move by more than a temperature each. */
const MOST_ROUNDS = 6;

/**
 * Finds load prices by cooling, and gives the search the best bound that they prove on the way. Returns the last
 * pricer, whose flow is close to an optimum of the relaxation. It leaves half of the time for making a plan.
 */
export function findPrices(whole: Network, search: Search): Pricer {
  const deadline = (Date.now() + search.deadline) / 2;
  const loads = Int32Array.from(whole.instance.loads.keys()).filter((load) => whole.demand[load] > 0);
  const scope: Scope = { first: 0, end: whole.sink, loads, elsewhere: new Float64Array(whole.noLoad) };
  const cool = (pricer: Pricer, from: number, to: number, cooling = COOLING): void => {
    for (let heat = from; heat > to; heat *= cooling) {
      for (let round = 0; round < MOST_ROUNDS && !search.isPast(deadline); round++) {
        if (pricer.round(scope, whole.temperature(heat), PASSES) < 1) break;
      }
      search.report();
    }
    search.offerCertificate(certify(whole, pricer.market.price));
  };

  const rough = new Pricer(whole);
  // A price moves a few temperatures in a round, so a gain far above the typical one needs a hotter start.
  const hottest = (HOT * whole.largestGain) / whole.typicalGain / 4;
  if (hottest > HOT) cool(rough, hottest, HOT, 0.5);
  cool(rough, HOT, THINNING);
  if (search.isPast(deadline)) return rough;

  const fine = new Pricer(thin(whole, rough.market.price), rough.market.price);
  cool(fine, THINNING, COLD);
  if (periodSize(whole.instance) <= LARGEST_FROZEN_PERIOD) cool(fine, COLD, FROZEN);
  return fine;
}
