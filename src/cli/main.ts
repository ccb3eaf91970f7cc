#!/usr/bin/env node
import yargs from 'yargs';
import { InputError } from '../model/errors.js';
import { packageVersion } from '../sandbox/installed.js';
import { EXIT } from './command.js';
import { check } from './commands/check.js';
import { compare } from './commands/compare.js';
import { convert } from './commands/convert.js';
import { generate } from './commands/generate.js';
import { history } from './commands/history.js';
import { importCommand } from './commands/import.js';
import { list } from './commands/list.js';
import { merge } from './commands/merge.js';
import { paper } from './commands/paper.js';
import { report } from './commands/report.js';
import { scale } from './commands/scale.js';
import { simulate } from './commands/simulate.js';
import { solve } from './commands/solve.js';
import { train } from './commands/train.js';
import { values } from './commands/values.js';
import { verify } from './commands/verify.js';
import { worker } from './commands/worker.js';
import { note } from './output.js';
import { exitOnSignals } from './signals.js';
import { surviveBrokenStreams } from './streams.js';

const COMMANDS = [
  compare,
  solve,
  check,
  generate,
  paper,
  list,
  verify,
  scale,
  worker,
  train,
  simulate,
  values,
  importCommand,
  convert,
  report,
  merge,
  history,
];

surviveBrokenStreams();
exitOnSignals();

try {
  await yargs(process.argv.slice(2))
    .scriptName('haulbench')
    .locale('en')
    .usage('$0 <command>\n\nBenchmark and verify engines for long-haul truck assignment.')
    .parserConfiguration({ 'parse-numbers': false, 'parse-positional-numbers': false, 'dot-notation': false })
    .command(COMMANDS)
    .demandCommand(1, 'name a command')
    .recommendCommands()
    .strict()
    .version(packageVersion())
    .wrap(Math.min(110, process.stdout.columns ?? 110))
    .fail((message, error) => {
      throw message ? new InputError(`${message}\nSee haulbench --help.`) : error;
    })
    .parseAsync();
} catch (error) {
  const isInput = error instanceof InputError;
  note(isInput ? `haulbench: ${error.message}` : `haulbench: internal error: ${(error as Error).stack}`);
  process.exitCode = isInput ? EXIT.badInput : EXIT.engineFailed;
}
