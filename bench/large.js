// adp-priced against HiGHS on an instance too large to solve: node bench/large.js [INSTANCE]
import { formulate } from '../dist/engines/ilp/formulation.js';
import { withRunner } from '../dist/harness/run/runner.js';
import { IndexedInstance } from '../dist/model/indexed.js';
import { formatMoney, gapPercent } from '../dist/model/money.js';
import { formatGap, formatSeconds, formatTable } from '../dist/report/text.js';
import { solveRelaxation } from '../dist/solvers/highs.js';
import { verdict } from './command.js';
import { instanceFrom, LARGE, medianSeconds } from './timing.js';

const HEAD_START = 20;
const instance = await instanceFrom(process.argv[2] ?? LARGE);
const run = (engine, timeLimit) =>
  withRunner(1, async (runner) => (await runner.run({ instance, engine, seed: 1, timeLimit })).run);

const priced = await run('adp-priced', null);
const ilp = await run('ilp', HEAD_START * priced.seconds);
const { model } = formulate(new IndexedInstance(instance));
let relaxation;
const interiorPoint = medianSeconds(() => {
  relaxation = solveRelaxation(model, { deadline: Number.POSITIVE_INFINITY }, 'ipm').value / 100;
}, 1);

const money = (amount) => (amount === null ? '-' : formatMoney(amount));
const line = (method, plan, bound, seconds) => [
  method,
  money(plan),
  money(bound),
  formatSeconds(seconds),
  (seconds / priced.seconds).toFixed(1),
];
const lines = [
  line('adp-priced', priced.objective, priced.provedBound, priced.seconds),
  line(`ilp, given ${HEAD_START} times as long`, ilp.objective, ilp.provedBound, ilp.seconds),
  line('the relaxation by interior point', null, relaxation, interiorPoint),
];
const gap = gapPercent(priced.provedBound, priced.objective);
console.log(formatTable([instance.name, 'plan', 'bound', 'time', 'ratio'], lines));
verdict(`the certified gap of ${formatGap(gap)} is at most 0.25%`, gap <= 0.25);
verdict('ilp has no plan as good', ilp.objective === null || ilp.objective < priced.objective);
verdict('adp-priced is done before the relaxation', priced.seconds < interiorPoint);
