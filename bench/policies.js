// The trained policy against the best rolling horizon, in one run: node bench/policies.js [INSTANCE] [SCENARIOS]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { quantile } from '../dist/harness/statistics.js';
import { haulbench, ROOT, verdict } from './command.js';

const FAMILY = 'regional:locations=10,periods=20,demand=poisson';
const ENGINES = ['adp', ...[2, 4, 8].map((lookahead) => `rolling:lookahead=${lookahead}`), 'myopic'];
const LEAST_SHARE = 88;
const LEAST_SPEED_UP = 100;

function simulate(given, scenarios = '50') {
  const folder = mkdtempSync(join(tmpdir(), 'haulbench-bench-'));
  try {
    const instance = given === undefined ? join(folder, 'instance.json') : resolve(given);
    const generate = ['dist/cli/main.js', 'generate', '--family', FAMILY, '--out', instance];
    if (given === undefined) execFileSync(process.execPath, generate, { cwd: ROOT });
    const engines = ENGINES.flatMap((engine) => ['--engine', engine]);
    return haulbench(
      'simulate',
      instance,
      ...engines,
      '--scenarios',
      /^\d+$/.test(scenarios) ? scenarios : resolve(scenarios),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const { policies, differences, rows } = simulate(...process.argv.slice(2));
for (const { engine, hindsightPercent, secondsPerDecision } of policies) {
  // The mean includes the compiler's warm-up and any interruption, which the median scenario does not.
  const times = rows.filter((row) => row.engine === engine).map((row) => row.secondsPerDecision);
  const [time, median] = [secondsPerDecision.mean, quantile(times, 0.5)].map((seconds) =>
    (1000 * seconds).toPrecision(3),
  );
  console.log(`${engine}: ${hindsightPercent.mean.toFixed(1)}% of hindsight, ${time} ms a decision (median ${median})`);
}

const [adp] = policies;
const [best] = policies
  .filter(({ engine }) => engine.startsWith('rolling'))
  .sort((a, b) => b.profit.mean - a.profit.mean);
const { points, verdict: standing } = differences.find((pair) => pair.engine === 'adp' && pair.against === best.engine);
const speedUp = best.secondsPerDecision.mean / adp.secondsPerDecision.mean;
const lead = `${points.mean.toFixed(2)} ± ${(points.high - points.mean).toFixed(2)} points`;

verdict(`adp earns at least ${LEAST_SHARE}% of hindsight`, adp.hindsightPercent.mean >= LEAST_SHARE);
verdict(`adp is not significantly worse than ${best.engine} (a lead of ${lead})`, standing !== 'worse');
verdict(
  `adp decides ${speedUp.toFixed(0)} times as fast, against at least ${LEAST_SPEED_UP}`,
  speedUp >= LEAST_SPEED_UP,
);
