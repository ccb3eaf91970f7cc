const MOMENTUM = 0.95;
/** The momentum when prices have overshot. All brake together: one by one, they can swing against each other for ever. */
const BRAKED = 0.5;
const LARGEST_STEP = 0.4;
/** The step times the curvature is kept under this. At about 2, prices start to swing. */
const STABLE = 0.5;
const RECOVERY = 1.02;
const TOP_SPEED = 0.5;
/** How many temperatures a price may move in one round before the shortlist no longer covers it. */
const USUAL_TRUST = 5;
const LEAST_TRUST = 1;
/** For a price that keeps going one way. */
const MOST_TRUST = 10;

/**
 * How prices move during a round of passes. They are held as factors: a load whose price has fallen by x
 * temperatures has the chances of its arcs multiplied by exp(x). So a pass needs no exponential.
 */
export class PriceSteps {
  readonly factor: Float64Array;
  private readonly smallestFactor: Float64Array;
  private readonly largestFactor: Float64Array;
  private readonly velocity: Float64Array;
  private readonly lastExcess: Float64Array;
  private stepSize = LARGEST_STEP;
  private isFirstStep = true;
  private readonly trust: Float64Array;
  private readonly lastFall: Float64Array;

  constructor(private readonly price: Float64Array) {
    const perLoad = (): Float64Array => new Float64Array(price.length);
    this.factor = perLoad().fill(1);
    this.smallestFactor = perLoad();
    this.largestFactor = perLoad();
    this.velocity = perLoad();
    this.lastExcess = perLoad();
    this.trust = perLoad().fill(USUAL_TRUST);
    this.lastFall = perLoad();
  }

  begin(loads: Int32Array, temperature: number): void {
    this.isFirstStep = true;
    for (let index = 0; index < loads.length; index++) {
      const load = loads[index];
      const trust = this.trust[load];
      this.smallestFactor[load] = Math.exp(-trust);
      this.largestFactor[load] = Math.exp(Math.min(trust, this.price[load] / temperature));
    }
  }

  /** A gradient step with momentum. The two fractions stand in for a logarithm and an exponential. */
  step(loads: Int32Array, wanted: Float64Array, demand: Float64Array): void {
    const { factor, smallestFactor, largestFactor, velocity, lastExcess, stepSize } = this;
    let agreement = 0;
    for (let index = 0; index < loads.length; index++) {
      agreement += (wanted[loads[index]] - demand[loads[index]]) * velocity[loads[index]];
    }
    const momentum = agreement < 0 ? BRAKED : MOMENTUM;
    let response = 0;
    let movement = 0;
    for (let index = 0; index < loads.length; index++) {
      const load = loads[index];
      const excess = (2 * (wanted[load] - demand[load])) / (wanted[load] + demand[load]);
      const change = lastExcess[load] - excess;
      response += demand[load] * velocity[load] * change;
      movement += demand[load] * velocity[load] * velocity[load];
      lastExcess[load] = excess;
      const push = momentum * velocity[load] + stepSize * excess;
      const speed = Math.max(-TOP_SPEED, Math.min(TOP_SPEED, push));
      const moved = (factor[load] * (2 - speed)) / (2 + speed);
      const tooLow = moved < smallestFactor[load];
      const tooHigh = moved > largestFactor[load];
      factor[load] = tooLow ? smallestFactor[load] : tooHigh ? largestFactor[load] : moved;
      velocity[load] = tooLow || tooHigh ? 0 : speed;
    }
    // Where trucks stay on parallel routes for long, many loads move as one, and the step must be much smaller.
    const isSteep = !this.isFirstStep && response * stepSize > STABLE * movement;
    this.stepSize = isSteep
      ? Math.max(stepSize / 2, (STABLE * movement) / response)
      : Math.min(LARGEST_STEP, stepSize * RECOVERY);
    this.isFirstStep = false;
  }

  /** Turns the factors back into prices, and returns their root mean square move in temperatures. */
  finish(loads: Int32Array, temperature: number): number {
    const { factor, price, trust, lastFall } = this;
    let squares = 0;
    for (let index = 0; index < loads.length; index++) {
      const load = loads[index];
      const fall = Math.log(factor[load]);
      // A price that swings from round to round is being drawn on and off the shortlist.
      const swung = fall * lastFall[load] < -(trust[load] * trust[load]) / 4;
      const steady = fall * lastFall[load] > 0 ? Math.min(Math.abs(fall), Math.abs(lastFall[load])) : 0;
      const ceiling = Math.max(USUAL_TRUST, Math.min(MOST_TRUST, 2 * steady));
      trust[load] = swung ? Math.max(LEAST_TRUST, trust[load] / 2) : Math.min(ceiling, trust[load] * 1.2);
      lastFall[load] = fall;
      price[load] = Math.max(0, price[load] - temperature * fall);
      factor[load] = 1;
      squares += fall * fall;
    }
    return Math.sqrt(squares / Math.max(1, loads.length));
  }
}
