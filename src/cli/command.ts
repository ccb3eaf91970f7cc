import type { ArgumentsCamelCase, Argv, CommandModule } from 'yargs';

export const EXIT = { done: 0, checkFailed: 1, badInput: 2, engineFailed: 3 } as const;
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

interface Command<Flags> {
  /** As yargs writes it: `check <instance> <plan>`. */
  usage: string;
  summary: string;
  example: string;
  flags(parser: Argv): Argv<Flags>;
  run(flags: ArgumentsCamelCase<Flags>): Promise<ExitCode>;
}

export function defineCommand<Flags>({ usage, summary, example, flags, run }: Command<Flags>): CommandModule {
  return {
    command: usage,
    describe: summary,
    builder: (parser) => flags(parser).example(example, '') as unknown as Argv,
    handler: async (parsed) => {
      process.exitCode = await run(parsed as ArgumentsCamelCase<Flags>);
    },
  };
}
