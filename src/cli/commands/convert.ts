import { isSameFile } from '../../io/files.js';
import { readUncertainInstance, writeInstance } from '../../io/instances.js';
import { requireWritableInstance } from '../../io/writable.js';
import { InputError } from '../../model/errors.js';
import { defineCommand, EXIT } from '../command.js';
import { instanceArgument, needed } from '../flags.js';
import { noteIfMinimised } from '../output.js';

export const convert = defineCommand({
  usage: 'convert <instance> <out>',
  summary: 'Write an instance as JSON or tables, or its integer program as .lp or .mps',
  example: 'haulbench convert instance.json tables.xlsx',
  positionals: {
    instance: instanceArgument,
    out: needed('a .json, .xlsx, .lp or .mps file; without an extension, a folder of CSV files'),
  },

  async run({ instance, out }, reading) {
    if (out === '') throw new InputError('name the file or folder to write');
    if (await isSameFile(instance, out)) throw new InputError(`${out}: this is the input; choose another name`);
    await requireWritableInstance(out);
    await writeInstance(out, await readUncertainInstance(instance, reading));
    noteIfMinimised(out);
    return EXIT.done;
  },
});
