/** The Poisson chance of each count from 0 to `most`, where the last stands for every higher count too. */
export function foldedChances(mean: number, most: number): number[] {
  const chances: number[] = [];
  // In logarithms, since the chance of 0 underflows for a large mean.
  for (let count = 0, logChance = -mean; count < most; logChance += Math.log(mean / ++count)) {
    chances.push(Math.exp(logChance));
  }
  return [...chances, Math.max(0, 1 - chances.reduce((sum, chance) => sum + chance, 0))];
}
