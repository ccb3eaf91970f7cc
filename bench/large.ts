// adp-priced against HiGHS on instances too large to solve, and two threads against one: scripts/bench large [SEEDS]
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { formulate } from '../dist/engines/ilp/formulation.js';
import type { Run } from '../dist/harness/run/run.js';
import { withRunner } from '../dist/harness/run/runner.js';
import { quantile } from '../dist/harness/statistics.js';
import { generate, type Instance } from '../dist/index.js';
import { IndexedInstance } from '../dist/model/indexed.js';
import { gapPercent } from '../dist/model/money.js';
import { formatGap, formatSeconds, formatTable } from '../dist/report/text.js';
import { solveRelaxation } from '../dist/solvers/highs.js';
import { LARGE } from './support/instances.js';
import { target, typical, verdict } from './support/rounds.js';

/** No engine was tuned on these seeds. */
const FIRST_SEED = 5001;
const TARGET_GAP = 0.15;
const HEAD_START = 20;
const FOR_THREADS = [LARGE, 'timetable:locations=20,periods=960,depots=4,loads=400'];

/** Each run has a process of its own, so none finds the code already compiled. */
function run(instance: Instance, engine: string, timeLimit = 120): Promise<Run> {
  return withRunner(1, async (runner) => (await runner.run({ instance, engine, seed: 1, timeLimit })).run);
}

/** Seconds for the relaxation alone, by interior point with no crossover. Building the model is not counted. */
async function relax(seed: number): Promise<number> {
  const { model } = formulate(new IndexedInstance(await generate(LARGE, { seed })));
  const started = performance.now();
  const relaxation = solveRelaxation(model, { deadline: Number.POSITIVE_INFINITY }, 'ipm-only');
  return relaxation ? (performance.now() - started) / 1000 : Number.NaN;
}

const gapOf = ({ provedBound, objective }: Run): number =>
  gapPercent(provedBound ?? Number.NaN, objective ?? Number.NaN);

async function race(seeds: number): Promise<void> {
  const heats: { seed: number; instance: Instance; priced: Run; highs: number }[] = [];
  for (let seed = FIRST_SEED; seed < FIRST_SEED + seeds; seed++) {
    const instance = await generate(LARGE, { seed });
    const priced = await run(instance, `adp-priced:targetGap=${TARGET_GAP}`);
    const command = [fileURLToPath(import.meta.url), 'relax', String(seed)];
    heats.push({
      seed,
      instance,
      priced,
      highs: Number(execFileSync(process.execPath, command, { encoding: 'utf8' })),
    });
  }
  const ratios = heats.map(({ priced, highs }) => highs / priced.seconds);
  const lines = heats.map(({ seed, priced, highs }, index) => [
    String(seed),
    formatGap(gapOf(priced)),
    formatSeconds(priced.seconds),
    formatSeconds(highs),
    ratios[index].toFixed(1),
  ]);
  console.log(formatTable(['seed', 'certified gap', 'adp-priced', 'the relaxation', 'ratio'], lines));
  console.log(
    `the median ratio is ${quantile(ratios, 0.5).toFixed(1)}, and the worst ${Math.min(...ratios).toFixed(1)}`,
  );
  verdict(
    `every certified gap is at most ${TARGET_GAP}%`,
    heats.every(({ priced }) => gapOf(priced) <= TARGET_GAP),
  );
  target("the relaxation's time over adp-priced's", typical(ratios), { atLeast: 10 });
  const [{ instance, priced }] = heats;
  const ilp = await run(instance, 'ilp', HEAD_START * priced.seconds);
  verdict(
    `ilp, given ${HEAD_START} times as long on the first seed, has no plan as good`,
    ilp.objective === null || ilp.objective < (priced.objective ?? Number.NaN),
  );
}

async function threads(family: string): Promise<void> {
  const instance = await generate(family, { seed: FIRST_SEED });
  const [one, two] = [await run(instance, 'adp-priced'), await run(instance, 'adp-priced:threads=2')];
  const times = `${formatSeconds(one.seconds)} on one thread and ${formatSeconds(two.seconds)} on two`;
  console.log(`${family}: ${times}, ${(one.seconds / two.seconds).toFixed(2)} times as fast`);
  verdict('both give the same objective', one.objective !== null && one.objective === two.objective);
}

if (process.argv[2] === 'relax') console.log(await relax(Number(process.argv[3])));
else {
  await race(Number(process.argv[2] ?? 10));
  for (const family of FOR_THREADS) await threads(family);
}
