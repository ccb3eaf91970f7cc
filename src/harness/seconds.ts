/** A time as messages and tables give it. */
export function formatSeconds(seconds: number): string {
  if (seconds < 0.0009995) return `${Number((seconds * 1e6).toPrecision(3))} µs`;
  if (seconds < 0.9995) return `${Number((seconds * 1e3).toPrecision(3))} ms`;
  return `${seconds.toFixed(seconds < 100 ? 1 : 0)} s`;
}
