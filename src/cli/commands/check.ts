import { checkPlanAside } from '../../harness/run/check-aside.js';
import { readInstance } from '../../io/instances.js';
import { readJson } from '../../io/json.js';
import { show } from '../../model/errors.js';
import { parsePlan } from '../../model/formats/plan.js';
import { boundSentence, breakdownTable } from '../../report/verdict-text.js';
import { defineCommand, EXIT } from '../command.js';
import { instanceArgument, jsonFlag, needed } from '../flags.js';
import { print, printJson, warn } from '../output.js';

export const check = defineCommand({
  usage: 'check <instance> <plan>',
  summary: 'List every rule that a plan breaks, and its true objective',
  example: 'haulbench check instance.json plan.json',
  positionals: { instance: instanceArgument, plan: needed('a plan in JSON') },
  flags: { json: jsonFlag },

  async run(flags, reading) {
    const instance = await readInstance(flags.instance, reading);
    const plan = parsePlan(await readJson(flags.plan, reading), flags.plan);
    if (plan.instance !== instance.name) {
      warn(`the plan was made for ${show(plan.instance)}, and this instance is ${show(instance.name)}`);
    }
    const verdict = await checkPlanAside(instance, plan);
    if (flags.json) printJson(verdict);
    else {
      const broken = verdict.violations.map(({ rule, message }) => `  ${rule}: ${message}`);
      print(
        verdict.valid
          ? `The plan is valid. ${boundSentence(plan, verdict)}`
          : `The plan is invalid:\n${broken.join('\n')}`,
      );
      print(`\n${breakdownTable(verdict)}`);
    }
    return verdict.valid ? EXIT.done : EXIT.checkFailed;
  },
});
