import { z } from 'zod';
import { loadCases } from '../../harness/cases.js';
import { compare as runComparison } from '../../harness/compare.js';
import { applyGates } from '../../harness/gate.js';
import { replayCommand } from '../../harness/replay.js';
import { writeManifest, writeResults } from '../../harness/results.js';
import { InputError } from '../../model/errors.js';
import { instanceTable, summaryTable } from '../../report/comparison-table.js';
import { defineCommand, EXIT } from '../command.js';
import { exitCodeOf, noteFaults, noteSome } from '../faults.js';
import { jsonFlag, listFlag, numberFlag, seedFlag, textFlag, timeLimitFlag } from '../flags.js';
import { noteProgress, print, printJson } from '../output.js';

export const compare = defineCommand({
  usage: 'compare [instances..]',
  summary: 'Run engines on instances, check every plan and print the gaps',
  example: 'haulbench compare --family regional --count 20 --max-gap 1',
  flags: (parser) =>
    parser.positional('instances', { type: 'string', array: true, describe: 'instances, or folders of them' }).options({
      family: listFlag('family', 'generate instances of this family; may be repeated'),
      count: numberFlag('count', 'instances of each family (default: 1)', z.int().min(1).max(1_000_000)),
      engine: { ...listFlag('engine', 'an engine to run; may be repeated'), default: ['ilp', 'adp'] },
      seed: seedFlag,
      'time-limit': timeLimitFlag,
      'max-gap': numberFlag('max-gap', 'fail if any gap is above this percentage', z.number().min(0)),
      'max-mean-gap': numberFlag('max-mean-gap', "fail if an engine's mean gap is above this", z.number().min(0)),
      out: textFlag('out', 'a folder for the results'),
      json: jsonFlag,
    }),

  async run(flags) {
    const { instances: paths = [], family: families = [], count = 1, engine: engines, seed, timeLimit, out } = flags;
    if (paths.length + families.length === 0) throw new InputError('name an instance, a folder or a --family');
    if (flags.count !== undefined && families.length === 0) throw new InputError('--count needs a --family');
    const cases = await loadCases({ paths, families, count, seed });
    const rows = await runComparison({ cases, engines, timeLimit, onProgress: noteProgress });
    const gates = { maxGap: flags.maxGap, maxMeanGap: flags.maxMeanGap };
    const failures = applyGates(rows, gates).map(({ message, row }) => ({
      message,
      replay: row && replayCommand(row, { engines, timeLimit }),
    }));

    if (flags.json) printJson({ version: 1, rows, failures });
    else print(`${instanceTable(rows)}\n\n${summaryTable(rows)}`);
    if (out !== undefined) {
      await writeManifest(out, 'compare', { paths, families, count, engines, seed, timeLimit, ...gates });
      await writeResults(out, rows);
    }
    noteFaults(rows);
    noteSome(failures.map(({ message, replay }) => `gate failed: ${message}${replay ? `\n  replay: ${replay}` : ''}`));
    return failures.length > 0 ? EXIT.checkFailed : exitCodeOf(rows);
  },
});
