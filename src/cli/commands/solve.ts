import { resolve } from 'node:path';
import type { Run, TracePoint } from '../../harness/run/run.js';
import { SHEET_EXTENSION, writeDispatchSheet, writeTruckSheet } from '../../io/dispatch/write.js';
import { isSameFile } from '../../io/files.js';
import { readInstance } from '../../io/instances.js';
import { writeJson } from '../../io/json.js';
import { requireWritable } from '../../io/writable.js';
import { RULES, text } from '../../library/rules.js';
import { DEFAULT_ENGINE, solveOnce } from '../../library/solve.js';
import { InputError } from '../../model/errors.js';
import { formatMoney, gapPercent } from '../../model/money.js';
import { formatGap, formatSeconds } from '../../report/text.js';
import { defineCommand, EXIT } from '../command.js';
import { instanceArgument, jsonFlag } from '../flags.js';
import { note, noteProgress, noteSome, print, printJson, warn } from '../output.js';
import { holdFirstSignal } from '../signals.js';

function quality({ provedBound, proof }: Run, objective: number): string {
  if (provedBound === null) return 'no proved bound';
  if (provedBound === objective) return proof === 'solver' ? "optimal on the solver's word" : 'proved optimal';
  const bound = `the ${proof === 'solver' ? "solver's" : 'proved'} bound ${formatMoney(provedBound)}`;
  return `within ${formatGap(gapPercent(provedBound, objective))} of ${bound}`;
}

async function requireOwnName(path: string, what: string, others: readonly (string | undefined)[]): Promise<void> {
  for (const other of others) {
    if (other !== undefined && (resolve(other) === resolve(path) || (await isSameFile(other, path)))) {
      throw new InputError(`${path}: this is the instance or the plan; choose another name for ${what}`);
    }
  }
}

export const solve = defineCommand({
  usage: 'solve <instance>',
  summary: 'Make one plan, checked before it is written',
  example: 'haulbench solve instance.json --engine adp-priced --out plan.json',
  positionals: { instance: instanceArgument },
  flags: {
    engine: text.describe('the engine').default(DEFAULT_ENGINE),
    seed: RULES.seed,
    timeLimit: RULES.timeLimit,
    out: text.describe(
      'a file for the plan, or if it ends in .csv or .xlsx for a dispatch sheet (default: standard output)',
    ),
    byTruck: text.describe("a .csv or .xlsx file for each truck's own sequence of moves"),
    picture: text.describe('an .svg file for a picture of the plan'),
    json: jsonFlag.describe('print the plan even with --out'),
  },

  async run({ instance: path, engine, seed, timeLimit, out, byTruck, picture, json }, reading) {
    if (out !== undefined && (await isSameFile(path, out))) {
      throw new InputError(`${out}: this is the instance; choose another name for the plan`);
    }
    if (byTruck !== undefined) {
      if (!SHEET_EXTENSION.test(byTruck)) throw new InputError(`${byTruck}: --by-truck writes a .csv or .xlsx file`);
      await requireOwnName(byTruck, 'the view by truck', [path, out]);
    }
    if (picture !== undefined) {
      if (!/\.svg$/i.test(picture))
        throw new InputError(`${picture}: --picture writes SVG, so the name must end in .svg`);
      await requireOwnName(picture, 'the picture', [path, out]);
    }
    if (out !== undefined && /\.(svg|png|pdf|html)$/i.test(out)) {
      warn(`${out}: --out writes the plan as JSON; for a picture, use --picture FILE.svg`);
    }
    for (const output of [out, byTruck, picture]) await requireWritable(output);
    const instance = await readInstance(path, reading);
    const signal = holdFirstSignal();
    const onProgress = (point: TracePoint): void => noteProgress(engine, point);
    const { run, plan, violations } = await solveOnce(instance, { engine, seed, timeLimit }, onProgress, signal);
    if (run.status === 'invalid') {
      note(`${engine} made an invalid plan, which was not written:`);
      noteSome(violations.map(({ rule, message }) => `  ${rule}: ${message}`));
      return EXIT.checkFailed;
    }
    if (plan === undefined || run.objective === null) {
      note(`${engine}: ${run.status}: ${run.message}`);
      return EXIT.engineFailed;
    }

    if (out !== undefined) {
      await (SHEET_EXTENSION.test(out) ? writeDispatchSheet(out, instance, plan, warn) : writeJson(out, plan));
    }
    const printsPlan = out === undefined || json;
    if (printsPlan) printJson(plan);
    const time = `${formatSeconds(run.seconds)}${signal.aborted ? ', interrupted' : run.timedOut ? ', stopped by the time limit' : ''}`;
    const worth = `checked plan worth ${formatMoney(run.objective)}, ${quality(run, run.objective)}`;
    (printsPlan ? note : print)(`${engine} on ${instance.name}: ${worth} (${time})`);
    // Last, so that a failure here cannot lose the plan.
    if (byTruck !== undefined) await writeTruckSheet(byTruck, instance, plan);
    if (picture !== undefined) {
      const { writePicture } = await import('../../report/picture/picture.js');
      await writePicture(picture, instance, plan, run);
    }
    return EXIT.done;
  },
});
