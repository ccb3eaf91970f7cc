import type { z } from 'zod';
import type { Imported } from '../io/import/import.js';
import { SETTING_RULES } from '../io/import/settings.js';
import type { Warn } from '../io/read-options.js';
import { InputError } from '../model/errors.js';
import { fields } from '../model/formats/schema-parts.js';
import { importSummary } from '../report/import-text.js';
import { callersSignal } from '../sandbox/caller.js';
import { type Abortable, libraryCall, READ_RULES, text } from './rules.js';

/** The options of `importOrders`, and in kebab case the flags of `haulbench import` with their help. */
export const IMPORT_RULES = {
  out: text.describe('the instance to write: a .json, .xlsx, .lp or .mps file, or a folder of CSV files (needed)'),
  ...SETTING_RULES,
  ...READ_RULES,
};

const optionsSchema = fields(IMPORT_RULES).partial().extend({ orders: text });

/** The flags of `haulbench import`, with the same defaults. `orders` is the path of the order list. */
export type ImportOptions = z.input<typeof optionsSchema> & { out: string } & Abortable;

/** What `haulbench import --json` prints. */
export type ImportResult = ReturnType<typeof importSummary> & { version: 1; warnings: string[] };

export function importResultOf(imported: Imported, warnings: string[]): ImportResult {
  return { version: 1, ...importSummary(imported), warnings };
}

/** `config` is one more input that no output may replace. */
export async function runImport(
  options: z.output<typeof optionsSchema> & { config?: string },
  warn: Warn,
): Promise<Imported> {
  const { orders, out = '', scenariosOut, trainScenariosOut, testCycles, fleet } = options;
  if (fleet !== undefined && options.trucks !== undefined) throw new InputError('give --fleet or --trucks, not both');
  if (options.speed !== undefined && options.roadSpeed !== undefined)
    throw new InputError('give --speed or --road-speed, not both');
  const scenarioFiles = [scenariosOut, trainScenariosOut].flatMap((path) => path ?? []);
  const lacks = [
    out === '' && '--out is needed: the instance to write',
    testCycles !== undefined && scenariosOut === undefined && '--scenarios-out is needed with --test-cycles',
    testCycles === undefined &&
      options.cycle === undefined &&
      scenarioFiles.length > 0 &&
      '--cycle is needed for a file of scenarios',
  ].filter((lack) => lack !== false);
  const { requireSafeTargets, writeImported } = await import('../io/import/write.js');
  const inputs = [orders, fleet, options.thirdParty, options.distances, options.places, options.config].flatMap(
    (path) => path ?? [],
  );
  if (out !== '') await requireSafeTargets(out, options, inputs);

  const reader = await import('../io/import/import.js');
  const imported = await reader.importOrders(orders, options, warn, lacks);
  // Reading holds the thread, so a signal that a timer aborts meanwhile is heard only now.
  await new Promise((resolve) => setTimeout(resolve));
  callersSignal()?.throwIfAborted();
  await writeImported(out, options, imported);
  return imported;
}

/** Makes an instance of an order list, and writes it to `out`. Bad input rejects with an `InputError`. */
export function importOrders(options: ImportOptions): Promise<ImportResult> {
  return libraryCall(optionsSchema, options, async (valid) => {
    const warnings: string[] = [];
    return importResultOf(await runImport(valid, (warning) => warnings.push(warning)), warnings);
  });
}
