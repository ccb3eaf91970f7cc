import { truckWorth } from '../../engines/adp/policy/truck-worth.js';
import { readSavedPolicy } from '../../harness/simulate/policy-file.js';
import { readJson } from '../../io/json.js';
import { parseState } from '../../model/uncertain/policy.js';
import { worthTables } from '../../report/policy-text.js';
import { defineCommand, EXIT } from '../command.js';
import { jsonFlag, textFlag } from '../flags.js';
import { print, printJson } from '../output.js';

export const values = defineCommand({
  usage: 'values <policy>',
  summary: 'Print what one more truck is worth at each location, class and period',
  example: 'haulbench values policy.json --state today.json',
  flags: (parser) =>
    parser.positional('policy', { type: 'string', demandOption: true, describe: 'a file from train' }).options({
      state: textFlag('state', "a JSON file of today's period, trucks and loads (default: the instance's start)"),
      json: jsonFlag,
    }),

  async run({ policy: path, state, json }, reading) {
    const policy = await readSavedPolicy(path);
    const today = state === undefined ? undefined : parseState(await readJson(state, reading), policy.instance, state);
    const rows = truckWorth(policy, today);
    if (json) printJson({ version: 1, values: rows });
    else print(worthTables(rows));
    return EXIT.done;
  },
});
