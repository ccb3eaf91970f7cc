import { z } from 'zod';
import { fitGrowth } from '../../harness/scale/growth.js';
import { type Sweep, USUAL_FAMILY, USUAL_SIZES } from '../../harness/scale/sweeps.js';
import { RULES, text, texts } from '../../library/rules.js';
import { runSweeps } from '../../library/scale.js';
import { InputError } from '../../model/errors.js';
import { validate } from '../../model/formats/validate.js';
import { scalingTables, totalTime } from '../../report/scaling-table.js';
import { parseNumber } from '../../sandbox/spec.js';
import { defineCommand } from '../command.js';
import { jsonFlag } from '../flags.js';
import { note, print, printJson } from '../output.js';
import { closeWithReport, exitCodeOf } from '../verdict.js';

/** Whole numbers between commas, in rising order. */
function sizesFlag(sweep: Sweep, what: string): z.ZodType<number[]> {
  const sizeOf = (part: string): number => {
    if (part === '') throw new InputError(`--${sweep} needs a value`);
    return validate(z.int().min(1), parseNumber(part) ?? part, `--${sweep}`);
  };
  const sizesIn = (lists: string[]): number[] =>
    lists.flatMap((list) => list.split(',').map((part) => sizeOf(part.trim())));
  return texts
    .transform((lists) => [...new Set(sizesIn(lists))].sort((a, b) => a - b))
    .describe(`${what} to sweep (with no sweep named: ${USUAL_SIZES[sweep]})`);
}

export const scale = defineCommand({
  usage: 'scale',
  summary: 'Measure time and memory as the horizon, the map and the fleet grow',
  example: 'haulbench scale --engine adp --engine ilp --periods 7,15,30,60',
  flags: {
    engines: texts.describe('an engine to measure; may be repeated').default(['adp', 'ilp']),
    periods: sizesFlag('periods', 'horizons'),
    locations: sizesFlag('locations', 'numbers of locations'),
    trucks: sizesFlag('trucks', 'fleet sizes'),
    family: text.describe('the family; a sweep sets its option of the same name').default(USUAL_FAMILY),
    repeats: RULES.repeats.describe('the fewest timed runs at each size').default(3),
    seed: RULES.seed,
    timeLimit: RULES.timeLimit,
    out: text.describe('a folder for the results'),
    json: jsonFlag,
  },
  takesConfig: true,

  async run({ engines, family, periods, locations, trucks, seed, timeLimit, repeats, out, json }) {
    const options = { engines, family, sizes: { periods, locations, trucks }, seed, timeLimit, repeats };
    const rows = await runSweeps(options, out, (row, done, total) => {
      const result = row.objective === null ? `${row.status}: ${row.message}` : totalTime(row);
      note(`${done} of ${total}: ${row.engine} at ${row.size} ${row.sweep}: ${result}`);
    });
    if (json) printJson({ version: 1, rows, growth: fitGrowth(rows) });
    else print(scalingTables(rows));
    await closeWithReport(out);
    return exitCodeOf(rows);
  },
});
