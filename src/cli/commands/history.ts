import { resolve } from 'node:path';
import { z } from 'zod';
import type { Entry } from '../../harness/history/entry.js';
import { acceptSteps, addEntry, readEntry, readHistory } from '../../harness/history/file.js';
import { type Review, review } from '../../harness/history/review.js';
import type { Step } from '../../harness/history/steps.js';
import { shellCommand } from '../../harness/wording.js';
import { isSameFile, writeAtomically } from '../../io/files.js';
import { requireWritable } from '../../io/writable.js';
import { text, texts } from '../../library/rules.js';
import { InputError } from '../../model/errors.js';
import { describeStep, historyText, latestSteps } from '../../report/history-text.js';
import { defineCommand, EXIT } from '../command.js';
import { jsonFlag, needed } from '../flags.js';
import { note, noteSome, print, printJson } from '../output.js';

async function extended(file: string, folders: readonly string[], label?: string): Promise<Entry[]> {
  const { entries, added } = await addEntry(file, await readEntry(folders, label));
  note(added ? `added entry ${entries.length} to ${file}` : `these results are the last entry of ${file} already`);
  return entries;
}

/** Entries count from 1, as they do in messages. */
function asJson(reviewed: Review): object {
  const { entries, failures, alarms, doubts } = reviewed;
  const described = (step: Step): string => describeStep(entries, step);
  const steps = latestSteps(reviewed).map(({ night, foundAt, mendedAt, ...step }) => ({
    ...step,
    entry: night + 1,
    foundAt: foundAt + 1,
    mendedAt: mendedAt && mendedAt + 1,
  }));
  const warnings = [...alarms.map(described), ...doubts];
  return { version: 1, passed: failures.length === 0, failures: failures.map(described), warnings, steps, entries };
}

export const history = defineCommand({
  usage: 'history <file>',
  summary: "Keep each night's figures in one file, show their trends and find the steps",
  example: 'haulbench history history.json --add night --gate --out history.html',
  positionals: { file: needed('the history; --add makes it') },
  flags: {
    add: texts.describe('the --out of compare, scale or simulate; if repeated, all make one entry'),
    label: text.describe('a name for the added entry'),
    gate: z.boolean().describe('fail while a step for the worse in gap or work is neither mended nor accepted'),
    accept: z.boolean().describe('take the steps so far as the new level'),
    out: text.describe('an HTML page to draw the trends on'),
    json: jsonFlag,
  },

  async run({ file, add, label, gate, accept, out, json }) {
    if (label !== undefined && add === undefined) throw new InputError('--label names what --add adds; give both');
    if (out !== undefined && (resolve(out) === resolve(file) || (await isSameFile(out, file)))) {
      throw new InputError('--out would overwrite the history; choose another file');
    }
    await requireWritable(out);
    let reviewed = review(add === undefined ? await readHistory(file) : await extended(file, add, label));
    if (accept && reviewed.failures.length === 0) note('there is no step to accept');
    else if (accept) {
      noteSome(reviewed.failures.map((step) => `accepted: ${describeStep(reviewed.entries, step)}`));
      reviewed = review(await acceptSteps(file));
    }
    const { entries, failures, alarms, doubts } = reviewed;
    if (json) printJson(asJson(reviewed));
    else print(historyText(reviewed));
    noteSome([...alarms.map((step) => describeStep(entries, step)), ...doubts].map((doubt) => `warning: ${doubt}`));
    noteSome(failures.map((step) => `${gate ? 'gate failed' : 'warning'}: ${describeStep(entries, step)}`));
    if (gate && failures.length > 0)
      note(`mend that, or accept it: ${shellCommand(['haulbench', 'history', file, '--accept'])}`);
    if (out !== undefined) {
      const { historyPage } = await import('../../report/html/history/page.js');
      await writeAtomically(out, await historyPage(reviewed));
      note(`page: ${out}`);
    }
    return gate && failures.length > 0 ? EXIT.checkFailed : EXIT.done;
  },
});
