import { writeInstance } from '../../io/instances.js';
import { writeJson } from '../../io/json.js';
import { requireWritable, requireWritableInstance } from '../../io/writable.js';
import { RULES, text } from '../../library/rules.js';
import { drawInstance } from '../../sandbox/family.js';
import { defineCommand, EXIT } from '../command.js';
import { needed } from '../flags.js';
import { noteIfMinimised, printJson, warn } from '../output.js';

export const generate = defineCommand({
  usage: 'generate',
  summary: 'Write one instance of a family',
  example: 'haulbench generate --family regional:locations=10,periods=20 --seed 7 --out instance.json',
  flags: {
    family: needed('the family and its options'),
    seed: RULES.seed,
    out: text.describe(
      'a file for the instance: JSON, .xlsx, .lp, .mps or a folder/ of tables (default: standard output)',
    ),
  },

  async run({ family, seed, out }) {
    const isJson = out === undefined || !/\.(xlsx|lp|mps)$|\/$/i.test(out);
    await (isJson ? requireWritable(out) : requireWritableInstance(out));
    const instance = await drawInstance(family, seed, warn);
    if (out === undefined) printJson(instance);
    else await (isJson ? writeJson : writeInstance)(out, instance);
    noteIfMinimised(out ?? '');
    return EXIT.done;
  },
});
