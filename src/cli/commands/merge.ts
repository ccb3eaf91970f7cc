import { requireWritable } from '../../io/writable.js';
import { mergeShards } from '../../library/merge.js';
import { closeWithReport } from '../closing-report.js';
import { defineCommand, warn } from '../command.js';
import { jsonFlag, textFlag } from '../flags.js';
import { gateFlags, printFindings, verdictCode } from '../verdict.js';

export const merge = defineCommand({
  usage: 'merge <folders..>',
  summary: "Join the shards of a comparison, and judge the whole by the shards' gates or by those given",
  example: 'haulbench merge part-1 part-2 part-3 --out whole',
  flags: (parser) =>
    parser
      .positional('folders', { type: 'string', array: true, demandOption: true, describe: 'the --out of each shard' })
      .options({
        out: { ...textFlag('out', 'a folder for the whole comparison'), demandOption: true },
        ...gateFlags,
        json: jsonFlag,
      }),

  async run({ folders, out, maxGap, maxMeanGap, baseline, json }) {
    await requireWritable(out, 'folder');
    const findings = await mergeShards(folders, out, { maxGap, maxMeanGap, baseline }, warn);
    printFindings(findings, json);
    await closeWithReport(out);
    return verdictCode(findings);
  },
});
