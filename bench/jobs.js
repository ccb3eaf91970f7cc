// Two jobs against one on medium instances, from the command's start to its exit: node bench/jobs.js [ENGINE] [COUNT]
import { Bench } from 'tinybench';
import { haulbench, verdict } from './command.js';

const [engine = 'adp', count = '40'] = process.argv.slice(2);
const FAMILY = 'regional:locations=10,periods=20';
const LEAST_SPEED_UP = 1.6;

const bench = new Bench({ iterations: 1, time: 0, warmup: false, throws: true });
for (const jobs of ['1', '2']) {
  const run = () => haulbench('compare', '--family', FAMILY, '--count', count, '--engine', engine, '--jobs', jobs);
  bench.add(jobs, run, { async: false });
}
const [one, two] = bench.runSync().map((task) => task.result.latency.p50 / 1000);

console.log(`${engine} on ${count} of ${FAMILY}: ${one.toFixed(1)} s with one job, ${two.toFixed(1)} s with two`);
verdict(`${(one / two).toFixed(2)} times as fast, against at least ${LEAST_SPEED_UP}`, one / two >= LEAST_SPEED_UP);
