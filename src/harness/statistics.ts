/** A sample's mean, and the ends of its 95% confidence interval, which are null for a single value. */
export interface Estimate {
  mean: number;
  low: number | null;
  high: number | null;
}

const CONFIDENCE = 0.95;

/** NaN for an empty sample, as are the other statistics. */
export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** The value that this share of the sample lies below, between its two nearest values. */
export function quantile(values: readonly number[], share: number): number {
  const sorted = new Float64Array(values).sort();
  const place = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below + (above - below) * (place % 1);
}

function standardDeviation(values: readonly number[]): number {
  const centre = mean(values);
  return Math.sqrt(values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (values.length - 1));
}

/** The chance that |T| < √degrees × tan(angle), which is a finite sum for whole degrees of freedom. */
function centralChance(angle: number, degrees: number): number {
  const cosine = Math.cos(angle);
  const odd = degrees % 2;
  let sum = 0;
  for (let power = odd, term = cosine ** odd; power <= degrees - 2; power += 2) {
    sum += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return odd ? ((angle + Math.sin(angle) * sum) * 2) / Math.PI : Math.sin(angle) * sum;
}

/** The two-sided point of Student's t distribution. */
export function studentT(degrees: number, confidence = CONFIDENCE): number {
  let [low, high] = [0, Math.PI / 2];
  for (let step = 0; step < 50; step++) {
    const middle = (low + high) / 2;
    if (centralChance(middle, degrees) < confidence) low = middle;
    else high = middle;
  }
  return Math.sqrt(degrees) * Math.tan(low);
}

/** Each cluster's share of the values' total distance from their mean, scaled as if it were one value. */
function clusterResiduals(values: readonly number[], clusters: readonly unknown[]): number[] {
  const [centre, sums] = [mean(values), new Map<unknown, number>()];
  for (const [at, value] of values.entries()) sums.set(clusters[at], (sums.get(clusters[at]) ?? 0) + value - centre);
  return [...sums.values()].map((sum) => (sum * sums.size) / values.length);
}

/**
 * For a paired comparison, pass the differences. Values of one cluster may depend on each other, so with `clusters` the
 * standard error is the cluster-robust one. For clusters of one size that gives the interval over their means.
 */
export function estimateMean(values: readonly number[], clusters?: readonly unknown[]): Estimate {
  const centre = mean(values);
  const sample = clusters ? clusterResiduals(values, clusters) : values;
  if (sample.length < 2) return { mean: centre, low: null, high: null };
  const margin = (studentT(sample.length - 1) * standardDeviation(sample)) / Math.sqrt(sample.length);
  return { mean: centre, low: centre - margin, high: centre + margin };
}

/** Of a mean difference: decided only when its interval leaves out 0. */
export function verdictOf({ low, high }: Estimate): 'better' | 'worse' | 'undecided' {
  if (low !== null && low > 0) return 'better';
  return high !== null && high < 0 ? 'worse' : 'undecided';
}

/** The usual mean of solver times: the longest runs do not swamp it, and the shift keeps the shortest from doing so. */
export function shiftedGeometricMean(values: readonly number[], shift: number): number {
  return shift * Math.expm1(mean(values.map((value) => Math.log1p(value / shift))));
}

/** The k of the least-squares fit of y = c × x^k, or null without two different positive points. */
export function growthExponent(points: readonly { x: number; y: number }[]): number | null {
  const logs = points.filter(({ x, y }) => x > 0 && y > 0).map(({ x, y }) => ({ x: Math.log(x), y: Math.log(y) }));
  if (new Set(logs.map(({ x }) => x)).size < 2) return null;
  const [meanX, meanY] = [mean(logs.map(({ x }) => x)), mean(logs.map(({ y }) => y))];
  return mean(logs.map(({ x, y }) => (x - meanX) * (y - meanY))) / mean(logs.map(({ x }) => (x - meanX) ** 2));
}
