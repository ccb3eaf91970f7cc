// How much sooner adp finishes than ilp proves the optimum: node bench/medium.js [INSTANCE...]
import { formatGap, formatSeconds, formatTable } from '../dist/report/text.js';
import { haulbench, verdict } from './command.js';
import { MEDIUM } from './timing.js';

const LEAST_RATIO = 5;
const engines = ['ilp', 'adp', 'adp:start=cold', 'adp-priced'];
const sources = process.argv.length > 2 ? process.argv.slice(2) : ['--family', MEDIUM, '--count', '5'];
const { rows } = haulbench(
  'compare',
  ...sources,
  '--time-limit',
  '300',
  ...engines.flatMap((engine) => ['--engine', engine]),
);

const runsOf = (engine) => rows.filter((row) => row.engine === engine);
const geometricMean = (engine) =>
  Math.exp(runsOf(engine).reduce((sum, row) => sum + Math.log(row.seconds), 0) / runsOf(engine).length);
const ratio = (engine) => geometricMean('ilp') / geometricMean(engine);
const lines = engines.map((engine) => [
  engine,
  formatGap(Math.max(...runsOf(engine).map((row) => row.gapPercent))),
  formatSeconds(geometricMean(engine)),
  ratio(engine).toFixed(1),
]);
console.log(formatTable(['engine', 'worst gap', 'geometric mean time', 'ilp / engine'], lines));
verdict(`adp is at least ${LEAST_RATIO} times sooner than ilp`, ratio('adp') >= LEAST_RATIO);
