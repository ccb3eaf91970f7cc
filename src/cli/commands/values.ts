import { READ_RULES } from '../../library/rules.js';
import { FailedRun, VALUES_RULES, valuesOf } from '../../library/values.js';
import { differencesText, worthTables } from '../../report/worth-text.js';
import { defineCommand, EXIT } from '../command.js';
import { jsonFlag, needed } from '../flags.js';
import { note, print, printJson, tallyNoter } from '../output.js';

export const values = defineCommand({
  usage: 'values <file>',
  summary: 'Print what one more truck or load is worth',
  example: 'haulbench values instance.json --period 0',
  positionals: { file: needed('an instance with known demand, or a policy from train') },
  flags: { ...VALUES_RULES, ...READ_RULES, json: jsonFlag },

  async run({ file, json, ...options }, reading) {
    try {
      const result = await valuesOf(file, options, reading, tallyNoter());
      if (json) printJson(result);
      else print('loads' in result ? differencesText(result) : worthTables(result.values));
      return EXIT.done;
    } catch (error) {
      if (!(error instanceof FailedRun)) throw error;
      note(error.message);
      return error.run.status === 'invalid' ? EXIT.checkFailed : EXIT.engineFailed;
    }
  },
});
