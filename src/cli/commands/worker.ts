import { InputError } from '../../model/errors.js';
import { defineCommand, EXIT } from '../command.js';
import { applyConfig, withConfigFlag } from '../config.js';
import { jobsFlag, listFlag, queueFromEnvironment, textFlag } from '../flags.js';
import { note } from '../output.js';

const FLAGS = {
  queue: textFlag('queue', 'the redis:// URL that compare was given (default: $HAULBENCH_QUEUE)'),
  engine: listFlag('engine', 'a plug-in or exec:PATH to offer besides the built-in engines; may be repeated'),
  jobs: jobsFlag,
};

export const worker = defineCommand({
  usage: 'worker',
  summary: 'Make the runs that compare --queue hands out, until stopped',
  example: 'haulbench worker --queue redis://localhost:6379 --jobs 4',
  flags: (parser) => parser.options(withConfigFlag(FLAGS)),

  async run(typed) {
    const { queue = queueFromEnvironment(), engine: engines = [], jobs } = await applyConfig(typed, FLAGS);
    if (queue === undefined) throw new InputError('name a queue with --queue redis://HOST:PORT, or in HAULBENCH_QUEUE');
    const { serve } = await import('../../harness/queue/serve.js');
    await serve({ url: queue, engines, jobs, note });
    return EXIT.done;
  },
});
