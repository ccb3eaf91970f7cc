import { IMPORT_RULES, importResultOf, runImport } from '../../library/import.js';
import { importText } from '../../report/import-text.js';
import { defineCommand, EXIT } from '../command.js';
import { jsonFlag, needed } from '../flags.js';
import { noteIfMinimised, print, printJson, warn } from '../output.js';

const fieldOf = (choice: string): string => choice.split('=')[0].trim().toLowerCase();

/** The command line overrides the file's columns one by one. */
function mergeColumns(typed: readonly string[] = [], saved: readonly string[] = []): string[] {
  return [...saved.filter((choice) => !typed.map(fieldOf).includes(fieldOf(choice))), ...typed];
}

export const importCommand = defineCommand({
  usage: 'import <orders>',
  summary: 'Make an instance from an order list with dates, places and prices',
  example: 'haulbench import orders.csv --trucks 20 --empty-cost 1.5 --loaded-cost 1.7 --out week.json',
  positionals: { orders: needed('a CSV, TSV or .xlsx file, gzipped or not, with a row for each load') },
  flags: { ...IMPORT_RULES, json: jsonFlag },
  takesConfig: true,
  override: (typed, saved) => ({
    column: mergeColumns(typed.column, saved.column),
    fleetColumn: mergeColumns(typed.fleetColumn, saved.fleetColumn),
    // Either of such a pair replaces both.
    ...((typed.fleet ?? typed.trucks) !== undefined && { fleet: typed.fleet, trucks: typed.trucks }),
    ...((typed.speed ?? typed.roadSpeed) !== undefined && { speed: typed.speed, roadSpeed: typed.roadSpeed }),
  }),

  async run(flags) {
    // Warnings come last, where they are seen.
    const warnings: string[] = [];
    try {
      const imported = await runImport(flags, (warning) => warnings.push(warning));
      const { out = '' } = flags;
      if (flags.json) printJson(importResultOf(imported, warnings));
      else print(importText(imported, out, flags));
      noteIfMinimised(out);
    } finally {
      for (const warning of warnings) warn(warning);
    }
    return EXIT.done;
  },
});
