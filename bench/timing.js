// What the benchmarks of single functions share.
import { Bench } from 'tinybench';
import { readInstance } from '../dist/index.js';
import { loadFamily } from '../dist/sandbox/plugins.js';

export const MEDIUM = 'regional:locations=10,periods=20,maxCount=3';
export const LARGE = 'regional:locations=40,periods=30,classes=3,maxCount=3';

/** A JSON file, or the first instance of a family. */
export async function instanceFrom(source) {
  return source.endsWith('.json') ? readInstance(source) : (await loadFamily(source))(1);
}

/** The median time of a synchronous task, over at least this many runs and 0.3 s. */
export function medianSeconds(task, iterations = 3) {
  const bench = new Bench({ iterations, time: 300, warmup: false, throws: true });
  const [{ result }] = bench.add('task', task, { async: false }).runSync();
  return result.latency.p50 / 1000;
}
