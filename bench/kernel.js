// The flow kernel against HiGHS's simplex: node bench/kernel.js [FOLDER]
// FOLDER holds DIMACS .min files and an optima.csv of name,optimum. Without it the problems are random.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { MinCostFlow } from '../dist/flow/min-cost-flow.js';
import { createRandom } from '../dist/model/random.js';
import { formatSeconds, formatTable } from '../dist/report/text.js';
import { solveRelaxation } from '../dist/solvers/highs.js';
import { LinearModel } from '../dist/solvers/linear-model.js';
import { verdict } from './command.js';
import { medianSeconds } from './timing.js';

function readDimacs(folder, { name, optimum }) {
  const problem = { name, optimum: Number(optimum), supply: [], arcs: [] };
  for (const line of readFileSync(join(folder, `${name}.min`), 'utf8').split('\n')) {
    const [kind, ...words] = line.trim().split(/\s+/);
    const [from, to, lower, capacity, cost] = words.map(Number);
    if (kind === 'p') problem.supply = new Array(Number(words[1])).fill(0);
    if (kind === 'n') problem.supply[from - 1] = Number(words[1]);
    if (kind === 'a' && lower !== 0) throw new Error(`${name}: lower bounds are not supported`);
    if (kind === 'a' && capacity > 0) problem.arcs.push({ from: from - 1, to: to - 1, capacity, cost });
  }
  return problem;
}

function transport(size) {
  const random = createRandom(1, 'kernel', size);
  const supply = Array.from({ length: 2 * size }, (_, node) => (node < size ? 5 : -5));
  const arcs = Array.from({ length: size * size }, (_, arc) => ({
    from: Math.floor(arc / size),
    to: size + (arc % size),
    capacity: 2,
    cost: random.int(-100, 100),
  }));
  return { name: `transport ${size}x${size}`, supply, arcs };
}

function byKernel(kernel, { supply, arcs }) {
  kernel.network.reset(supply.length);
  kernel.network.excess.set(supply);
  for (const { from, to, capacity, cost } of arcs) kernel.network.addArc(from, to, capacity, cost);
  return kernel.solve() === 'optimal' ? kernel.network.totalCost() : Number.NaN;
}

function bySimplex({ supply, arcs }) {
  const model = new LinearModel();
  for (const amount of supply) model.addRow('=', amount);
  for (const { from, to, capacity, cost } of arcs) {
    model.addColumn(
      -cost,
      capacity,
      from === to
        ? []
        : [
            [from, 1],
            [to, -1],
          ],
    );
  }
  return -Math.round(solveRelaxation(model, { deadline: Number.POSITIVE_INFINITY }, 'simplex').value);
}

const [folder] = process.argv.slice(2);
const listed = () => parse(readFileSync(join(folder, 'optima.csv')), { columns: true });
const problems = folder ? listed().map((row) => readDimacs(folder, row)) : [10, 40, 160].map(transport);
const kernel = new MinCostFlow();
const rows = problems.map((problem) => {
  const [cost, optimum] = [byKernel(kernel, problem), problem.optimum ?? bySimplex(problem)];
  const [ours, simplex] = [
    medianSeconds(() => byKernel(kernel, problem), 1),
    medianSeconds(() => bySimplex(problem), 1),
  ];
  const cells = [
    problem.name,
    String(problem.arcs.length),
    String(cost),
    formatSeconds(ours),
    (simplex / ours).toFixed(1),
  ];
  return { cells, agrees: cost === optimum };
});
console.log(
  formatTable(
    ['problem', 'arcs', 'cost', 'kernel', 'simplex / kernel'],
    rows.map((row) => row.cells),
  ),
);
verdict(
  'the kernel finds every optimum',
  rows.every((row) => row.agrees),
);
