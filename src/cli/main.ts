#!/usr/bin/env node
import yargs, { type CommandModule } from 'yargs';
import { InputError } from '../model/errors.js';
import { packageVersion } from '../sandbox/installed.js';
import { EXIT } from './command.js';
import { note } from './output.js';
import { exitOnSignals } from './signals.js';
import { surviveBrokenStreams } from './streams.js';

const COMMANDS: Record<string, () => Promise<CommandModule>> = {
  compare: async () => (await import('./commands/compare.js')).compare,
  solve: async () => (await import('./commands/solve.js')).solve,
  check: async () => (await import('./commands/check.js')).check,
  generate: async () => (await import('./commands/generate.js')).generate,
  paper: async () => (await import('./commands/paper.js')).paper,
  list: async () => (await import('./commands/list.js')).list,
  verify: async () => (await import('./commands/verify.js')).verify,
  scale: async () => (await import('./commands/scale.js')).scale,
  worker: async () => (await import('./commands/worker.js')).worker,
  train: async () => (await import('./commands/train.js')).train,
  simulate: async () => (await import('./commands/simulate.js')).simulate,
  values: async () => (await import('./commands/values.js')).values,
  import: async () => (await import('./commands/import.js')).importCommand,
  convert: async () => (await import('./commands/convert.js')).convert,
  report: async () => (await import('./commands/report.js')).report,
  merge: async () => (await import('./commands/merge.js')).merge,
  history: async () => (await import('./commands/history.js')).history,
};

/** Loading takes longer than most commands do, so only the one that is named is loaded. Help and hints need them all. */
function commandsFor(first: string): Promise<CommandModule[]> {
  const wanted = Object.hasOwn(COMMANDS, first) ? [COMMANDS[first]] : Object.values(COMMANDS);
  return Promise.all(wanted.map((load) => load()));
}

// yargs lays out the help for every command that it runs, and wrapping it is slow.
const wantsHelp = process.argv.some((argument) => /^(--)?help\b/.test(argument));

surviveBrokenStreams();
exitOnSignals();

try {
  await yargs(process.argv.slice(2))
    .scriptName('haulbench')
    .locale('en')
    .usage('$0 <command>\n\nBenchmark and verify engines for long-haul truck assignment.')
    .parserConfiguration({ 'parse-numbers': false, 'parse-positional-numbers': false, 'dot-notation': false })
    .command(await commandsFor(process.argv[2]))
    .demandCommand(1, 'name a command')
    .recommendCommands()
    .strict()
    .version(packageVersion())
    .wrap(wantsHelp ? Math.min(110, process.stdout.columns ?? 110) : null)
    .fail((message, error) => {
      throw message ? new InputError(`${message}\nSee haulbench --help.`) : error;
    })
    .parseAsync();
} catch (error) {
  const isInput = error instanceof InputError;
  note(isInput ? `haulbench: ${error.message}` : `haulbench: internal error: ${(error as Error).stack}`);
  process.exitCode = isInput ? EXIT.badInput : EXIT.engineFailed;
}
