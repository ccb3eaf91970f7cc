import type { CommandModule } from 'yargs';
import type { ReadOptions } from '../io/read-options.js';
import { READ_RULES, text } from '../library/rules.js';
import { readConfig } from './config.js';
import { type Flag, flagsOf, type Rules, type ValuesOf } from './flags.js';
import { warn } from './output.js';

export const EXIT = { done: 0, checkFailed: 1, badInput: 2, engineFailed: 3 } as const;
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

/** Gives yargs its module, which hands the exit code to `finish`. */
export type Command = (finish: (code: ExitCode) => void) => CommandModule;

interface Definition<Positionals extends Rules, Flags extends Rules> {
  /** As yargs writes it: `check <instance> <plan>`. One that names an instance brings the flags that say how to read it. */
  usage: string;
  summary: string;
  example: string;
  positionals?: Positionals;
  flags?: Flags;
  takesConfig?: boolean;
  /** Settles the flags for which the command line does more than replace the config file's value. */
  override?(typed: Partial<ValuesOf<Flags>>, saved: Partial<ValuesOf<Flags>>): Partial<ValuesOf<Flags>>;
  run(values: ValuesOf<Positionals> & ValuesOf<Flags> & { config?: string }, reading: ReadOptions): Promise<ExitCode>;
}

const CONFIG_FLAG = flagsOf({ config: text.describe('a JSON file of these flags; the command line overrides it') });

/** Leaves out the flags without a value. yargs gives an empty list for positionals that were not typed. */
function valuesBy(flags: readonly Flag[], valueFor: (flag: Flag) => unknown): object {
  const isGiven = (value: unknown): boolean => (Array.isArray(value) ? value.length > 0 : value !== undefined);
  return Object.fromEntries(flags.map((flag) => [flag.key, valueFor(flag)]).filter(([, value]) => isGiven(value)));
}

/** Each flag comes from the command line, else from the config file, else from its default. */
export function defineCommand<Positionals extends Rules, Flags extends Rules>(
  definition: Definition<Positionals, Flags>,
): Command {
  const { usage, summary, example, takesConfig, override, run } = definition;
  const positionals = flagsOf(definition.positionals);
  const own = flagsOf(definition.flags);
  const forReading = flagsOf(/[<[]instance/.test(usage) ? READ_RULES : {});
  const flags = [...own, ...(takesConfig ? CONFIG_FLAG : []), ...forReading];
  const configurable = [...own, ...forReading, ...positionals.filter(({ option }) => !option.demandOption)];
  return (finish) => ({
    command: usage,
    describe: summary,
    builder(parser) {
      for (const { name, positional } of positionals) parser.positional(name, positional);
      for (const { name, option } of flags) parser.option(name, option);
      return parser.example(example, '');
    },
    async handler(parsed) {
      const typed = valuesBy([...positionals, ...flags], ({ name }) => parsed[name]);
      const saved: object = typeof parsed.config === 'string' ? await readConfig(parsed.config, configurable) : {};
      const values = { ...valuesBy(flags, ({ usual }) => usual), ...saved, ...typed, ...override?.(typed, saved) };
      const { decimal, encoding } = values as ReadOptions;
      finish(await run(values as Parameters<typeof run>[0], { decimal, encoding, warn }));
    },
  });
}
