import { RULES } from '../../library/rules.js';
import { reportPath } from '../../report/html/files.js';
import { defineCommand, EXIT } from '../command.js';
import { needed } from '../flags.js';
import { print, warn } from '../output.js';

export const report = defineCommand({
  usage: 'report <folder>',
  summary: 'Draw a result folder as one HTML page, with each chart also as SVG',
  example: 'haulbench report out',
  positionals: { folder: needed('the --out of compare, scale or simulate') },
  flags: { by: RULES.by },

  async run({ folder, by }) {
    const { writeReport } = await import('../../report/html/write.js');
    for (const warning of await writeReport(folder, by)) warn(warning);
    print(reportPath(folder));
    return EXIT.done;
  },
});
