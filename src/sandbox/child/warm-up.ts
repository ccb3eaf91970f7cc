import { NEEDS } from '../../engines/needs.js';
import { requireCertain } from '../../model/formats/instance-schema.js';
import { createRandom } from '../../model/random.js';
import { SOLVERS, type SolverName } from '../../solvers/index.js';
import { LinearModel } from '../../solvers/linear-model.js';
import { loadEngine, loadFamily } from '../plugins.js';
import { formatSpec, type Spec } from '../spec.js';

const REHEARSAL = { family: 'sparse:locations=3,periods=4', seed: 1, milliseconds: 200 };
/** The options that decide which code runs. Others may name files, or ask for much work. */
const KEPT_OPTIONS = ['solver', 'reduce'];

const done = new Set<string>();

/** A model that takes some branching. */
function knapsack(): LinearModel {
  const model = new LinearModel();
  const rows = [model.addRow('<=', 50), model.addRow('<=', 61)];
  for (let item = 0; item < 8; item++) {
    model.addColumn(
      20 + 3 * item,
      2,
      rows.map((row) => [row, 7 + ((item * (5 + 2 * row)) % 11)]),
    );
  }
  return model;
}

async function rehearse(spec: string): Promise<void> {
  const { seed, milliseconds } = REHEARSAL;
  const [{ engine, options }, source] = [await loadEngine(spec), await loadFamily(REHEARSAL.family)];
  const random = createRandom(seed, 'rehearsal');
  const instance = requireCertain(source.family.generate({ options: source.options, seed, random }), spec);
  await engine.solve(instance, { options, seed, random, deadline: Date.now() + milliseconds, progress: () => {} });
}

/** WebAssembly is compiled a function at a time, on first use, so to load a solver is not enough: it must solve something. */
export async function warmUp({ name, options }: Spec): Promise<void> {
  const usual = NEEDS.get(name)?.solver;
  if (usual === undefined) return;
  const spec = formatSpec(name, new Map([...options].filter(([key]) => KEPT_OPTIONS.includes(key))));
  if (done.has(spec)) return;
  done.add(spec);
  const solver = await SOLVERS[(options.get('solver') as SolverName | undefined) ?? usual].load();
  solver.solveInteger(knapsack(), { deadline: Number.POSITIVE_INFINITY });
  await rehearse(spec);
}
