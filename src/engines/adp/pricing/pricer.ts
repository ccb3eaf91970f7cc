import { withRoom } from '../../../flow/typed-arrays.js';
import type { Network } from '../network/network.js';
import { PriceSteps } from './price-steps.js';
import { type Market, Shortlist, type Span } from './shortlist.js';

/** The part of the network that a round of passes covers. */
export interface Scope extends Span {
  /** The loads with units left that trucks can reach there. */
  loads: Int32Array;
  /** For each load, the units that trucks beyond the scope want at today's price. */
  elsewhere: Float64Array;
}

/** Moves load prices until trucks, each choosing its route alone, want no more of a load than there is. */
export class Pricer {
  readonly market: Market;
  readonly shortlist: Shortlist;
  /** Expected trucks on each entry of the shortlist, after the latest pass. */
  flow = new Float64Array(0);
  private passWork = 0;
  private readonly steps: PriceSteps;
  /** Expected units taken of each load. */
  readonly wanted: Float64Array;
  /** For each node, the summed weight of the routes from it, and of the routes that bring trucks to it. */
  private readonly onward: Float64Array;
  private readonly inward: Float64Array;

  constructor(network: Network, price: Float64Array = new Float64Array(network.noLoad + 1)) {
    const perNode = (): Float64Array => new Float64Array(network.sink + 1);
    this.market = { price, value: perNode(), supply: network.nodes.supply.slice(), demand: network.demand.slice() };
    this.shortlist = new Shortlist(network);
    this.steps = new PriceSteps(price);
    this.wanted = new Float64Array(price.length);
    this.onward = perNode();
    this.inward = perNode();
  }

  get network(): Network {
    return this.shortlist.network;
  }

  /** Arcs looked at so far. */
  get work(): number {
    return this.passWork + this.shortlist.work;
  }

  /** Some passes on one shortlist. Returns how far prices moved, in temperatures. */
  round(scope: Scope, temperature: number, passes: number): number {
    const { shortlist, steps, market } = this;
    shortlist.rebuild(market, scope, temperature);
    this.flow = withRoom(this.flow, shortlist.size);
    steps.begin(scope.loads, temperature);
    for (let pass = 0; pass < passes && this.backward(); pass++) {
      this.forward(scope);
      steps.step(scope.loads, this.wanted, market.demand);
      this.passWork += 2 * shortlist.size;
    }
    return steps.finish(scope.loads, temperature);
  }

  /** The most trucks by which the latest pass overbooked a load of the scope's own, or left one that has a price. */
  imbalance({ loads, elsewhere }: Scope, temperature: number): number {
    const { demand, price } = this.market;
    let most = 0;
    for (let index = 0; index < loads.length; index++) {
      const load = loads[index];
      const excess = this.wanted[load] - demand[load];
      if (elsewhere[load] < 0.01 && (excess > 0 || price[load] > temperature / 100))
        most = Math.max(most, Math.abs(excess));
    }
    return most;
  }

  /** Says whether the weights are still in a double's range. Over a very long horizon they can leave it. */
  private backward(): boolean {
    const { size, tail, head, load, chance, nodes, nodeCount } = this.shortlist;
    const { onward, inward } = this;
    const { factor } = this.steps;
    const { supply } = this.market;
    for (let index = 0; index < nodeCount; index++) onward[nodes[index]] = 0;
    onward[this.network.sink] = 1;
    for (let entry = size - 1; entry >= 0; entry--) {
      onward[tail[entry]] += chance[entry] * factor[load[entry]] * onward[head[entry]];
    }
    for (let index = 0; index < nodeCount; index++) {
      const node = nodes[index];
      if (!(onward[node] > 1e-200 && onward[node] < 1e200)) return false;
      inward[node] = supply[node] / onward[node];
    }
    return true;
  }

  private forward({ loads, elsewhere }: Scope): void {
    const { size, tail, head, load, chance } = this.shortlist;
    const { onward, inward, wanted, flow } = this;
    const { factor } = this.steps;
    for (let index = 0; index < loads.length; index++)
      wanted[loads[index]] = elsewhere[loads[index]] * factor[loads[index]];
    for (let entry = 0; entry < size; entry++) {
      const weight = inward[tail[entry]] * chance[entry] * factor[load[entry]];
      const trucks = weight * onward[head[entry]];
      inward[head[entry]] += weight;
      flow[entry] = trucks;
      wanted[load[entry]] += trucks;
    }
  }
}
