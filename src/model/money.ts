/** Beyond this a JSON number no longer holds every cent, although whole cents stay exact up to 2^53. */
export const MOST_CENTS = 1e15;

export function toCents(money: number): number {
  return Math.round(money * 100) + 0; // adding 0 turns -0 into 0
}

export function fromCents(cents: number): number {
  return cents / 100 + 0;
}

/** As a spreadsheet rounds: halves go away from zero, and 1.005 is a half although its binary form is less. */
export function roundToCent(money: number): number {
  return fromCents(Math.sign(money) * Math.round(Number((Math.abs(money) * 100).toPrecision(15))));
}

/** Whether a number has at most this many decimals, allowing for the noise of binary arithmetic. */
export function hasDecimals(value: number, decimals: number): boolean {
  const scaled = value * 10 ** decimals;
  const noise = Math.min(0.25, 1e-6 + Math.abs(scaled) * 1e-14);
  return Math.abs(scaled - Math.round(scaled)) <= noise || Number(value.toFixed(decimals)) === value;
}

/** The most whole cents that a bound allows, without losing one to binary noise. */
export function floorCents(money: number): number {
  return hasDecimals(money, 2) ? toCents(money) : Math.floor(money * 100);
}

/** Made on first use, since it takes 20 ms and most processes of the pool never print money. */
let moneyFormat: Intl.NumberFormat | undefined;

export function formatMoney(money: number): string {
  moneyFormat ??= new Intl.NumberFormat('en-US', { minimumFractionDigits: 2, maximumFractionDigits: 2 });
  return moneyFormat.format(money + 0);
}

/** How far an objective falls short of a reference, both in money. */
export function gapPercent(reference: number, objective: number): number {
  return (floorCents(reference) - toCents(objective)) / Math.max(Math.abs(reference), 1);
}
