#!/usr/bin/env node
import { readdirSync } from 'node:fs';
import { constants } from 'node:os';
import yargs, { type CommandModule } from 'yargs';
import { packageVersion } from '../harness/environment.js';
import { InputError } from '../model/errors.js';
import { EXIT } from './command.js';
import { note } from './output.js';

// Each file of commands/ exports one command.
const files = readdirSync(new URL('commands', import.meta.url)).filter((file) => file.endsWith('.js'));
const modules: Record<string, CommandModule>[] = await Promise.all(files.map((file) => import(`./commands/${file}`)));
const COMMANDS = modules.flatMap((module) => Object.values(module));

// A reader such as `head` may close the pipe early, which is no fault of ours.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});
// Leaving through `exit` runs the hooks that end outside engines and remove temporary files.
for (const signal of ['SIGINT', 'SIGTERM'] as const) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}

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
