// Whether a subproblem takes the same time however long the horizon: node bench/horizon.js [ENGINE...]
import { scalingTables } from '../dist/report/scaling-table.js';
import { haulbench, verdict } from './command.js';

// adp-paper calls a solver for every subproblem, so a few passes must do.
const USUAL = ['adp', 'adp-paper:iterations=3', 'adp-priced'];
const engines = process.argv.length > 2 ? process.argv.slice(2) : USUAL;
const TARGETS = [
  { name: 'time per subproblem', figure: 'secondsPerSubproblem', periods: 240, most: 1.25 },
  { name: 'work per subproblem', figure: 'workPerSubproblem', periods: 240, most: 1.25 },
  { name: 'total time', figure: 'seconds', periods: 300, most: 12.5 },
  { name: 'added memory', figure: 'addedMegabytes', periods: 300, most: 12.5 },
];

const { rows } = haulbench('scale', '--periods', '30,240,300', ...engines.flatMap((engine) => ['--engine', engine]));
console.log(`${scalingTables(rows)}\n`);
for (const engine of engines) {
  for (const { name, figure, periods, most } of TARGETS) {
    const at = (size) => rows.find((row) => row.engine === engine && row.periods === size)[figure] ?? Number.NaN;
    const ratio = at(periods) / at(30);
    const claim = `${engine}: ${name} at ${periods} periods is ${ratio.toFixed(2)} times that at 30`;
    verdict(`${claim}, against at most ${most}`, ratio <= most);
  }
}
