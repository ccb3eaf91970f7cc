import type { SavedPolicy } from '../../engines/adp/policy/saved-policy.js';
import { runTraining, TRAIN_RULES, trainResultOf } from '../../library/train.js';
import { formatMoney } from '../../model/money.js';
import { formatSeconds } from '../../report/text.js';
import { defineCommand, EXIT } from '../command.js';
import { instanceArgument, jsonFlag, needed } from '../flags.js';
import { note, print, printJson, warn } from '../output.js';

const STOPS = {
  iterations: 'at its budget of iterations',
  'held-out': 'when the held-out profit no longer rose',
  'time-limit': 'at the time limit',
};

function trainingFacts({ iterations, heldOut }: SavedPolicy): string {
  const latest = heldOut.at(-1);
  const passes = `${iterations} iteration${iterations === 1 ? '' : 's'}`;
  return latest === undefined ? passes : `${passes}, held-out profit ${formatMoney(latest)}`;
}

export const train = defineCommand({
  usage: 'train <instance>',
  summary: 'Learn a policy for uncertain demand',
  example: 'haulbench train uncertain.json --out policy.json',
  positionals: { instance: instanceArgument },
  flags: { out: needed('a file for the policy, saved every few seconds'), ...TRAIN_RULES, json: jsonFlag },

  async run(flags) {
    const ending = await runTraining(flags, warn, (policy) => note(`saved after ${trainingFacts(policy)}`));
    if (ending.status !== 'done') {
      note(`training failed: ${ending.message}`);
      return EXIT.engineFailed;
    }
    const { value, seconds } = ending;
    const stop = `Training stopped ${STOPS[value.stopped]} (${formatSeconds(seconds)}).`;
    if (flags.json) printJson(trainResultOf(value, seconds));
    else print(`${flags.out}: ${trainingFacts(value.policy)}. ${stop}`);
    return EXIT.done;
  },
});
