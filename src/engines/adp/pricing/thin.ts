import { bestValues } from './bound.js';
import { Network } from './network.js';

/** A node keeps this many of its best empty moves, and any other within this share of a typical gain of its value. */
const ALWAYS = 6;
const MARGIN = 0.3;

/** The network without the empty moves that these prices show to be hopeless, which on a large map are most. */
export function thin(whole: Network, price: Float64Array): Network {
  const { sink, firstArc, head, load, gain, noLoad, typicalGain } = whole;
  const value = new Float64Array(sink + 1);
  bestValues(whole, price, value);
  const kept = new Uint8Array(whole.arcs).fill(1);
  const worth = (arc: number): number => gain[arc] + value[head[arc]];
  const scratch = new Float64Array(whole.instance.locations);
  for (let node = 0; node < sink; node++) {
    const first = firstArc[node] + 1;
    let empties = 0;
    for (let arc = first; arc < firstArc[node + 1] && load[arc] === noLoad; arc++) scratch[empties++] = worth(arc);
    if (empties <= ALWAYS) continue;
    const least = Math.min(scratch.subarray(0, empties).sort()[empties - ALWAYS], value[node] - MARGIN * typicalGain);
    for (let arc = first; arc < first + empties; arc++) if (worth(arc) < least) kept[arc] = 0;
  }
  return new Network(whole.instance, whole.stages, kept);
}
