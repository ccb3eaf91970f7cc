// The three solvers on the same integer programs, each plan checked: node bench/solvers.js
import { join } from 'node:path';
import { Bench } from 'tinybench';
import { withRunner } from '../dist/harness/run/runner.js';
import { readInstance } from '../dist/index.js';
import { formatSeconds, formatTable } from '../dist/report/text.js';
import { SOLVER_NAMES } from '../dist/solvers/index.js';
import { ROOT, verdict } from './command.js';

const INSTANCES = ['example', 'paper/paper-01', 'small/small-1', 'small/small-14', 'medium/medium-1'];
const TIME_LIMIT = 20;

/** The optimum and the median seconds to prove it, or why there is none. The first run is the warm-up. */
async function measure(runner, instance, solver) {
  const task = { instance, engine: `ilp:solver=${solver}`, seed: 1, timeLimit: TIME_LIMIT };
  const { run } = await runner.run(task);
  if (run.status !== 'optimal') return { reason: run.timedOut ? 'time-out' : run.status };
  const once = async () => ({ overriddenDuration: 1000 * (await runner.run(task)).run.seconds });
  const bench = new Bench({ iterations: 3, time: 300, warmup: false, throws: true });
  const [{ result }] = await bench.add(solver, once, { async: true }).run();
  return { optimum: run.objective, seconds: result.latency.p50 / 1000 };
}

const results = await withRunner(1, (runner) =>
  runner.map(INSTANCES, async (name) => {
    const instance = await readInstance(join(ROOT, 'instances', `${name}.json`));
    return runner.map(SOLVER_NAMES, (solver) => measure(runner, instance, solver));
  }),
);

const lines = results.map((solvers, index) => {
  const fastest = Math.min(...solvers.map(({ seconds = Number.POSITIVE_INFINITY }) => seconds));
  const cell = ({ reason, seconds }) => reason ?? `${formatSeconds(seconds)} (${(seconds / fastest).toFixed(1)}x)`;
  return [INSTANCES[index], ...solvers.map(cell)];
});
console.log(formatTable(['instance', ...SOLVER_NAMES], lines));
const agree = (solvers) => new Set(solvers.flatMap(({ optimum }) => optimum ?? [])).size <= 1;
verdict(`the solvers that finish within ${TIME_LIMIT} s agree to the cent`, results.every(agree));
