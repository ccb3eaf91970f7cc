import { statSync } from 'node:fs';
import { z } from 'zod';
import type { SavedPolicy } from '../../engines/adp/policy/saved-policy.js';
import { withRunner } from '../../harness/run/runner.js';
import { readPolicyFor, writeSavedPolicy } from '../../harness/simulate/policy-file.js';
import { trainAndKeep } from '../../harness/simulate/training.js';
import { isSameFile } from '../../io/files.js';
import { readUncertainInstance } from '../../io/instances.js';
import { requireWritable } from '../../io/writable.js';
import { InputError } from '../../model/errors.js';
import { trainingFacts } from '../../report/policy-text.js';
import { formatSeconds } from '../../report/text.js';
import { defineCommand, EXIT, warn } from '../command.js';
import { instanceArgument, jsonFlag, numberFlag, seedFlag, textFlag } from '../flags.js';
import { note, print, printJson } from '../output.js';

const STOPS = {
  iterations: 'at its budget of iterations',
  'held-out': 'when the held-out profit no longer rose',
  'time-limit': 'at the time limit',
};
const { default: usualSeed, ...seedWithoutDefault } = seedFlag;

export const train = defineCommand({
  usage: 'train <instance>',
  summary: 'Learn a policy for uncertain demand',
  example: 'haulbench train uncertain.json --out policy.json',
  flags: (parser) =>
    parser.positional('instance', instanceArgument).options({
      out: { ...textFlag('out', 'a file for the policy, saved every few seconds'), demandOption: true },
      iterations: numberFlag(
        'iterations',
        'the most sampled passes in all (default: 500 to 4000, by the size of a period; with --patience no limit)',
        z.int().min(1),
      ),
      patience: numberFlag(
        'patience',
        'stop after this many checks on held-out scenarios without a new best',
        z.int().min(1),
      ),
      resume: { type: 'boolean', describe: 'go on from the policy in --out' },
      seed: { ...seedWithoutDefault, defaultDescription: `${usualSeed}, or with --resume the file's` },
      'time-limit': numberFlag('time-limit', 'hard limit in seconds', z.number().positive()),
      json: jsonFlag,
    }),

  async run({ instance: path, out, iterations, patience, resume, seed, timeLimit = null, json }, reading) {
    if (await isSameFile(path, out)) {
      throw new InputError(`${out}: this is the instance; choose another name for the policy`);
    }
    await requireWritable(out);
    const instance = await readUncertainInstance(path, reading);
    const start = resume ? await readPolicyFor(out, instance) : { instance, seed: seed ?? usualSeed };
    if (seed !== undefined && seed !== start.seed) {
      throw new InputError(`${out}: the policy was trained with --seed ${start.seed}, and must go on with it`);
    }
    if (!resume && statSync(out, { throwIfNoEntry: false })?.isFile()) {
      warn(`${out} exists, and training will replace it; to go on from a policy there, use --resume`);
    }
    const keep = async (policy: SavedPolicy, isFinal: boolean): Promise<void> => {
      await writeSavedPolicy(out, policy);
      if (!isFinal) note(`saved after ${trainingFacts(policy)}`);
    };
    const ending = await withRunner(1, (pool) => trainAndKeep(pool, { start, iterations, patience }, timeLimit, keep));
    if (ending.status !== 'done') {
      note(`training failed: ${ending.message}`);
      return EXIT.engineFailed;
    }
    const { policy, stopped } = ending.value;
    const { seconds } = ending;
    if (json) printJson({ version: 1, iterations: policy.iterations, heldOut: policy.heldOut, stopped, seconds });
    else print(`${out}: ${trainingFacts(policy)}. Training stopped ${STOPS[stopped]} (${formatSeconds(seconds)}).`);
    return EXIT.done;
  },
});
