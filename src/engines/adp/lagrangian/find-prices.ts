import type { Network } from '../network/network.js';
import type { Search } from '../search.js';
import { certify } from './bound.js';
import { Cooling } from './cooling.js';

/** The share of the relaxation by which the bound may exceed it. With small steps it may prove a plan to the cent. */
const EXCESS = { usual: 7e-5, smallSteps: 5e-7 };
/**
 * Arcs looked at, in all, up to which prices are cooled beyond the usual in the hope of such a proof. Those last digits
 * take more rounds the longer the horizon, and each round is longer too.
 */
const WORK_ON_HOPE = 3e7;

/** Cools the prices, and gives the search the bound that they prove. It leaves half of the time for making a plan. */
export function findPrices(whole: Network, search: Search): Cooling {
  search.offerCertificate(certify(whole));
  const cooling = new Cooling(whole, search);
  tighten(cooling, search, search.halfway);
  return cooling;
}

/** Finishes the cooling if the plan is so near the bound that the last digits may prove it optimal. */
export function tightenForProof(cooling: Cooling, search: Search): void {
  if (search.objective >= cooling.bound - 2 * cooling.excess)
    tighten(cooling, search, search.deadline, usualShare(cooling));
}

/** Cools until the bound is within this share of the relaxation, or as far as is usual, and offers it to the search. */
export function tighten(cooling: Cooling, search: Search, deadline: number, share?: number): void {
  const least = share ?? usualShare(cooling);
  for (let next = share ?? EXCESS.usual; ; next /= 2) {
    cooling.coolTo(Math.max(next, least), deadline);
    if (next <= least || cooling.pricer.work > WORK_ON_HOPE) break;
  }
  search.offerCertificate(certify(cooling.whole, cooling.price));
}

export function usualShare({ steps }: Cooling): number {
  return steps.areSmall ? EXCESS.smallSteps : EXCESS.usual;
}
