import { resolve } from 'node:path';
import type { Run } from '../../harness/run/run.js';
import { DEFAULT_ENGINE, solveOnce } from '../../harness/run/solve.js';
import { dispatchSheet } from '../../io/dispatch.js';
import { isSameFile, writeAtomically } from '../../io/files.js';
import { readInstance } from '../../io/instances.js';
import { formatJson } from '../../io/json.js';
import { InputError } from '../../model/errors.js';
import { formatMoney, gapPercent } from '../../model/money.js';
import { formatGap, formatSeconds } from '../../report/text.js';
import { defineCommand, EXIT } from '../command.js';
import { noteSome } from '../faults.js';
import { instanceArgument, jsonFlag, seedFlag, textFlag, timeLimitFlag } from '../flags.js';
import { note, noteProgress, print, printJson } from '../output.js';

function quality({ provedBound }: Run, objective: number): string {
  if (provedBound === null) return 'no proved bound';
  if (provedBound === objective) return 'proved optimal';
  return `within ${formatGap(gapPercent(provedBound, objective))} of the proved bound ${formatMoney(provedBound)}`;
}

async function requirePictureName(picture: string, others: readonly (string | undefined)[]): Promise<void> {
  if (!/\.svg$/i.test(picture)) throw new InputError(`${picture}: --picture writes SVG, so the name must end in .svg`);
  for (const other of others) {
    if (other !== undefined && (resolve(other) === resolve(picture) || (await isSameFile(other, picture)))) {
      throw new InputError(`${picture}: this is the instance or the plan; choose another name for the picture`);
    }
  }
}

export const solve = defineCommand({
  usage: 'solve <instance>',
  summary: 'Make one plan, checked before it is written',
  example: 'haulbench solve instance.json --engine adp-priced --out plan.json',
  flags: (parser) =>
    parser.positional('instance', instanceArgument).options({
      engine: { ...textFlag('engine', 'the engine'), default: DEFAULT_ENGINE },
      seed: seedFlag,
      'time-limit': timeLimitFlag,
      out: textFlag(
        'out',
        'a file for the plan, or if it ends in .csv for a dispatch sheet (default: standard output)',
      ),
      picture: textFlag('picture', 'an .svg file for a picture of the plan'),
      json: { ...jsonFlag, describe: 'print the plan even with --out' },
    }),

  async run({ instance: path, engine, seed, timeLimit, out, picture, json }, reading) {
    if (out !== undefined && (await isSameFile(path, out))) {
      throw new InputError(`${out}: this is the instance; choose another name for the plan`);
    }
    if (picture !== undefined) await requirePictureName(picture, [path, out]);
    const instance = await readInstance(path, reading);
    const options = { engine, seed, timeLimit };
    const { run, plan, violations } = await solveOnce(instance, options, (point) => noteProgress(engine, point));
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
      await writeAtomically(out, /\.csv$/i.test(out) ? dispatchSheet(instance, plan) : formatJson(plan));
    }
    const printsPlan = out === undefined || json;
    if (printsPlan) printJson(plan);
    const time = `${formatSeconds(run.seconds)}${run.timedOut ? ', stopped by the time limit' : ''}`;
    const worth = `checked plan worth ${formatMoney(run.objective)}, ${quality(run, run.objective)}`;
    (printsPlan ? note : print)(`${engine} on ${instance.name}: ${worth} (${time})`);
    // Last, so that a failure to draw cannot lose the plan.
    if (picture !== undefined) {
      const { writePicture } = await import('../../report/picture/write.js');
      await writePicture(picture, instance, plan, run);
    }
    return EXIT.done;
  },
});
