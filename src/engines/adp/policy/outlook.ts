import type { Signals } from './signals.js';

/** Signals from other locations say less, so their weights learn this much more slowly. */
const FAR_RATE = 0.15;

/** The signals that a stage's functions at one location heed: its own, and its neighbours'. */
export class Outlook {
  readonly surprise: Float64Array;
  /** The direction in which weights learn, and its product with `surprise`. */
  direction: Float64Array | undefined;
  energy = 0;
  /** Undefined when it heeds every signal, and so needs no copy of them. */
  private readonly heeded: Int32Array | undefined;
  private readonly firstLocal: number;
  private readonly endLocal: number;

  constructor(
    private readonly signals: Signals,
    location: number,
    /** In rising order, with the location itself among them. */
    neighbours: readonly number[],
  ) {
    const { first } = signals;
    const heeded: number[] = [];
    for (const at of neighbours) for (let signal = first[at]; signal < first[at + 1]; signal++) heeded.push(signal);
    this.heeded = heeded.length === signals.surprise.length ? undefined : Int32Array.from(heeded);
    this.surprise = this.heeded ? new Float64Array(heeded.length) : signals.surprise;
    this.firstLocal = heeded.indexOf(first[location]);
    this.endLocal = this.firstLocal + first[location + 1] - first[location];
  }

  refresh(isLearning: boolean): void {
    const { heeded, surprise, firstLocal, endLocal } = this;
    const all = this.signals.surprise;
    if (heeded) for (let index = 0; index < heeded.length; index++) surprise[index] = all[heeded[index]];
    if (!isLearning) return;
    this.direction ??= new Float64Array(surprise.length);
    const { direction } = this;
    let energy = 0;
    for (let index = 0; index < surprise.length; index++) {
      direction[index] = index >= firstLocal && index < endLocal ? surprise[index] : FAR_RATE * surprise[index];
      energy += direction[index] * surprise[index];
    }
    this.energy = energy;
  }
}
