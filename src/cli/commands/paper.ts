import { EXPERIMENTS } from '../../families/paper.js';
import { loadCases } from '../../harness/compare/cases.js';
import { withComparison } from '../../harness/compare/compare.js';
import { RULES, texts } from '../../library/rules.js';
import { paperTable } from '../../report/paper-table.js';
import { defineCommand } from '../command.js';
import { jsonFlag } from '../flags.js';
import { noteProgress, print, printJson, tallyNoter } from '../output.js';
import { exitCodeOf, noteFaults } from '../verdict.js';

export const paper = defineCommand({
  usage: 'paper',
  summary: "Run the paper's ten experiments, each ADP engine beside the ILP",
  example: 'haulbench paper',
  flags: {
    engines: texts
      .describe('an engine to set beside the ILP; may be repeated')
      .default(['adp-paper', 'adp:start=cold', 'adp', 'adp-priced']),
    seed: RULES.seed,
    timeLimit: RULES.timeLimit,
    jobs: RULES.jobs,
    json: jsonFlag,
  },

  async run({ engines: others, seed, timeLimit, jobs, json }) {
    const families = EXPERIMENTS.map((_, index) => `paper:experiment=${index + 1}`);
    const cases = await loadCases({ paths: [], families, count: 1, seed });
    const engines = [...new Set(['ilp', ...others])];
    const comparison = { cases, engines, timeLimit, jobs, onProgress: noteProgress, onTally: tallyNoter() };
    const rows = await withComparison(comparison, (run) => run());
    if (json) printJson({ version: 1, reconstruction: true, rows });
    else print(paperTable(rows));
    noteFaults(rows);
    return exitCodeOf(rows);
  },
});
