import { faultOfRun } from '../../harness/simulate/rows.js';
import { requireWritable } from '../../io/writable.js';
import { mergeShards, mergeSimulations } from '../../library/merge.js';
import { commandOfShard } from '../../library/result-folder.js';
import { GATE_RULES, texts } from '../../library/rules.js';
import { defineCommand, type ExitCode } from '../command.js';
import { jsonFlag, needed } from '../flags.js';
import { noteSome, warn } from '../output.js';
import { closeWithReport, exitCodeOf, printFindings, printSimulation } from '../verdict.js';

export const merge = defineCommand({
  usage: 'merge <folders..>',
  summary: 'Join the shards of compare or simulate, and judge the whole by their gates or by those given',
  example: 'haulbench merge part-1 part-2 part-3 --out whole',
  positionals: { folders: texts.describe('the --out of each shard').nonoptional() },
  flags: { out: needed('a folder for the whole'), ...GATE_RULES, json: jsonFlag },

  async run({ folders, out, maxGap, maxMeanGap, baseline, json }) {
    await requireWritable(out, 'folder');
    const gates = { maxGap, maxMeanGap, baseline };
    let code: ExitCode;
    if ((await commandOfShard(folders[0])) === 'simulate') {
      const result = await mergeSimulations(folders, out, gates, warn);
      printSimulation(result, json);
      noteSome(result.rows.filter((row) => row.message).map((row) => faultOfRun(row, result.instances)));
      code = exitCodeOf(result.rows, result.gateFailures);
    } else {
      const findings = await mergeShards(folders, out, gates, warn);
      printFindings(findings, json);
      code = exitCodeOf(findings.rows, findings.failures);
    }
    await closeWithReport(out);
    return code;
  },
});
