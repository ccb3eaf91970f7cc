// The harness's own cost: a whole comparison less the time inside its engine. That leaves starting, generating,
// copying, checking, storing and reporting: scripts/bench harness
import { join } from 'node:path';
import type { CompareResult } from '../dist/index.js';
import { haulbench, ROOT } from './support/command.js';
import { interleave, typical } from './support/rounds.js';
import { target } from './support/targets.js';

const RUNS = 1000;
const ROUNDS = 4;
const MOST_MS = 5;

function ownCost(engine: string): number {
  const flags = ['--family', 'regional', '--count', String(RUNS), '--engine', engine];
  const { seconds, rows } = haulbench<CompareResult>('compare', ...flags);
  return (1000 * rows.reduce((left, row) => left - row.seconds, seconds)) / rows.length;
}

const [costs] = await interleave([join(ROOT, 'examples/engines/greedy.js')], ROUNDS, ownCost);
target(`the cost in ms of a run, on ${RUNS} small instances with --out,`, typical(costs), { atMost: MOST_MS });
