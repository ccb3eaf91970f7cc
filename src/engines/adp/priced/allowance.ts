/** Rounds for one settling of the prices: while there is credit, and when the debt has reached its limit. */
const MOST_ROUNDS = 8;
const ROUNDS_IN_DEBT = 2;
/** The debt may reach this many steps' income. */
const MOST_DEBT = 3;

/**
 * Gives every step the same effort on average, counted in steps re-priced. Left to stop when its prices settle, a
 * step deep in a long horizon takes up to twice the work of one in a short horizon, and a hard stretch has no
 * ceiling. Here a hard step borrows from later ones, and an easy one leaves them better prices to start from.
 */
export class Allowance {
  private credit = 0;

  constructor(private readonly income: number) {}

  /** Savings are capped, since steps with no truck to decide spend nothing. */
  startStep(): void {
    this.credit = Math.min(this.credit, this.income) + this.income;
  }

  /** Pays for a round over this many steps, the `rounds`-th in a row, and says whether another should follow. */
  payRound(steps: number, rounds: number, settled: boolean): boolean {
    this.credit -= steps;
    if (this.credit > this.income) return true;
    return !settled && rounds < (this.credit > -MOST_DEBT * this.income ? MOST_ROUNDS : ROUNDS_IN_DEBT);
  }
}
