import { InputError } from '../../model/errors.js';
import { importSummary, importText } from '../../report/import-text.js';
import { defineCommand, EXIT, readOptionsOf, warn } from '../command.js';
import { applyConfig, withConfigFlag } from '../config.js';
import { IMPORT_FLAGS } from '../import-flags.js';
import { note, print, printJson } from '../output.js';

const fieldOf = (choice: string): string => choice.split('=')[0].trim().toLowerCase();

/** The command line overrides the file's columns one by one. */
function mergeColumns(typed: readonly string[] = [], saved: readonly string[] = []): string[] {
  return [...saved.filter((choice) => !typed.map(fieldOf).includes(fieldOf(choice))), ...typed];
}

export const importCommand = defineCommand({
  usage: 'import <orders>',
  summary: 'Make an instance from an order list with dates, places and prices',
  example: 'haulbench import orders.csv --trucks 20 --empty-cost 1.5 --out week.json',
  flags: (parser) =>
    parser
      .positional('orders', {
        type: 'string',
        demandOption: true,
        describe: 'a CSV, TSV or .xlsx file, gzipped or not, with a row for each load',
      })
      .options(withConfigFlag(IMPORT_FLAGS)),

  async run(typed) {
    const flags = await applyConfig(typed, IMPORT_FLAGS);
    const saved = await applyConfig<Partial<typeof typed>>({ config: typed.config }, IMPORT_FLAGS);
    flags.column = mergeColumns(typed.column, saved.column);
    flags.fleetColumn = mergeColumns(typed.fleetColumn, saved.fleetColumn);
    if (typed.fleet !== undefined) flags.trucks = typed.trucks;
    if (typed.trucks !== undefined) flags.fleet = typed.fleet;
    if (flags.fleet !== undefined && flags.trucks !== undefined) {
      throw new InputError('give --fleet or --trucks, not both');
    }

    const { orders, out = '', scenariosOut, testCycles } = flags;
    const lacks = [
      out === '' && '--out is needed: the instance to write',
      testCycles !== undefined && scenariosOut === undefined && '--scenarios-out is needed with --test-cycles',
      testCycles === undefined && scenariosOut !== undefined && '--test-cycles is needed with --scenarios-out',
    ].filter((lack) => lack !== false);
    const { requireSafeTargets, writeImported } = await import('../../io/import/write.js');
    const inputs = [orders, flags.fleet, flags.thirdParty, flags.distances, flags.config];
    if (out !== '')
      await requireSafeTargets(
        out,
        scenariosOut,
        inputs.filter((path) => path !== undefined),
      );

    // Warnings come last, where they are seen.
    const warnings: string[] = [];
    try {
      const { importOrders } = await import('../../io/import/import.js');
      const reading = { ...readOptionsOf(flags), warn: (message: string) => void warnings.push(message) };
      const imported = await importOrders(orders, flags, reading, lacks);
      await writeImported(out, scenariosOut, imported);
      if (flags.json) printJson({ version: 1, ...importSummary(imported), warnings });
      else print(importText(imported, out, scenariosOut));
      if (/\.mps$/i.test(out)) note(`${out} minimises the loss, so its optimum is minus the profit`);
    } finally {
      for (const warning of warnings) warn(warning);
    }
    return EXIT.done;
  },
});
