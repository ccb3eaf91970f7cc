// The harness's own cost: a whole comparison less the time inside its engine. That leaves starting, generating,
// copying, checking, storing and reporting: node bench/harness.js
import { Bench } from 'tinybench';
import { haulbench, verdict } from './command.js';

const RUNS = 1000;
const MOST_MS = 5;

function ownCost() {
  const engine = './examples/engines/greedy.js';
  const { seconds, rows } = haulbench('compare', '--family', 'regional', '--count', String(RUNS), '--engine', engine);
  return { overriddenDuration: (1000 * rows.reduce((left, row) => left - row.seconds, seconds)) / rows.length };
}

const bench = new Bench({ iterations: 3, time: 0, warmup: false, throws: true });
const [{ result }] = bench.add('own cost', ownCost, { async: false }).runSync();
const { p50, min, max } = result.latency;

console.log(`${RUNS} small instances, with --out: from ${min.toFixed(2)} to ${max.toFixed(2)} ms a run in three tries`);
verdict(`the median of ${p50.toFixed(2)} ms a run, against less than ${MOST_MS}`, p50 < MOST_MS);
