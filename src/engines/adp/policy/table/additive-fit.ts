/** What a period leaves to the next, and the gains in cents that are expected from there on. */
export interface Leaving {
  /** The node of each own truck that will act again, in rising order. */
  trucks: number[];
  /** What is left of each load that was open in the period, up to what could still be carried. */
  units: number[];
  value: number;
}

const ROUNDS = 10;
/** More units of a load than this are not told apart. */
const MOST_UNITS = 7;

/** A guess at the value of a state that training never met: a sum of terms, one for each truck and each load. */
export class AdditiveFit {
  /** The root of its mean squared error on the states that it was fitted to. */
  readonly error: number;
  private readonly base: number;
  private readonly terms: Float64Array;

  /** Least squares, by fitting each term in turn to what the others leave. */
  constructor(
    private readonly vehicles: number,
    loads: number,
    known: readonly Leaving[],
  ) {
    this.base = known.reduce((sum, { value }) => sum + value, 0) / Math.max(1, known.length);
    this.terms = new Float64Array(vehicles + loads * (MOST_UNITS + 1));
    const uses = new Map<number, Map<number, number>>();
    known.forEach(({ trucks, units }, state) => {
      for (const term of [...trucks, ...units.map((count, slot) => this.termOf(slot, count))]) {
        const times = uses.get(term) ?? new Map<number, number>();
        uses.set(term, times.set(state, 1 + (times.get(state) ?? 0)));
      }
    });
    const errors = known.map(({ value }) => value - this.base);
    const columns = [...uses].map(([term, times]) => ({ term, states: [...times.keys()], times: [...times.values()] }));
    for (let round = 0; round < ROUNDS; round++) {
      for (const { term, states, times } of columns) {
        let [product, square] = [0, 0];
        for (let at = 0; at < states.length; at++) {
          product += times[at] * errors[states[at]];
          square += times[at] ** 2;
        }
        this.terms[term] += product / square;
        for (let at = 0; at < states.length; at++) errors[states[at]] -= (times[at] * product) / square;
      }
    }
    this.error = Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / Math.max(1, known.length));
  }

  valueOf(trucks: readonly number[], units: ArrayLike<number>): number {
    let value = this.base;
    for (const truck of trucks) value += this.terms[truck];
    for (let slot = 0; slot < units.length; slot++) value += this.terms[this.termOf(slot, units[slot])];
    return value;
  }

  private termOf(slot: number, units: number): number {
    return this.vehicles + slot * (MOST_UNITS + 1) + Math.min(MOST_UNITS, units);
  }
}
