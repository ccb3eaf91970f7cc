import { RULES, text, texts } from '../../library/rules.js';
import { InputError } from '../../model/errors.js';
import { defineCommand, EXIT } from '../command.js';
import { queueFromEnvironment } from '../flags.js';
import { note } from '../output.js';

export const worker = defineCommand({
  usage: 'worker',
  summary: 'Make the runs that compare --queue hands out, until stopped',
  example: 'haulbench worker --queue redis://localhost:6379 --jobs 4',
  flags: {
    queue: text.describe('the redis:// URL that compare was given (default: $HAULBENCH_QUEUE)'),
    engines: texts.describe('a plug-in or exec:PATH to offer besides the built-in engines; may be repeated'),
    jobs: RULES.jobs,
  },
  takesConfig: true,

  async run({ queue = queueFromEnvironment(), engines = [], jobs }) {
    if (queue === undefined) throw new InputError('name a queue with --queue redis://HOST:PORT, or in HAULBENCH_QUEUE');
    const { serve } = await import('../../harness/queue/serve.js');
    await serve({ url: queue, engines, jobs, note });
    return EXIT.done;
  },
});
