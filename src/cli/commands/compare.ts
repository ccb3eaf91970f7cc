import { COMPARE_RULES, runComparison } from '../../library/compare.js';
import { defineCommand } from '../command.js';
import { instancesArgument, jsonFlag, queueFromEnvironment } from '../flags.js';
import { note, noteProgress, tallyNoter, warn } from '../output.js';
import { closeWithReport, exitCodeOf, printFindings } from '../verdict.js';

export const compare = defineCommand({
  usage: 'compare [instances..]',
  summary: 'Run engines on instances, check every plan and print the gaps',
  example: 'haulbench compare --suite standard --engine ./my-engine.js --max-gap 1',
  positionals: { instances: instancesArgument },
  flags: { ...COMPARE_RULES, json: jsonFlag },
  takesConfig: true,

  async run(flags) {
    const findings = await runComparison(
      { ...flags, queue: flags.queue ?? queueFromEnvironment() },
      {
        warn,
        note,
        onProgress: noteProgress,
        onTally: tallyNoter(),
        onFindings: (found) => printFindings(found, flags.json),
      },
    );
    await closeWithReport(flags.out);
    return exitCodeOf(findings.rows, findings.failures);
  },
});
