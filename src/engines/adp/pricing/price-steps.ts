const MOMENTUM = 0.95;
/** The momentum lost when a price has overshot. It is multiplied in, since a branch there cannot be predicted. */
const BRAKING = 0.45;
const LARGEST_STEP = 0.4;
/** The step times the curvature is kept under this. At about 2, prices start to swing. */
const STABLE = 0.5;
const RECOVERY = 1.02;
const TOP_SPEED = 0.5;
/** How many temperatures a price may move in one round before the shortlist no longer covers it. */
const MOST_TRUST = 5;
const LEAST_TRUST = 1;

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
    this.trust = perLoad().fill(MOST_TRUST);
    this.lastFall = perLoad();
  }

  begin(loads: Int32Array, temperature: number): void {
    this.isFirstStep = true;
    for (let index = 0; index < loads.length; index++) {
      const load = loads[index];
      this.smallestFactor[load] = Math.exp(-this.trust[load]);
      this.largestFactor[load] = Math.exp(Math.min(this.trust[load], this.price[load] / temperature));
    }
  }

  /** A gradient step with momentum. The two fractions stand in for a logarithm and an exponential. */
  step(loads: Int32Array, wanted: Float64Array, demand: Float64Array): void {
    const { factor, smallestFactor, largestFactor, velocity, lastExcess, stepSize } = this;
    let response = 0;
    let movement = 0;
    for (let index = 0; index < loads.length; index++) {
      const load = loads[index];
      const excess = (2 * (wanted[load] - demand[load])) / (wanted[load] + demand[load]);
      response += demand[load] * velocity[load] * (lastExcess[load] - excess);
      movement += demand[load] * velocity[load] * velocity[load];
      lastExcess[load] = excess;
      const push = (MOMENTUM - BRAKING * Number(excess * velocity[load] < 0)) * velocity[load] + stepSize * excess;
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
      trust[load] = swung ? Math.max(LEAST_TRUST, trust[load] / 2) : Math.min(MOST_TRUST, trust[load] * 1.2);
      lastFall[load] = fall;
      price[load] = Math.max(0, price[load] - temperature * fall);
      factor[load] = 1;
      squares += fall * fall;
    }
    return Math.sqrt(squares / Math.max(1, loads.length));
  }
}
